/* SPDX-License-Identifier: GPL-2.0 */
/* The page that both pipelines are timed on, and the way in to SANE's. */
#ifndef PEER_H
#define PEER_H

#include <stdint.h>

/* A4 at 600 dpi, in 16-bit colour. */
#define WIDTH		4960
#define HEIGHT		7016
#define SAMPLES		(3 * WIDTH)
#define ROW_GAP		8
/* The page repeats after this many lines. */
#define DISTINCT_LINES	256

/* Row shift, shading, and 16 bits to 8. Returns the sum of one sample of each row. */
unsigned long peer_page(const uint16_t *lines, const uint16_t *dark, const uint16_t *white);

#endif
