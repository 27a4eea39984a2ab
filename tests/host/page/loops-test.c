// SPDX-License-Identifier: GPL-2.0
/* The vector unit's loops against the plain ones, on numbers that reach every limit. */

#include <string.h>

#include "page/loops.h"
#include "tap.h"

#define BLOCKS	3
#define SAMPLES	(BLOCKS * BLOCK)
#define TAPS	4

struct inputs {
	uint16_t rows[TAPS][3 * SAMPLES];
	struct shading_block shading[BLOCKS];
	struct line_format format;
	struct tap blended[TAPS], picked[TAPS];
	unsigned int first[BLOCK];
	int32_t weights[BLOCK * TAPS];
	struct row_filter filter;
	struct grid grid;
};

static uint16_t any_level(void)
{
	return between(0, 3) ? between(0, UINT16_MAX) : between(0, 1) * UINT16_MAX;
}

static void fill(struct inputs *in)
{
	memset(in->picked, 0, sizeof(in->picked));
	in->format = (struct line_format) {
		.sample_bytes = between(1, 2),
		.mask = 0xffff << between(0, 8),
		.shifted = between(0, 1),
	};
	in->filter = (struct row_filter) {
		BLOCK, between(0, 1) ? 1 : 3, TAPS, in->first, in->weights
	};
	for (int t = 0; t < TAPS; t++) {
		for (int i = 0; i < 3 * SAMPLES; i++)
			in->rows[t][i] = any_level();
		in->blended[t].row = in->rows[t];
		in->picked[t].row = in->rows[t];
	}
	for (int i = 0; i < BLOCK; i++) {
		(i % 2 ? in->format.raise : in->format.lower)[i] = any_level() >> between(0, 8);
		in->picked[between(0, TAPS - 1)].weights[i] = WEIGHT_ONE;
		in->blended[0].weights[i] = WEIGHT_ONE;
		for (int t = 1; t < TAPS; t++) {
			in->blended[t].weights[i] = between(-WEIGHT_ONE / 8, WEIGHT_ONE / 3);
			in->blended[0].weights[i] -= in->blended[t].weights[i];
		}
		in->first[i] = between(0, BLOCK - TAPS - 1);
		for (int t = 0; t < TAPS; t++)
			in->weights[i * TAPS + t] = in->blended[t].weights[i];
		for (int b = 0; b < BLOCKS; b++) {
			in->shading[b].dark[i] = any_level();
			in->shading[b].swing[i] = any_level();
			in->shading[b].gain_high[i] = any_level();
			in->shading[b].gain_low[i] = any_level();
		}
	}
}

static void run(const struct loops *loops, const struct inputs *in, uint16_t out[][SAMPLES])
{
	int32_t wide[SAMPLES], sums[SAMPLES + 1];

	loops->shade(out[0], (const uint8_t *)in->rows[0], &in->format, in->shading, BLOCKS);
	loops->blend(out[1], in->blended, TAPS, BLOCKS);
	loops->pick(out[2], in->picked, TAPS, BLOCKS);
	loops->mix(out[3], in->rows[1], BLOCKS);
	loops->widen(wide, in->rows[2], BLOCKS);
	loops->filter(sums, wide, &in->filter);
	loops->narrow(out[4], sums, in->filter.channels);
	memcpy(out[5], in->rows[3], sizeof(out[5]));
	loops->interpolate(out[5], &in->grid, 1);
}

void test_loops(void)
{
	const char *name = "the vector unit's loops give the plain ones' numbers";
	static struct inputs in;
	bool same = true;

	if (fastest_loops() == &plain_loops) {
		printf("ok - %s # SKIP there is only one set\n", name);
		return;
	}

	for (size_t i = 0; i < 4 * COUNT_OF(in.grid.nodes); i++)
		in.grid.nodes[i / 4][i % 4] = between(-LIGHT_MAX, 2 * LIGHT_MAX);
	for (int round = 0; round < 100; round++) {
		uint16_t plain[6][SAMPLES] = { }, fast[6][SAMPLES] = { };

		fill(&in);
		run(&plain_loops, &in, plain);
		run(fastest_loops(), &in, fast);
		same &= !memcmp(plain, fast, sizeof(plain));
	}
	check(name, same);
}
