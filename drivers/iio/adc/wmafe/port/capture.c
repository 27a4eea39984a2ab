// SPDX-License-Identifier: GPL-2.0
/* The operations that the port offers the chip's driver. */

#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "../compat.h"
#include "capture.h"
#include "motor.h"
#include "waveform.h"

#define WMAFE_WATCH_MS		10
#define WMAFE_HALT_POLL_US	100
#define WMAFE_HALT_TIMEOUT_US	USEC_PER_SEC

static struct wmafe_reference_port *wmafe_ref_of(struct wmafe_port *port)
{
	return container_of(port, struct wmafe_reference_port, port);
}

static int wmafe_port_halt(struct wmafe_reference_port *ref)
{
	unsigned int status;
	int ret;

	ret = regmap_clear_bits(ref->regmap, WMAFE_REG_CONTROL,
				WMAFE_CONTROL_RUN | WMAFE_CONTROL_PAD | WMAFE_CONTROL_IRQ_ENABLE);
	if (!ret)
		ret = regmap_read_poll_timeout(ref->regmap, WMAFE_REG_STATUS, status,
					       !(status & WMAFE_STATUS_BUSY), WMAFE_HALT_POLL_US,
					       WMAFE_HALT_TIMEOUT_US);
	if (ret)
		dev_err(ref->port.dev, "cannot stop the core: %pe\n", ERR_PTR(ret));

	return ret;
}

static int wmafe_load_table(struct regmap *regmap, unsigned int base,
			    const struct wmafe_table *table)
{
	int ret = 0;

	for (unsigned int i = 0; !ret && i < table->count; i++)
		ret = regmap_write(regmap, base + i * WMAFE_WORD_BYTES, table->words[i]);

	return ret;
}

static int wmafe_port_load(struct wmafe_reference_port *ref)
{
	const struct wmafe_program *program = &ref->program;
	const struct reg_sequence settings[] = {
		{ WMAFE_REG_TIMING, program->timing },
		{ WMAFE_REG_SEQUENCE, program->sequence },
		{ WMAFE_REG_SHUTTER, program->shutter },
		{ WMAFE_REG_DELAY, program->delay },
		{ WMAFE_REG_FORMAT, program->format | (ref->ramp ? WMAFE_FORMAT_RAMP : 0) },
		{ WMAFE_REG_PACKET, program->packet },
	};
	int ret;

	ret = regmap_multi_reg_write(ref->regmap, settings, ARRAY_SIZE(settings));
	if (ret)
		return ret;

	ret = wmafe_load_table(ref->regmap, WMAFE_REG_PATTERNS, &program->tables.patterns);
	if (ret)
		return ret;

	return wmafe_load_table(ref->regmap, WMAFE_REG_SEGMENTS, &program->tables.segments);
}

static int wmafe_port_configure(struct wmafe_port *port, const struct wmafe_port_config *config,
				struct wmafe_port_pace *pace)
{
	struct wmafe_reference_port *ref = wmafe_ref_of(port);
	const struct wmafe_why *caution = &ref->program.caution;
	struct wmafe_why why;
	int ret;

	guard(mutex)(&ref->lock);

	if (ref->running)
		return -EBUSY;

	ref->loaded = false;
	ret = wmafe_program_compile(&ref->program, &ref->sensor, &ref->link, config,
				    ref->exposure_ns, &why);
	if (ret) {
		dev_err_ratelimited(port->dev, "at a ratio of %u, %s\n", config->ratio, why.text);
		return ret;
	}

	if (caution->text[0] && strcmp(caution->text, ref->cautioned.text)) {
		dev_warn(port->dev, "%s\n", caution->text);
		ref->cautioned = *caution;
	}

	ret = wmafe_port_load(ref);
	if (ret)
		return ret;

	ref->loaded = true;
	ref->config = *config;
	*pace = ref->program.pace;

	return 0;
}

static void wmafe_port_watch_soon(struct wmafe_reference_port *ref)
{
	schedule_delayed_work(&ref->watch, msecs_to_jiffies(WMAFE_WATCH_MS));
}

static void wmafe_port_watch(struct work_struct *work)
{
	struct wmafe_reference_port *ref = container_of(work, typeof(*ref), watch.work);
	unsigned int status, low, high;

	if (regmap_read(ref->regmap, WMAFE_REG_STATUS, &status) ||
	    !(status & WMAFE_STATUS_OVERFLOW) ||
	    regmap_read(ref->regmap, WMAFE_REG_STORED_LOW, &low) ||
	    regmap_read(ref->regmap, WMAFE_REG_STORED_HIGH, &high)) {
		wmafe_port_watch_soon(ref);
		return;
	}

	/* Zeros may follow only once the reader's side knows where the pixels end. */
	ref->config.overflowed(ref->config.context, ((u64)high << 32 | low) * WMAFE_WORD_BYTES);
	regmap_set_bits(ref->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_PAD);
}

static irqreturn_t wmafe_port_irq(int irq, void *data)
{
	struct wmafe_reference_port *ref = data;
	bool was_enabled;

	if (regmap_test_bits(ref->regmap, WMAFE_REG_STATUS, WMAFE_STATUS_OVERFLOW) <= 0 ||
	    regmap_update_bits_check(ref->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_IRQ_ENABLE, 0,
				     &was_enabled) || !was_enabled)
		return IRQ_NONE;

	/* A stop that failed leaves the interrupt enabled, with nobody to tell. */
	if (READ_ONCE(ref->running))
		schedule_delayed_work(&ref->watch, 0);

	return IRQ_HANDLED;
}

static int wmafe_port_end(struct wmafe_reference_port *ref)
{
	int ret;

	WRITE_ONCE(ref->running, false);
	if (ref->irq)
		synchronize_irq(ref->irq);
	cancel_delayed_work_sync(&ref->watch);

	ret = wmafe_port_halt(ref);
	if (ref->motor)
		wmafe_motor_capture_end(ref->motor);

	return ret;
}

static int wmafe_port_start(struct wmafe_port *port)
{
	struct wmafe_reference_port *ref = wmafe_ref_of(port);
	u32 row_pixels;
	int ret;

	guard(mutex)(&ref->lock);

	if (!ref->loaded || ref->running)
		return -EINVAL;

	row_pixels = ref->program.pace.line_period * (ref->config.cycle ? WMAFE_PORT_COLOURS : 1);
	if (ref->motor) {
		ret = wmafe_motor_capture_begin(ref->motor, row_pixels, ref->config.ratio);
		if (ret)
			return ret;
	}

	WRITE_ONCE(ref->running, true);

	/* RUN first, for it is what clears the last capture's overflow. */
	ret = regmap_set_bits(ref->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_RUN);
	if (!ret && ref->irq)
		ret = regmap_set_bits(ref->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_IRQ_ENABLE);
	if (ret) {
		wmafe_port_end(ref);
		return ret;
	}

	if (!ref->irq)
		wmafe_port_watch_soon(ref);

	return 0;
}

static int wmafe_port_stop(struct wmafe_port *port)
{
	struct wmafe_reference_port *ref = wmafe_ref_of(port);

	guard(mutex)(&ref->lock);

	return ref->running ? wmafe_port_end(ref) : wmafe_port_halt(ref);
}

/* This cannot fail, since VSMP has no other rates than those that fit. */
static void wmafe_port_waveform(const struct wmafe_reference_port *ref,
				struct wmafe_waveform *wave)
{
	struct wmafe_why why;

	wmafe_waveform_init(wave, &ref->sensor, ref->link.mclk_hz, READ_ONCE(ref->clocks.ratio), 0,
			    &why);
}

static u32 *wmafe_port_exposure(struct wmafe_reference_port *ref, unsigned int colour)
{
	return &ref->exposure_ns[ref->port.colour_exposure ? colour : 0];
}

static u32 wmafe_port_get_exposure(struct wmafe_port *port, unsigned int colour)
{
	struct wmafe_reference_port *ref = wmafe_ref_of(port);
	struct wmafe_waveform wave;

	wmafe_port_waveform(ref, &wave);
	guard(mutex)(&ref->lock);

	return wmafe_waveform_ns(&wave,
				 wmafe_waveform_exposure(&wave, *wmafe_port_exposure(ref, colour)));
}

static void wmafe_port_exposure_range(struct wmafe_port *port, struct wmafe_port_range *range)
{
	struct wmafe_waveform wave;

	wmafe_port_waveform(wmafe_ref_of(port), &wave);
	range->min_ns = wmafe_waveform_ns(&wave, wave.exposure_min);
	range->step_ns = wmafe_waveform_ns(&wave, 1);
	range->max_ns = wmafe_waveform_ns(&wave, wave.exposure_max);
}

static int wmafe_port_set_exposure(struct wmafe_port *port, unsigned int colour, u32 ns)
{
	struct wmafe_reference_port *ref = wmafe_ref_of(port);
	struct wmafe_port_range range;

	/* The device tree's own limits lie within a step of the range. */
	wmafe_port_exposure_range(port, &range);
	if (ns >= range.max_ns + range.step_ns || ns + range.step_ns <= range.min_ns)
		return -EINVAL;

	guard(mutex)(&ref->lock);

	if (ref->running)
		return -EBUSY;

	*wmafe_port_exposure(ref, colour) = ns;

	return 0;
}

static const struct wmafe_port_ops wmafe_port_ops = {
	.configure = wmafe_port_configure,
	.start = wmafe_port_start,
	.stop = wmafe_port_stop,
	.get_exposure = wmafe_port_get_exposure,
	.set_exposure = wmafe_port_set_exposure,
	.exposure_range = wmafe_port_exposure_range,
};

/* Stops the core, whatever it was left doing, with the sensor's pins at rest. */
int wmafe_port_capture_rest(struct wmafe_reference_port *ref)
{
	int ret = wmafe_port_halt(ref);

	if (ret)
		return ret;

	return regmap_write(ref->regmap, WMAFE_REG_SEQUENCE,
			    FIELD_PREP(WMAFE_SEQUENCE_IDLE, wmafe_waveform_idle(&ref->sensor)));
}

int wmafe_port_capture_init(struct wmafe_reference_port *ref)
{
	struct device *dev = ref->port.dev;
	int ret;

	ref->port.ops = &wmafe_port_ops;
	ref->port.line = ref->sensor.line;
	ref->port.colour_exposure = ref->sensor.rgb_leds;
	for (unsigned int colour = 0; colour < WMAFE_PORT_COLOURS; colour++)
		ref->exposure_ns[colour] = ref->sensor.exposure_us ?
			ref->sensor.exposure_us * (u32)NSEC_PER_USEC : WMAFE_EXPOSURE_LINE;
	INIT_DELAYED_WORK(&ref->watch, wmafe_port_watch);

	ret = devm_mutex_init(dev, &ref->lock);
	if (ret)
		return ret;

	ret = wmafe_port_capture_rest(ref);
	if (ret || !ref->irq)
		return ret;

	ret = devm_request_threaded_irq(dev, ref->irq, NULL, wmafe_port_irq, IRQF_ONESHOT,
					dev_name(dev), ref);
	if (ret)
		return dev_err_probe(dev, ret, "interrupts: cannot get the interrupt\n");

	return 0;
}
