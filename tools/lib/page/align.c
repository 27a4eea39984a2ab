// SPDX-License-Identifier: GPL-2.0
/* Undoes the gaps between a sensor's colours, and its stagger; and covers dead pixels. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "page/align.h"

#define CUBIC_TAPS 4

/* A dead sample, and the one that stands in for it. */
struct patch {
	unsigned int to;
	unsigned int from;
};

struct align {
	const struct plan *plan;
	const struct loops *loops;
	unsigned int channels;
	size_t room;
	/* The last @depth lines. */
	uint16_t *ring;
	unsigned int depth;
	unsigned int next_line, next_row;
	/* The lines that make that row. */
	struct span needed;
	/* Whether any lag has a fraction. */
	bool blending;
	struct tap taps[COLOURS * 2 * CUBIC_TAPS];
	unsigned int tap_count;
	uint16_t *row;
	struct patch *patches;
	unsigned int patch_count;
};

static bool is_alive(const struct plan *plan, unsigned int x, unsigned int c)
{
	struct shading pixel = plan_shading(plan, plan_arrival(plan, x), c);

	return pixel.white > pixel.dark;
}

/* The live pixel on the left stands in, or at the left edge the first one. */
static void find_patches(struct align *align, unsigned int c)
{
	unsigned int width = align->plan->columns.count, live = 0;

	while (live < width - 1 && !is_alive(align->plan, live, c))
		live++;

	for (unsigned int x = 0; x < width; x++) {
		if (is_alive(align->plan, x, c))
			live = x;
		else if (x != live)
			align->patches[align->patch_count++] = (struct patch) {
				x * align->channels + c, live * align->channels + c
			};
	}
}

static void measure_lags(struct align *align)
{
	double least = INFINITY, most = 0;

	for (unsigned int i = 0; i < 2 * align->channels; i++) {
		double lag = align->plan->lags[i / 2][i % 2];

		least = fmin(least, floor(lag));
		most = fmax(most, floor(lag));
		align->blending |= lag != floor(lag);
	}
	align->depth = most - least + (align->blending ? CUBIC_TAPS : 1);
}

struct align *align_create(struct job *job, const struct plan *plan)
{
	size_t samples = plan->columns.count * plan->request.channels.count;
	struct align *align = allocate(job, 1, sizeof(*align));

	if (!align)
		return NULL;

	align->plan = plan;
	align->loops = fastest_loops();
	align->channels = plan->request.channels.count;
	align->room = row_room(samples);
	align->next_row = plan->rows.first;
	align->needed = plan_lines(plan, align->next_row);
	measure_lags(align);
	align->ring = allocate(job, align->depth, align->room * sizeof(*align->ring));
	align->row = allocate(job, align->room, sizeof(*align->row));
	align->patches = allocate(job, samples, sizeof(*align->patches));
	if (!align->ring || !align->row || !align->patches) {
		align_destroy(align);
		return NULL;
	}

	for (unsigned int c = 0; c < align->channels; c++)
		find_patches(align, c);

	return align;
}

void align_destroy(struct align *align)
{
	if (!align)
		return;

	free(align->ring);
	free(align->row);
	free(align->patches);
	free(align);
}

static uint16_t *ring_line(const struct align *align, unsigned int line)
{
	return align->ring + line % align->depth * align->room;
}

uint16_t *align_push(struct align *align)
{
	unsigned int line = align->next_line++;

	return line < align->needed.first ? NULL : ring_line(align, line);
}

/* Gives @line more weight in every other pixel's sample, starting with sample @first. */
static void add_weight(struct align *align, unsigned int line, unsigned int first, int weight)
{
	struct tap *tap = align->taps, *end = tap + align->tap_count;
	const uint16_t *row = ring_line(align, line);

	while (tap < end && tap->row != row)
		tap++;
	if (tap == end) {
		*tap = (struct tap) { .row = row };
		align->tap_count++;
	}
	for (unsigned int i = first; i < BLOCK; i += 2 * align->channels)
		tap->weights[i] += weight;
}

/* Catmull-Rom's cubic: a straight line would blur one colour and not the next. */
static void add_taps(struct align *align, unsigned int first, double lag)
{
	double whole = floor(lag), t = lag - whole;
	int weights[CUBIC_TAPS] = {
		lround(WEIGHT_ONE * t * (t * (2 - t) - 1) / 2),
		0,
		lround(WEIGHT_ONE * t * (t * (4 - 3 * t) + 1) / 2),
		lround(WEIGHT_ONE * t * t * (t - 1) / 2),
	};

	weights[1] = WEIGHT_ONE - weights[0] - weights[2] - weights[3];
	for (int i = 0; i < CUBIC_TAPS; i++) {
		double line = align->next_row + whole + i - 1;

		if (weights[i])
			add_weight(align, plan_line_on_glass(align->plan, lag, line), first,
				   weights[i]);
	}
}

static uint16_t *gather(struct align *align)
{
	const struct plan *plan = align->plan;
	size_t blocks = blocks_for(plan->columns.count * align->channels);

	if (align->depth == 1)
		return align->ring;

	align->tap_count = 0;
	for (unsigned int i = 0; i < 2 * align->channels; i++) {
		bool odd = (plan_photosite(plan, 0) + i / align->channels) % 2;

		add_taps(align, i, plan->lags[i % align->channels][odd]);
	}
	if (align->blending)
		align->loops->blend(align->row, align->taps, align->tap_count, blocks);
	else
		align->loops->pick(align->row, align->taps, align->tap_count, blocks);

	return align->row;
}

uint16_t *align_pull(struct align *align)
{
	const struct span *rows = &align->plan->rows;
	uint16_t *row;

	if (align->next_line < align->needed.first + align->needed.count ||
	    (rows->count && align->next_row == rows->first + rows->count))
		return NULL;

	row = gather(align);
	for (unsigned int i = 0; i < align->patch_count; i++)
		row[align->patches[i].to] = row[align->patches[i].from];
	align->needed = plan_lines(align->plan, ++align->next_row);

	return row;
}
