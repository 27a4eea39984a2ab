/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The emulator's ramp as a reader sees it: colour c of pixel n is the ADC code
 * 3n + c. One period is built once, so that checking is a memcmp().
 */
#ifndef RAMP_H
#define RAMP_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct ramp {
	uint8_t *period;
	size_t period_bytes;
	size_t sample_bytes;
	size_t scan_bytes;
	/* Where in the period the next byte is */
	size_t position;
	uint64_t good_bytes;
};

/*
 * @colours: bit 0 is red. @bits: 16, 10, or 8 for the top byte of a 16-bit code.
 * Fails only for lack of memory.
 */
static inline bool ramp_init(struct ramp *ramp, unsigned int colours, unsigned int bits,
			     uint64_t first_scan)
{
	unsigned int shift = bits == 10 ? 6 : 0;
	unsigned int scans = 65536 >> shift;
	uint8_t *byte;

	ramp->sample_bytes = bits == 8 ? 1 : 2;
	ramp->scan_bytes = __builtin_popcount(colours) * ramp->sample_bytes;
	ramp->period_bytes = scans * ramp->scan_bytes;
	ramp->position = first_scan % scans * ramp->scan_bytes;
	ramp->good_bytes = 0;
	ramp->period = malloc(ramp->period_bytes);
	if (!ramp->period)
		return false;

	byte = ramp->period;
	for (unsigned int n = 0; n < scans; n++) {
		for (unsigned int c = 0; c < 3; c++) {
			uint16_t sample = (3 * n + c) << shift;

			if (!(colours & 1 << c))
				continue;
			*byte++ = sample >> 8;
			if (bits != 8)
				*byte++ = sample;
		}
	}
	return true;
}

/* Returns how many of these next bytes are right; @ramp then stands after them. */
static inline size_t ramp_match(struct ramp *ramp, const uint8_t *data, size_t bytes)
{
	size_t done = 0;

	while (done < bytes) {
		const uint8_t *expected = ramp->period + ramp->position;
		size_t step = ramp->period_bytes - ramp->position;
		size_t same = 0;

		if (step > bytes - done)
			step = bytes - done;
		if (!memcmp(data + done, expected, step))
			same = step;
		while (same < step && data[done + same] == expected[same])
			same++;

		done += same;
		ramp->position = (ramp->position + same) % ramp->period_bytes;
		if (same < step)
			break;
	}
	ramp->good_bytes += done;
	return done;
}

#endif
