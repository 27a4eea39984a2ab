// SPDX-License-Identifier: GPL-2.0
/*
 * Builds the loops for the processor that the compiler was told of, and again
 * for a vector unit that it may have besides: AVX2, or NEON on 32-bit Arm.
 */

#ifndef __clang__
/*
 * Distributions build with -O2 or -Os, at which GCC vectorises little or nothing.
 * Nor does it once it has jammed two of blend()'s taps together.
 */
#pragma GCC optimize("O3", "no-loop-unroll-and-jam")
#endif

#include <endian.h>
#include <string.h>
#include <sys/auxv.h>

#include "base/line.h"
#include "page/loops.h"

#define MID_SCALE	0x8000
#define FOUR		__attribute__((vector_size(16)))
#define PLACE_ONE	(1 << PLACE_SHIFT)

#if defined(__x86_64__)
#define VECTOR_UNIT		"avx2"
#define HAS_VECTOR_UNIT()	__builtin_cpu_supports("avx2")
#elif defined(__arm__) && __ARM_ARCH >= 7 && defined(__ARM_FP) && !defined(__ARM_NEON) && \
	!defined(__clang__)
#define VECTOR_UNIT		"fpu=neon"
/* HWCAP_NEON, which C libraries name differently. */
#define HAS_VECTOR_UNIT()	(getauxval(AT_HWCAP) & 4096)
#endif

static inline uint16_t big_endian_at(const uint8_t *bytes)
{
	uint16_t word;

	memcpy(&word, bytes, sizeof(word));

	return be16toh(word);
}

static inline uint16_t larger(uint16_t a, uint16_t b)
{
	return a > b ? a : b;
}

static inline uint16_t smaller(uint16_t a, uint16_t b)
{
	return a < b ? a : b;
}

/* The difference, or 0. */
static inline uint16_t less(uint16_t a, uint16_t b)
{
	return larger(a, b) - b;
}

static inline uint16_t light_of_sum(int32_t sum, int shift)
{
	int32_t light = (sum + (1 << shift) / 2) >> shift;

	light = light > 0 ? light : 0;

	return light < LIGHT_MAX ? light : LIGHT_MAX;
}

#define LOOPS { NAMED(shade), NAMED(blend), NAMED(pick), NAMED(widen), NAMED(filter), \
		NAMED(narrow), NAMED(interpolate), NAMED(mix) }

#define NAMED(name) plain_##name
#define TARGET
#include "page/loops-body.h"
const struct loops plain_loops = LOOPS;

#ifdef VECTOR_UNIT
#undef NAMED
#undef TARGET
#define NAMED(name) vector_##name
#define TARGET __attribute__((target(VECTOR_UNIT)))
#include "page/loops-body.h"
static const struct loops vector_loops = LOOPS;
#endif

const struct loops *fastest_loops(void)
{
#ifdef VECTOR_UNIT
	if (HAS_VECTOR_UNIT())
		return &vector_loops;
#endif
	return &plain_loops;
}
