// SPDX-License-Identifier: GPL-2.0
/* From counts to statistics. */

#include <stdlib.h>

#include "page/tally.h"

void tally_black(struct tally *tally, int shift, bool lost)
{
	tally->lines++;
	tally->lines_lost += lost;
	if (abs(shift) > abs(tally->furthest_shift))
		tally->furthest_shift = shift;
}

/* The light of the sample that has @rank others below it. */
static double light_at(const struct tally *tally, uint64_t rank)
{
	int bin = 0;

	for (uint64_t seen = tally->bins[0]; seen <= rank; seen += tally->bins[bin])
		bin++;

	return (double)(bin - BIN_OF_BLACK) / BINS_TO_WHITE;
}

void tally_sum_up(const struct tally *tally, struct channel_statistics *statistics)
{
	uint64_t samples = 0;

	for (int bin = 0; bin < TALLY_BINS; bin++)
		samples += tally->bins[bin];
	if (!samples)
		return;

	*statistics = (struct channel_statistics) {
		.samples = samples,
		.at_floor = (double)tally->at_floor / samples,
		.at_ceiling = (double)tally->at_ceiling / samples,
		.darkest = light_at(tally, samples / 100),
		.brightest = light_at(tally, samples - 1 - samples / 100),
		.black_shift = (double)tally->furthest_shift * samples / tally->swings,
		.black_lost = tally->lines ? (double)tally->lines_lost / tally->lines : 0,
	};
}
