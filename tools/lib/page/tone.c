// SPDX-License-Identifier: GPL-2.0
/* One table holds sRGB's curve, gamma, contrast, brightness, the depth and the byte order. */

#include <endian.h>
#include <math.h>
#include <string.h>

#include "base/srgb.h"
#include "page/loops.h"
#include "page/tone.h"

struct tone {
	unsigned int depth;
	size_t samples;
	/* Whether the table would change nothing. */
	bool idle;
	union {
		uint8_t narrow[LIGHT_MAX + 1];
		uint16_t wide[LIGHT_MAX + 1];
	};
	uint8_t row[];
};

static bool is_adjusted(const struct page_request *request)
{
	return request->gamma != 1 || request->contrast || request->brightness;
}

/* Brightness comes before contrast, so that contrast never moves line art's threshold. */
static double adjust(const struct page_request *request, double value)
{
	double slope = tan((request->contrast + 100) / 200 * M_PI_2);

	value = pow(value, 1 / request->gamma) + request->brightness / 200;

	return fmax(0, fmin(0.5 + (value - 0.5) * slope, 1));
}

static void fill_table(struct tone *tone, const struct page_request *request)
{
	for (unsigned int light = 0; light <= LIGHT_MAX; light++) {
		double value = (double)light / LIGHT_MAX;
		uint16_t wide;

		if (!request->linear)
			value = srgb_encode(value);
		if (is_adjusted(request))
			value = adjust(request, value);

		if (tone->depth == 16) {
			wide = value * UINT16_MAX + 0.5;
			tone->wide[light] = request->big_endian ? htobe16(wide) : wide;
		} else if (tone->depth == 8) {
			tone->narrow[light] = value * UINT8_MAX + 0.5;
		} else {
			tone->narrow[light] = value < 0.5;
		}
	}
}

struct tone *tone_create(struct job *job, const struct plan *plan)
{
	const struct page_request *request = &plan->request;
	size_t samples = plan->size.width * plan->size.channels;
	struct tone *tone = allocate(job, 1, sizeof(*tone) + row_room(samples));

	if (!tone)
		return NULL;

	tone->depth = request->depth;
	tone->samples = samples;
	tone->idle = tone->depth == 16 && request->linear && !request->big_endian &&
		     !is_adjusted(request);
	if (!tone->idle)
		fill_table(tone, request);

	return tone;
}

static void to_bits(struct tone *tone, const uint16_t *row)
{
	memset(tone->row, 0, (tone->samples + 7) / 8);
	for (size_t x = 0; x < tone->samples; x++)
		tone->row[x / 8] |= tone->narrow[row[x]] << (7 - x % 8);
}

void *tone_row(struct tone *tone, uint16_t *row)
{
	if (tone->depth == 1)
		to_bits(tone, row);
	else if (tone->depth == 8)
		look_up_bytes(tone->row, row, tone->narrow, tone->samples);
	else if (!tone->idle)
		look_up(row, tone->wide, tone->samples);

	return tone->depth == 16 ? (void *)row : tone->row;
}

void *tone_apart(struct tone *tone, const uint16_t *const rows[PAIR])
{
	look_up_apart(tone->row, rows, tone->narrow, tone->samples);

	return tone->row;
}
