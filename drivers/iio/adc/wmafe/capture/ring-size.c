// SPDX-License-Identifier: GPL-2.0
/* Sizing the ring for a capture: by the data rate, not by the reader's habits. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../compat.h"
#include "ring-size.h"

/* How long the reader may stay away: always, and where that comes cheap. */
#define WMAFE_SLACK_MS		125
#define WMAFE_AMPLE_MS		1000
#define WMAFE_AMPLE_BYTES	SZ_4M
#define WMAFE_AMPLE_PERIODS	4096

/*
 * Long periods spare engines that need an interrupt served within each, as the
 * STM32's does. But a single conversion has to wait for one.
 */
#define WMAFE_PERIOD_MS		16
#define WMAFE_SINGLE_PERIOD_MS	1
#define WMAFE_PERIOD_BYTES	SZ_128K
#define WMAFE_PERIODS		16384
#define WMAFE_GUARD_PERIODS	8
/* The longest burst: 16 words of 8 bytes. */
#define WMAFE_BURST_BYTES	128U

static u32 wmafe_bytes_in(const struct wmafe_plan *plan, u32 ms)
{
	return DIV_ROUND_UP(plan->per_second, MSEC_PER_SEC) * ms;
}

static u32 wmafe_period(const struct wmafe_plan *plan, const struct wmafe_dma_limits *limits,
			const struct wmafe_demand *demand, u32 held)
{
	const struct wmafe_layout *layout = demand->layout;
	u32 ms = demand->scans > 1 ? WMAFE_PERIOD_MS : WMAFE_SINGLE_PERIOD_MS;
	u32 period = clamp_t(u32, wmafe_bytes_in(plan, ms), 2 * (held / WMAFE_PERIODS),
			     WMAFE_PERIOD_BYTES);

	if (demand->tracks_lines && !plan->holdback)
		period = min(period, (layout->line_bytes - layout->blank_bytes) / 4);

	return rounddown_pow_of_two(min(max(period, WMAFE_BURST_BYTES), limits->segment_bytes));
}

/* Return: 0, or -EINVAL if the ring would exceed WMAFE_RING_MAX_BYTES. */
int wmafe_plan_ring(struct wmafe_plan *plan, const struct wmafe_dma_limits *limits,
		    const struct wmafe_demand *demand)
{
	const struct wmafe_layout *layout = demand->layout;
	/* A reader waits for the blue line with its place kept in the row before. */
	u64 rows = 2ULL * WMAFE_CHANNELS * layout->line_bytes;
	u32 run, slack, depth;
	u64 held;

	*plan = (struct wmafe_plan) {
		.per_second = demand->pixel_hz * layout->stride,
		.holdback = limits->tracking == WMAFE_TRACKING_BURST ? WMAFE_BURST_BYTES : 0,
	};

	held = wmafe_layout_position(layout, demand->scans, &run) + rows;
	if (held > WMAFE_RING_MAX_BYTES)
		return -EINVAL;

	plan->period = wmafe_period(plan, limits, demand, held);

	slack = min_t(u32, wmafe_bytes_in(plan, WMAFE_AMPLE_MS), WMAFE_AMPLE_BYTES);
	slack = min(slack, WMAFE_AMPLE_PERIODS * plan->period);
	slack = max(slack, wmafe_bytes_in(plan, WMAFE_SLACK_MS));

	/* Data arrives, and room is given back, a period at a time. */
	depth = max(held, slack + rows) + plan->holdback + 2 * plan->period;
	plan->guard = max(depth / 7, WMAFE_GUARD_PERIODS * plan->period);
	plan->size = round_up(depth + plan->guard, plan->period);

	return plan->size > WMAFE_RING_MAX_BYTES ? -EINVAL : 0;
}
EXPORT_SYMBOL_IF_KUNIT(wmafe_plan_ring);
