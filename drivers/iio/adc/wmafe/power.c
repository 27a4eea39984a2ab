// SPDX-License-Identifier: GPL-2.0
/*
 * The chip is off (no supplies), asleep (registers only) or awake. It is off
 * only while the system is suspended, so that settings can go to it at once.
 */

#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* The datasheets give no times for these. */
#define WMAFE_POWER_UP_US	1000
#define WMAFE_RESET_US		10

#define WMAFE_AUTOSUSPEND_MS	1000
/* Wider than any chip's range; these keep the arithmetic sound. */
#define WMAFE_REFERENCE_MAX_UV	5250000
#define WMAFE_SPAN_MIN_UV	100000

static int wmafe_supplies_enable(struct wmafe_supplies *supplies)
{
	return regulator_bulk_enable(supplies->count, supplies->bulk);
}

static void wmafe_supplies_disable(struct wmafe_supplies *supplies)
{
	regulator_bulk_disable(supplies->count, supplies->bulk);
}

static void wmafe_power_cut(struct wmafe *afe)
{
	afe->powered = false;
	gpiod_set_value_cansleep(afe->power.oeb, 0);
	gpiod_set_value_cansleep(afe->power.reset, 1);
	clk_disable_unprepare(afe->rates.mclk);
	wmafe_supplies_disable(&afe->power.rails);
}

/* Brings the chip to its state, unless it has power already. */
int wmafe_power_on(struct wmafe *afe)
{
	struct wmafe_power *power = &afe->power;
	int ret;

	lockdep_assert_held(&afe->lock);

	if (afe->powered)
		return 0;

	ret = wmafe_supplies_enable(&power->rails);
	if (ret)
		return ret;

	ret = clk_prepare_enable(afe->rates.mclk);
	if (ret) {
		wmafe_supplies_disable(&power->rails);
		return ret;
	}

	fsleep(WMAFE_POWER_UP_US);
	/* SEN/STB is idle, at the level that makes a WM8197 choose this bus. */
	gpiod_set_value_cansleep(power->reset, 0);
	fsleep(WMAFE_RESET_US);

	afe->powered = true;
	gpiod_set_value_cansleep(power->oeb, 1);
	/* External references come last: the chip's own buffers are off by then. */
	ret = wmafe_state_reset(afe) ?: wmafe_supplies_enable(&power->references);
	if (ret) {
		wmafe_power_cut(afe);
		return ret;
	}

	gpiod_set_value_cansleep(power->oeb, afe->state.awake);
	if (afe->state.awake || afe->board.keep_references)
		fsleep(afe->board.reference_settling_us);

	return 0;
}

void wmafe_power_off(struct wmafe *afe)
{
	bool awake = afe->state.awake;

	if (!afe->powered)
		return;

	/* The rails may have other users, and stay on. */
	afe->state.awake = false;
	wmafe_state_force(afe);
	afe->state.awake = awake;

	wmafe_supplies_disable(&afe->power.references);
	wmafe_power_cut(afe);
}

/* Returns once the references have settled. */
int wmafe_power_wake(struct wmafe *afe)
{
	struct wmafe_state next;
	int ret;

	guard(mutex)(&afe->lock);

	if (afe->state.awake)
		return wmafe_state_sync(afe);

	next = afe->state;
	next.awake = true;
	ret = wmafe_state_commit(afe, &next);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(afe->power.oeb, 1);
	if (!afe->board.keep_references)
		fsleep(afe->board.reference_settling_us);

	return 0;
}

void wmafe_power_sleep(struct wmafe *afe)
{
	guard(mutex)(&afe->lock);

	gpiod_set_value_cansleep(afe->power.oeb, 0);
	afe->state.awake = false;
	wmafe_state_force(afe);
}

void wmafe_power_put(struct wmafe *afe)
{
	pm_runtime_put_autosuspend(afe->dev);
}

/* Keeps the chip awake. Call it without the device's lock. */
int wmafe_power_get(struct wmafe *afe)
{
	int ret;

	ret = pm_runtime_resume_and_get(afe->dev);
	if (ret)
		return ret;

	/* The runtime PM callback keeps its errors to itself. */
	ret = wmafe_power_wake(afe);
	if (ret)
		wmafe_power_put(afe);

	return ret;
}

static void wmafe_power_off_action(void *data)
{
	struct wmafe *afe = data;

	guard(mutex)(&afe->lock);

	wmafe_power_off(afe);
}

static void wmafe_power_put_action(void *afe)
{
	wmafe_power_put(afe);
}

/* Powers the chip for as long as the driver is bound. */
int wmafe_power_start(struct wmafe *afe)
{
	struct device *dev = afe->dev;
	int ret;

	scoped_guard(mutex, &afe->lock)
		ret = wmafe_power_on(afe);
	if (ret)
		return dev_err_probe(dev, ret, "cannot bring the chip up\n");

	ret = devm_add_action_or_reset(dev, wmafe_power_off_action, afe);
	if (ret)
		return ret;

	pm_runtime_set_autosuspend_delay(dev, WMAFE_AUTOSUSPEND_MS);
	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;

	pm_runtime_use_autosuspend(dev);
	if (wmafe_has_port(afe))
		return 0;

	/* Something else takes the pixels, at times that the driver cannot know. */
	ret = wmafe_power_get(afe);
	if (ret)
		return dev_err_probe(dev, ret, "cannot wake the chip\n");

	return devm_add_action_or_reset(dev, wmafe_power_put_action, afe);
}

static int wmafe_power_read_references(struct wmafe *afe)
{
	int vrt_uv = regulator_get_voltage(afe->power.references.bulk[0].consumer);
	int vrb_uv = regulator_get_voltage(afe->power.references.bulk[1].consumer);

	if (vrt_uv < 0 || vrb_uv < 0)
		return dev_err_probe(afe->dev, min(vrt_uv, vrb_uv),
				     "vrt-supply, vrb-supply: only regulators that tell their voltage are allowed\n");

	if (vrt_uv > WMAFE_REFERENCE_MAX_UV || vrt_uv - vrb_uv < WMAFE_SPAN_MIN_UV)
		return dev_err_probe(afe->dev, -EINVAL,
				     "vrt-supply: %d uV is not possible with vrb-supply at %d uV; allowed: from %d uV above it, to %d uV\n",
				     vrt_uv, vrb_uv, WMAFE_SPAN_MIN_UV, WMAFE_REFERENCE_MAX_UV);

	afe->board.vrt_uv = vrt_uv;
	afe->board.vrb_uv = vrb_uv;

	return 0;
}

static void wmafe_supplies_add(struct wmafe_supplies *supplies, const char *name, bool wired)
{
	if (wired)
		supplies->bulk[supplies->count++].supply = name;
}

static int wmafe_supplies_get(struct device *dev, struct wmafe_supplies *supplies)
{
	return devm_regulator_bulk_get(dev, supplies->count, supplies->bulk);
}

/* Gets the supplies and pins, and leaves the chip off. */
int wmafe_power_init(struct wmafe *afe)
{
	const struct wmafe_board *board = &afe->board;
	struct wmafe_power *power = &afe->power;
	struct device *dev = afe->dev;
	int ret;

	wmafe_supplies_add(&power->rails, "avdd", true);
	wmafe_supplies_add(&power->rails, "dvdd1", true);
	wmafe_supplies_add(&power->rails, "dvdd2", true);
	wmafe_supplies_add(&power->rails, "dvdd3", board->chip->pins & WMAFE_PIN_DVDD3);
	wmafe_supplies_add(&power->references, "vrt", board->external_references);
	wmafe_supplies_add(&power->references, "vrb", board->external_references);
	wmafe_supplies_add(&power->references, "vrlc", board->external_vrlc);
	wmafe_supplies_add(&power->references, "vrx", board->external_vrx);

	ret = wmafe_supplies_get(dev, &power->rails) ?: wmafe_supplies_get(dev, &power->references);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the supplies\n");

	power->oeb = devm_gpiod_get_optional(dev, "oeb", GPIOD_OUT_LOW);
	if (IS_ERR(power->oeb))
		return dev_err_probe(dev, PTR_ERR(power->oeb), "cannot get oeb-gpios\n");

	power->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(power->reset))
		return dev_err_probe(dev, PTR_ERR(power->reset), "cannot get reset-gpios\n");

	return board->external_references ? wmafe_power_read_references(afe) : 0;
}
