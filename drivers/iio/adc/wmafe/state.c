// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the chip's registers equal to the state. regmap caches a value before
 * it knows that the write worked, so the registers in doubt are tracked here.
 */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/regmap.h>

#include "core.h"

#define WMAFE_REG_ID 0x07

/* For a transport: a regmap of @chip's registers that calls @write. */
struct regmap *wmafe_regmap_init(struct device *dev, const struct wmafe_chip *chip,
				 int (*write)(void *context, unsigned int reg, unsigned int val),
				 void *context)
{
	const struct regmap_config config = {
		.reg_bits = 6,
		.val_bits = 8,
		.max_register = WMAFE_REGS - 1,
		.reg_write = write,
		.wr_table = &chip->registers->writable,
		.reg_defaults = chip->registers->defaults,
		.num_reg_defaults = chip->registers->num_defaults,
		.cache_type = REGCACHE_MAPLE,
	};

	return devm_regmap_init(dev, NULL, context, &config);
}
EXPORT_SYMBOL_NS_GPL(wmafe_regmap_init, "IIO_WMAFE");

static unsigned int wmafe_reg(const struct wmafe *afe, enum wmafe_field field)
{
	return afe->board.chip->fields[field].reg;
}

static int wmafe_state_write(struct wmafe *afe, const struct wmafe_state *state)
{
	const struct wmafe_registers *map = afe->board.chip->registers;
	struct wmafe_image image;

	lockdep_assert_held(&afe->lock);

	wmafe_image_build(&image, &afe->board, state);

	for (unsigned int i = 0; i < map->num_defaults; i++) {
		unsigned int reg = map->defaults[i].reg;
		int ret;

		if (test_bit(reg, afe->unsure))
			ret = regmap_write(afe->bus.regmap, reg, image.regs[reg]);
		else
			ret = regmap_update_bits(afe->bus.regmap, reg, U8_MAX, image.regs[reg]);

		__assign_bit(reg, afe->unsure, ret);
		if (ret) {
			dev_err_ratelimited(afe->dev, "cannot write register 0x%02x: %pe\n", reg,
					    ERR_PTR(ret));
			return ret;
		}
	}

	return 0;
}

/* Returns 0 once the chip is known to be in the current state. */
int wmafe_state_sync(struct wmafe *afe)
{
	/* Only after a resume that failed. */
	if (!afe->powered)
		return wmafe_power_on(afe);

	return bitmap_empty(afe->unsure, WMAFE_REGS) ? 0 : wmafe_state_write(afe, &afe->state);
}

/* Makes @next the state, or leaves the old one in force. */
int wmafe_state_commit(struct wmafe *afe, const struct wmafe_state *next)
{
	int ret;

	ret = wmafe_power_on(afe);
	if (ret)
		return ret;

	ret = wmafe_state_write(afe, next);
	if (!ret)
		afe->state = *next;
	else if (wmafe_state_sync(afe) && wmafe_has_port(afe))
		wmafe_ring_fail(&afe->ring, WMAFE_FAULT_CONTROL);

	return ret;
}

/* After a change of state that cannot be refused. If need be, the chip follows later. */
void wmafe_state_force(struct wmafe *afe)
{
	if (afe->powered)
		wmafe_state_write(afe, &afe->state);
}

/* Makes red the next colour of a chip that cycles by itself. */
int wmafe_state_restart_cycle(struct wmafe *afe)
{
	if (afe->board.line_by_line != WMAFE_LINES_AUTO_CYCLE)
		return 0;

	return wmafe_state_sync(afe) ?:
	       regmap_write(afe->bus.regmap, wmafe_reg(afe, WMAFE_F_ACYC_RESET), 0);
}

/* Puts the chip in the mode for @channels. */
int wmafe_state_set_mode(struct wmafe *afe, unsigned long channels, struct wmafe_clocks clocks)
{
	struct wmafe_state next = afe->state;
	const char *why;

	next.channels = channels;
	next.line_colour = 0;
	next.mode = wmafe_mode_select(&afe->board, channels, clocks, &why);
	if (!next.mode) {
		dev_err(afe->dev, "cannot convert channels %*pbl with MCLK at %lu Hz and VSMP at %lu Hz: %s\n",
			WMAFE_CHANNELS, &channels, clocks.mclk_hz, clocks.vsmp_hz, why);
		return -EINVAL;
	}

	return wmafe_state_commit(afe, &next);
}

int wmafe_state_read_back(struct wmafe *afe, unsigned int reg, unsigned int *val)
{
	int ret = afe->bus.read_back(afe->bus.context, reg, val);

	/* A read that broke off can leave the pixel pins turned round; a write mends that. */
	if (ret)
		__set_bit(wmafe_reg(afe, WMAFE_F_EN), afe->unsure);

	return ret;
}

static int wmafe_state_identify(struct wmafe *afe)
{
	/* Complements, that read differently when shifted or reversed. */
	static const u8 patterns[] = { 0xa6, 0x59 };
	const struct wmafe_chip *chip = afe->board.chip;
	unsigned int dac = wmafe_reg(afe, WMAFE_F_DAC);
	unsigned int got[ARRAY_SIZE(patterns)], id;
	int ret;

	for (unsigned int i = 0; i < ARRAY_SIZE(patterns); i++) {
		ret = regmap_write(afe->bus.regmap, dac + i, patterns[i]);
		if (ret)
			return ret;

		ret = wmafe_state_read_back(afe, dac + i, &got[i]);
		if (ret)
			return ret;
	}

	if (got[0] == got[1] && (got[0] == 0 || got[0] == U8_MAX))
		return dev_err_probe(afe->dev, -ENODEV,
				     "no read-back: SDO is stuck %s, or the chip is absent\n",
				     got[0] ? "high" : "low");

	if (got[0] != patterns[0] || got[1] != patterns[1])
		return dev_err_probe(afe->dev, -ENODEV,
				     "wrote %02x %02x but read %02x %02x: the control bus is miswired or too fast\n",
				     patterns[0], patterns[1], got[0], got[1]);

	ret = wmafe_state_read_back(afe, WMAFE_REG_ID, &id);
	if (ret)
		return ret;

	if (id != chip->id)
		return dev_err_probe(afe->dev, -ENODEV,
				     "not a %s: register 0x%02x reads 0x%02x instead of 0x%02x\n",
				     chip->name, WMAFE_REG_ID, id, chip->id);

	return 0;
}

/*
 * Resets the chip, checks it where the board can, and writes every register: no
 * reset value is relied on, as the datasheets disagree over some. OEB must be
 * asserted.
 */
int wmafe_state_reset(struct wmafe *afe)
{
	const struct wmafe_registers *map = afe->board.chip->registers;
	int ret;

	for (unsigned int i = 0; i < map->num_defaults; i++)
		__set_bit(map->defaults[i].reg, afe->unsure);

	ret = regmap_write(afe->bus.regmap, wmafe_reg(afe, WMAFE_F_RESET), 0);
	if (ret)
		return ret;

	if (afe->bus.read_back) {
		ret = wmafe_state_identify(afe);
		if (ret)
			return ret;
	}

	return wmafe_state_sync(afe);
}
