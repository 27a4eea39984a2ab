/* SPDX-License-Identifier: GPL-2.0 */
/* The values that each standard attribute takes. */
#ifndef WMAFE_ATTR_AVAILABLE_H
#define WMAFE_ATTR_AVAILABLE_H

#include <linux/types.h>

#include "../control/control.h"

struct wmafe_choices {
	const struct wmafe_control *ctl;
	int *gain;
	int gain_length;
	int dac[3];
	int clamp[3];
	int clamp_scale[4];
	int clamp_scale_length;
	int exposure[6];
};

int wmafe_choices_init(struct wmafe_choices *choices, const struct wmafe_control *ctl);
int wmafe_choices_read(const struct wmafe_choices *choices, const int **vals, int *type,
		       int *length, long mask);

#endif
