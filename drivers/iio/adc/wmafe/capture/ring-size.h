/* SPDX-License-Identifier: GPL-2.0 */
/* Sizing the ring for a capture. */
#ifndef WMAFE_RING_SIZE_H
#define WMAFE_RING_SIZE_H

#include <linux/sizes.h>
#include <linux/types.h>

#include "../chip/layout.h"
#include "engine.h"

#define WMAFE_RING_MAX_BYTES	SZ_64M
/* The longest burst, 16 words of 8 bytes. An engine may count one that it has yet to write. */
#define WMAFE_BURST_BYTES	128U
/* How often the engine is looked at, since its callbacks cannot be relied on. */
#define WMAFE_TICK_MS		10
/* Xilinx's AXI DMA has 512 descriptors, and counts at most 255 to an interrupt. */
#define WMAFE_QUEUE_MAX		128

/**
 * struct wmafe_plan - a ring's dimensions, in bytes
 * @size: the whole ring, a multiple of @period
 * @period: from one interrupt to the next, a power of two
 * @lag: how far the engine may be past the position that it shows
 * @guard: the room left when a cyclic engine is stopped ahead of the reader
 * @holdback: how far the engine's position may be ahead of memory
 * @per_second: the data rate
 * @queued: how many periods a queue offers the engine at a time
 * @brief: only the first scan is wanted, so an overrun is no news
 * @stretch: how often the period was doubled to suit the engine
 * @shrink: how often the reader's slack was halved to suit it
 */
struct wmafe_plan {
	u32 size;
	u32 period;
	u32 lag;
	u32 guard;
	u32 holdback;
	u32 per_second;
	u32 queued;
	bool brief;
	unsigned int stretch;
	unsigned int shrink;
};

/**
 * struct wmafe_demand - what a capture asks of its ring
 * @layout: the stream
 * @pixel_hz: pixel periods in a second
 * @scans: how many the ring must hold
 * @burst_bytes: if set, the data comes so many bytes at a time, with long pauses
 * @tracks_lines: the engine's position must tell one line from the next
 * @brief: the reader takes those scans at once, and no more
 */
struct wmafe_demand {
	const struct wmafe_layout *layout;
	u32 pixel_hz;
	u32 scans;
	u32 burst_bytes;
	bool tracks_lines;
	bool brief;
};

int wmafe_plan_ring(struct wmafe_plan *plan, const struct wmafe_engine *engine,
		    const struct wmafe_demand *demand);
bool wmafe_plan_again(struct wmafe_plan *plan, const struct wmafe_engine *engine,
		      const struct wmafe_demand *demand);

#endif
