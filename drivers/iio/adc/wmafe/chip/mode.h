/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing the chip's mode from the channels and the clocks. */
#ifndef WMAFE_MODE_H
#define WMAFE_MODE_H

#include <linux/types.h>

#include "wiring.h"

struct wmafe_clocks {
	unsigned long mclk_hz;
	unsigned long vsmp_hz;
};

unsigned int wmafe_ratio(struct wmafe_clocks clocks);
const struct wmafe_mode *wmafe_mode_select(const struct wmafe_board *board,
					   unsigned long channels, struct wmafe_clocks clocks,
					   const char **why);

#endif
