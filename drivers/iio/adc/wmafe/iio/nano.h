/* SPDX-License-Identifier: GPL-2.0 */
/* Between billionths and IIO_VAL_INT_PLUS_NANO. */
#ifndef WMAFE_NANO_H
#define WMAFE_NANO_H

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/units.h>

#define WMAFE_NANO ((s32)NANO)

/* IIO keeps the sign in @val, or in @val2 if @val is 0. */
static inline void wmafe_split_nano(s64 nano, int *val, int *val2)
{
	*val = div_s64_rem(nano, WMAFE_NANO, val2);
	if (*val)
		*val2 = abs(*val2);
}

static inline s64 wmafe_join_nano(int val, int val2)
{
	return (s64)val * WMAFE_NANO + (val < 0 ? -(s64)val2 : val2);
}

#endif
