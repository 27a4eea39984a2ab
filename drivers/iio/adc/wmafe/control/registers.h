/* SPDX-License-Identifier: GPL-2.0 */
/* The chip's registers, behind a control bus. Callers serialise these. */
#ifndef WMAFE_REGISTERS_H
#define WMAFE_REGISTERS_H

#include <linux/bitmap.h>
#include <linux/iio/adc/wmafe.h>
#include <linux/types.h>

#include "../chip/encode.h"

struct wmafe_regs {
	struct device *dev;
	const struct wmafe_chip *chip;
	struct wmafe_bus bus;
	DECLARE_BITMAP(unsure, WMAFE_REGS);	/* the chip may differ from the cache */
};

static inline bool wmafe_regs_known(const struct wmafe_regs *regs)
{
	return bitmap_empty(regs->unsure, WMAFE_REGS);
}

int wmafe_regs_write(struct wmafe_regs *regs, const struct wmafe_image *image);
int wmafe_regs_strobe(struct wmafe_regs *regs, enum wmafe_field field);
int wmafe_regs_read_back(struct wmafe_regs *regs, unsigned int reg, unsigned int *val);
int wmafe_regs_reset(struct wmafe_regs *regs);

#endif
