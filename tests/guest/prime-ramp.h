/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The ramp that starts again after a prime number of pixels. The plain one
 * repeats after a power of two, so it looks whole when a ring of such a size
 * has been lapped, or holds the last lap's data.
 */
#ifndef PRIME_RAMP_H
#define PRIME_RAMP_H

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "ramp.h"

/* As in use_prime_ramp, tests/lib/ring.sh. */
#define PRIME_RAMP_SCANS	65521
#define PRIME_RAMP_SCANS_10BIT	1021

static inline void __attribute__((noreturn)) give_up(const char *what)
{
	perror(what);
	exit(2);
}

/* @colours: a word of the letters r, g and b. */
static inline void prime_ramp_init(struct ramp *ramp, const char *colours, unsigned int bits)
{
	unsigned int mask = 0;

	for (unsigned int i = 0; i < 3; i++)
		mask |= !!strchr(colours, "rgb"[i]) << i;

	errno = EINVAL;
	if (!mask || !ramp_init(ramp, mask, bits, 0))
		give_up(colours);

	ramp->period_bytes = (bits == 10 ? PRIME_RAMP_SCANS_10BIT : PRIME_RAMP_SCANS) *
			     ramp->scan_bytes;
}

/* Prints "N scans", and ", then @trouble" unless that is NULL. */
static inline void prime_ramp_report(const struct ramp *ramp, const char *trouble)
{
	printf("%" PRIu64 " scans", ramp->good_bytes / ramp->scan_bytes);
	if (trouble)
		printf(", then %s", trouble);
	putchar('\n');
}

static inline uint64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

#endif
