/* SPDX-License-Identifier: GPL-2.0 */
/* Sizing the ring for a capture. */
#ifndef WMAFE_RING_SIZE_H
#define WMAFE_RING_SIZE_H

#include <linux/sizes.h>
#include <linux/types.h>

#include "../chip/layout.h"
#include "dma.h"

#define WMAFE_RING_MAX_BYTES SZ_64M

/**
 * struct wmafe_plan - a ring's dimensions, in bytes
 * @size: the whole ring, a multiple of @period
 * @period: from one interrupt to the next, a power of two
 * @guard: the room left when a cyclic engine is stopped ahead of the reader
 * @holdback: how far the engine's position may be ahead of memory
 * @per_second: the data rate
 */
struct wmafe_plan {
	u32 size;
	u32 period;
	u32 guard;
	u32 holdback;
	u32 per_second;
};

/**
 * struct wmafe_demand - what a capture asks of its ring
 * @layout: the stream
 * @pixel_hz: pixel periods in a second
 * @scans: how many the ring must hold
 * @tracks_lines: the engine's position must tell one line from the next
 */
struct wmafe_demand {
	const struct wmafe_layout *layout;
	u32 pixel_hz;
	u32 scans;
	bool tracks_lines;
};

int wmafe_plan_ring(struct wmafe_plan *plan, const struct wmafe_dma_limits *limits,
		    const struct wmafe_demand *demand);

#endif
