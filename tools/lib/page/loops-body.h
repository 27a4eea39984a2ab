/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The loops of loops.h, written so that a compiler vectorises them. loops.c
 * includes this once for each instruction set, with NAMED() and TARGET defined.
 */

/* Inlined with @bytes and @shifted constant, so that it tests neither. */
TARGET __attribute__((always_inline))
static inline void NAMED(shade_as)(uint16_t *restrict out, const uint8_t *restrict line,
				   const struct line_format *restrict format,
				   const struct shading_block *restrict shading, size_t blocks,
				   unsigned int bytes, bool shifted)
{
	uint16_t mask = format->mask;

	for (; blocks; blocks--, shading++, out += BLOCK, line += bytes * BLOCK) {
		for (int i = 0; i < BLOCK; i++) {
			uint16_t level = bytes == 2 ? big_endian_at(line + 2 * i) : line[i] << 8;
			uint16_t above, part;

			level &= mask;
			if (shifted) {
				level = less(level, format->lower[i]);
				level = ~less(~level, format->raise[i]);
			}
			above = less(level, shading->dark[i]);
			above = above < shading->swing[i] ? above : shading->swing[i];
			part = (uint32_t)above * shading->gain_low[i] >> 16;
			out[i] = (uint32_t)above * shading->gain_high[i] + part;
		}
	}
}

TARGET static void NAMED(shade)(uint16_t *out, const uint8_t *line,
				const struct line_format *format,
				const struct shading_block *shading, size_t blocks)
{
	if (format->sample_bytes == 2 && format->shifted)
		NAMED(shade_as)(out, line, format, shading, blocks, 2, true);
	else if (format->sample_bytes == 2)
		NAMED(shade_as)(out, line, format, shading, blocks, 2, false);
	else if (format->shifted)
		NAMED(shade_as)(out, line, format, shading, blocks, 1, true);
	else
		NAMED(shade_as)(out, line, format, shading, blocks, 1, false);
}

TARGET static void NAMED(blend)(uint16_t *restrict out, const struct tap *restrict taps,
				size_t count, size_t blocks)
{
	for (size_t at = 0; at < blocks * BLOCK; at += BLOCK) {
		int32_t sums[BLOCK];

		/* Vector units multiply signed by signed, so light is taken from mid-scale. */
		for (int i = 0; i < BLOCK; i++)
			sums[i] = MID_SCALE << WEIGHT_SHIFT;
		for (const struct tap *tap = taps; tap < taps + count; tap++) {
			for (int i = 0; i < BLOCK; i++)
				sums[i] += (int16_t)(tap->row[at + i] ^ MID_SCALE) * tap->weights[i];
		}
		for (int i = 0; i < BLOCK; i++)
			out[at + i] = light_of_sum(sums[i]);
	}
}

TARGET static void NAMED(pick)(uint16_t *restrict out, const struct tap *restrict taps,
			       size_t count, size_t blocks)
{
	for (const struct tap *tap = taps + 1; tap < taps + count; tap += 2) {
		const struct tap *next = tap + 1 < taps + count ? tap + 1 : tap;
		const uint16_t *rest = tap == taps + 1 ? taps->row : out;
		uint16_t mask[BLOCK], next_mask[BLOCK];

		for (int i = 0; i < BLOCK; i++) {
			mask[i] = tap->weights[i] ? LIGHT_MAX : 0;
			next_mask[i] = next->weights[i] ? LIGHT_MAX : 0;
		}
		for (size_t at = 0; at < blocks * BLOCK; at += BLOCK) {
			uint16_t light[BLOCK];

			for (int i = 0; i < BLOCK; i++) {
				light[i] = rest[at + i];
				light[i] ^= (light[i] ^ tap->row[at + i]) & mask[i];
				light[i] ^= (light[i] ^ next->row[at + i]) & next_mask[i];
			}
			for (int i = 0; i < BLOCK; i++)
				out[at + i] = light[i];
		}
	}
}

TARGET static void NAMED(widen)(int32_t *restrict out, const uint16_t *restrict row, size_t blocks)
{
	for (size_t i = 0; i < blocks * BLOCK; i++)
		out[i] = row[i];
}

/* A colour pixel is one vector, whose last lane the next pixel overwrites. */
TARGET static void NAMED(filter)(int32_t *restrict sums, const int32_t *restrict row,
				 const struct row_filter *restrict filter)
{
	const int32_t *weights = filter->weights;

	for (size_t x = 0; x < filter->width; x++) {
		const int32_t *in = row + filter->first[x] * filter->channels;
		const int32_t *end = weights + filter->taps;
		int32_t FOUR sum = { }, four[TAP_GROUP];

		if (filter->channels == 1) {
			for (; weights < end; weights += TAP_GROUP, in += TAP_GROUP) {
				memcpy(&four[0], in, sizeof(sum));
				memcpy(&four[1], weights, sizeof(sum));
				sum += four[0] * four[1];
			}
			sums[x] = sum[0] + sum[1] + sum[2] + sum[3];
			continue;
		}

		for (; weights < end; weights += TAP_GROUP) {
			for (int t = 0; t < TAP_GROUP; t++, in += COLOURS) {
				memcpy(&four[t], in, sizeof(sum));
				sum += four[t] * weights[t];
			}
		}
		memcpy(sums + x * COLOURS, &sum, sizeof(sum));
	}
}

TARGET static void NAMED(narrow)(uint16_t *restrict out, const int32_t *restrict sums,
				 size_t blocks)
{
	for (size_t i = 0; i < blocks * BLOCK; i++)
		out[i] = light_of_sum(sums[i]);
}

/* By sRGB's weights, in 65536ths. */
TARGET static void NAMED(mix)(uint16_t *restrict out, const uint16_t *restrict row, size_t blocks)
{
	for (size_t x = 0; x < blocks * BLOCK; x++, row += COLOURS)
		out[x] = (13933U * row[0] + 46871U * row[1] + 4732U * row[2] + 32768) >> 16;
}
