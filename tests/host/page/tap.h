/* SPDX-License-Identifier: GPL-2.0 */
/* Results, as tests/run reads them, and seeded numbers. */
#ifndef TAP_H
#define TAP_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check(const char *name, bool passed)
{
	printf("%s - %s\n", passed ? "ok" : "not ok", name);
	fflush(stdout);
}

static inline void check_within(const char *name, double value, double low, double high)
{
	check(name, value >= low && value <= high);
	printf("# %g, where %g to %g will do\n", value, low, high);
}

static inline void seed_numbers(void)
{
	srand48(atol(getenv("WMAFE_SEED") ?: "1"));
}

static inline int between(int low, int high)
{
	return low + lrand48() % (high - low + 1);
}

#endif
