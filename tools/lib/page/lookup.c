// SPDX-License-Identifier: GPL-2.0
/* Table lookups, kept from loops.c, where the vectoriser would only slow them. */

#include "page/loops.h"

/* Samples in one turn of a loop. Rows have room for the excess. */
#define GROUP 16

void look_up(uint16_t *row, const uint16_t *table, size_t samples)
{
	for (const uint16_t *end = row + samples; row < end; row += GROUP) {
#pragma GCC unroll 16
		for (int i = 0; i < GROUP; i++)
			row[i] = table[row[i]];
	}
}

/* Given "restrict", GCC packs the bytes into words, at half the speed. */
void look_up_bytes(uint8_t *out, const uint16_t *row, const uint8_t *table, size_t samples)
{
	for (const uint16_t *end = row + samples; row < end; row += GROUP, out += GROUP) {
#pragma GCC unroll 16
		for (int i = 0; i < GROUP; i++)
			out[i] = table[row[i]];
	}
}

void look_up_apart(uint8_t *out, const uint16_t *const rows[PAIR], const uint8_t *table,
		   size_t samples)
{
	const uint16_t *const from[] = { rows[0], rows[1], rows[2], rows[3], rows[4], rows[5] };

	for (size_t at = 0; at < samples; at += 4 * PAIR) {
#pragma GCC unroll 24
		for (int i = 0; i < 4 * PAIR; i++)
			out[at + i] = table[from[i % PAIR][at + i]];
	}
}
