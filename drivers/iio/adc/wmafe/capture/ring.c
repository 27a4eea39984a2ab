// SPDX-License-Identifier: GPL-2.0
/*
 * The ring between the DMA engine and one reader. The first fault ends the
 * capture for good: the reader may have what came before it, and nothing after.
 */

#include <linux/bottom_half.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/poll.h>
#include <linux/ratelimit.h>

#include "ring.h"

/* Within libiio's timeout of 1 s, so that the cause gets counted and logged. */
#define WMAFE_STALL_MS		700
#define WMAFE_STALL_PERIODS	4

static const struct {
	int error;
	const char *text;
} wmafe_faults[WMAFE_FAULT_COUNT] = {
	[WMAFE_FAULT_OVERRUN] = { -EOVERFLOW, "overrun: the reader fell behind" },
	[WMAFE_FAULT_DMA] = { -EIO, "DMA error" },
	[WMAFE_FAULT_BANK_SWITCH] = { -ETIME, "late or missed bank switch" },
	[WMAFE_FAULT_STALL] = { -ETIMEDOUT, "stall: a clock stopped, or the port overflowed" },
	[WMAFE_FAULT_SUSPEND] = { -ESTRPIPE, "system suspend" },
	[WMAFE_FAULT_CONTROL] = { -ECOMM, "control bus error: the chip's settings are unknown" },
	[WMAFE_FAULT_PORT] = { -EOVERFLOW, "port overflow: the DMA engine paused for too long" },
};

static void wmafe_ring_wake(struct wmafe_ring *ring)
{
	wake_up_interruptible_poll(ring->waitq, EPOLLIN | EPOLLRDNORM);
}

static void wmafe_ring_watch_in(struct wmafe_ring *ring, unsigned int ms)
{
	mod_delayed_work(system_highpri_wq, &ring->watchdog, msecs_to_jiffies(ms));
}

void __wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault)
{
	lockdep_assert_held(&ring->lock);

	if (!ring->running)
		return;

	ring->running = false;
	/* Stopping an engine can take 50 ms, which is too long with interrupts off. */
	if (ring->feed->overwrote)
		wmafe_ring_watch_in(ring, 0);

	ring->error = wmafe_faults[fault].error;
	wmafe_ring_wake(ring);

	if (ring->plan.brief && fault == WMAFE_FAULT_OVERRUN)
		return;

	ring->faults[fault]++;
	if (__ratelimit(&ring->log_limit))
		dev_err(ring->dma.dev, "capture ended by %s\n", wmafe_faults[fault].text);
}

/* Ends the capture once all that the port stored before it overflowed is in memory. */
static void wmafe_ring_check_cut(struct wmafe_ring *ring, u64 in_memory)
{
	if (!ring->running || in_memory < ring->cut)
		return;

	ring->holdback = 0;
	__wmafe_ring_fail(ring, WMAFE_FAULT_PORT);
}

static u64 wmafe_ring_in_memory(const struct wmafe_ring *ring)
{
	return ring->written - min_t(u64, ring->written, ring->holdback);
}

void __wmafe_ring_advance(struct wmafe_ring *ring, u32 bytes)
{
	lockdep_assert_held(&ring->lock);

	ring->written += bytes;
	wmafe_ring_wake(ring);
	wmafe_ring_check_cut(ring, wmafe_ring_in_memory(ring));

	if (ring->written > ring->fence && ring->written - ring->fence > ring->fence_slack &&
	    ring->cut > ring->fence)
		__wmafe_ring_fail(ring, WMAFE_FAULT_BANK_SWITCH);
}

/* Between a fault and the engine's stop, only the time tells how far it has got. */
static void wmafe_ring_check_overwritten(struct wmafe_ring *ring)
{
	if (ring->moving && ring->feed->overwrote && ring->feed->overwrote(ring))
		ring->spoilt = true;
}

static u64 wmafe_ring_poll(struct wmafe_ring *ring)
{
	return ring->running ? ring->feed->poll(ring) : ring->written;
}

/* The bytes that have left the port. They may not all be in memory yet. */
u64 wmafe_ring_position(struct wmafe_ring *ring)
{
	unsigned long flags;
	u64 position;

	spin_lock_irqsave(&ring->lock, flags);
	position = wmafe_ring_poll(ring);
	spin_unlock_irqrestore(&ring->lock, flags);

	return position;
}

/* Does nothing unless a capture is running. */
void wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault)
{
	scoped_guard(spinlock_irqsave, &ring->lock) {
		wmafe_ring_poll(ring);
		__wmafe_ring_fail(ring, fault);
	}
}

/*
 * Keeps the reader below @fence. If the engine gets more than @slack bytes past
 * it before it is raised, the capture ends.
 */
void wmafe_ring_set_fence(struct wmafe_ring *ring, u64 fence, u32 slack)
{
	scoped_guard(spinlock_irqsave, &ring->lock) {
		if (!ring->error) {
			ring->fence = fence;
			ring->fence_slack = slack;
		}
	}

	wmafe_ring_wake(ring);
}

/* The port stores nothing for up to @ms at a time, and that is no stall. */
void wmafe_ring_allow_pauses(struct wmafe_ring *ring, u32 ms)
{
	scoped_guard(spinlock_irqsave, &ring->lock)
		ring->patience_ms += ms;
}

/* The port has overflowed after @good_bytes. What follows them is padding. */
void wmafe_ring_cut(struct wmafe_ring *ring, u64 good_bytes)
{
	scoped_guard(spinlock_irqsave, &ring->lock) {
		ring->cut = good_bytes;
		wmafe_ring_check_cut(ring, wmafe_ring_in_memory(ring));
	}
}

static void wmafe_ring_halt(struct wmafe_ring *ring)
{
	int ret;

	if (!READ_ONCE(ring->moving))
		return;

	ret = dmaengine_terminate_sync(ring->dma.chan);

	scoped_guard(spinlock_irqsave, &ring->lock) {
		wmafe_ring_check_overwritten(ring);
		ring->moving = ret;
	}
}

static void wmafe_ring_stalled(struct wmafe_ring *ring)
{
	if (ring->running && ring->feed->salvage)
		ring->feed->salvage(ring);

	__wmafe_ring_fail(ring, ring->cut == U64_MAX ? WMAFE_FAULT_STALL : WMAFE_FAULT_PORT);
}

/* Returns false once the capture has ended. */
static bool wmafe_ring_tick(struct wmafe_ring *ring)
{
	ring->served = ring->ticked;
	ring->ticked = ktime_get();
	wmafe_ring_poll(ring);

	/* The padding has pushed out whatever the engine held at the last tick. */
	wmafe_ring_check_cut(ring, ring->watched);

	/* A tick that comes late counts for little: a pause of the whole system is no stall. */
	ring->idle_us += min_t(s64, ktime_us_delta(ring->ticked, ring->served),
			       4 * WMAFE_TICK_MS * USEC_PER_MSEC);
	if (ring->written != ring->watched)
		ring->idle_us = 0;
	ring->watched = ring->written;

	if (ring->idle_us / USEC_PER_MSEC >= ring->patience_ms)
		wmafe_ring_stalled(ring);

	if (ring->running)
		wmafe_ring_watch_in(ring, WMAFE_TICK_MS);

	return ring->running;
}

static void wmafe_ring_watch(struct work_struct *work)
{
	struct wmafe_ring *ring = container_of(work, struct wmafe_ring, watchdog.work);
	bool running;

	spin_lock_irq(&ring->lock);
	running = wmafe_ring_tick(ring);
	spin_unlock_irq(&ring->lock);

	if (!running && ring->feed->overwrote)
		wmafe_ring_halt(ring);
}

/**
 * wmafe_ring_end() - how far the reader may go
 * @ring: the ring
 * @error: receives 0, or the error that the reader gets there
 *
 * Return: the position after the last good byte.
 */
u64 wmafe_ring_end(struct wmafe_ring *ring, int *error)
{
	u64 end = 0;

	spin_lock_irq(&ring->lock);
	*error = ring->error;
	if (!ring->spoilt)
		end = min3(wmafe_ring_in_memory(ring), ring->fence, ring->cut);
	spin_unlock_irq(&ring->lock);

	return end;
}

/* Makes the bytes below @end visible to the CPU. */
void wmafe_ring_claim(struct wmafe_ring *ring, u64 end)
{
	if (end <= ring->synced)
		return;

	wmafe_memory_sync(&ring->memory, wmafe_ring_offset(ring, ring->synced),
			  end - ring->synced, true);
	ring->synced = end;
}

/**
 * wmafe_ring_release() - give room back after a copy
 * @ring: the ring
 * @tail: the reader needs nothing below this position
 *
 * Return: false if the engine may have overwritten what was copied.
 */
bool wmafe_ring_release(struct wmafe_ring *ring, u64 tail)
{
	u64 periods_end;

	/* The copy's loads come before the look at the engine. */
	rmb();

	scoped_guard(spinlock_irqsave, &ring->lock) {
		wmafe_ring_poll(ring);
		if (!ring->running)
			wmafe_ring_check_overwritten(ring);
		if (ring->spoilt)
			return false;

		tail = min(tail, ring->synced);
		ring->tail = tail;
	}

	periods_end = round_down(tail, ring->plan.period);
	if (periods_end == ring->returned)
		return true;

	wmafe_memory_sync(&ring->memory, wmafe_ring_offset(ring, ring->returned),
			  periods_end - ring->returned, false);
	scoped_guard(spinlock_irqsave, &ring->lock)
		ring->returned = periods_end;
	if (ring->feed->refill)
		ring->feed->refill(ring);

	return true;
}

/* What is in the ring stays readable. */
void wmafe_ring_stop(struct wmafe_ring *ring)
{
	scoped_guard(spinlock_irqsave, &ring->lock)
		ring->running = false;

	cancel_delayed_work_sync(&ring->watchdog);
	wmafe_ring_halt(ring);
}

void wmafe_ring_free(struct wmafe_ring *ring)
{
	wmafe_memory_free(&ring->memory);
}

static void wmafe_ring_reset(struct wmafe_ring *ring, const struct wmafe_feed *feed,
			     const struct wmafe_plan *plan)
{
	u32 slow_ms = div_u64((u64)WMAFE_STALL_PERIODS * MSEC_PER_SEC * plan->period,
			      plan->per_second);

	ring->synced = 0;

	scoped_guard(spinlock_irqsave, &ring->lock) {
		ring->plan = *plan;
		ring->feed = feed;
		ring->spoilt = false;
		ring->error = 0;
		ring->written = 0;
		ring->holdback = plan->holdback;
		ring->tail = 0;
		ring->returned = 0;
		ring->cut = U64_MAX;
		ring->fence = U64_MAX;
		ring->watched = 0;
		ring->idle_us = 0;
		ring->patience_ms = max_t(u32, WMAFE_STALL_MS, slow_ms);
	}
}

/* Offers the engine one ring after another, until it takes one. */
static int wmafe_ring_prepare(struct wmafe_ring *ring, const struct wmafe_feed *feed,
			      const struct wmafe_demand *demand)
{
	struct wmafe_plan plan;
	int ret;

	ret = wmafe_plan_ring(&plan, &ring->dma.engine, demand);
	if (ret == -ERANGE) {
		dev_err(ring->dma.dev,
			"wlf,port-packet-bytes: too long to follow the lines; allowed: up to a quarter of a line\n");
		return -EINVAL;
	}
	if (ret) {
		dev_err(ring->dma.dev,
			"the ring would exceed its limit of %u MiB: lower the buffer length (%u) or the line length\n",
			WMAFE_RING_MAX_BYTES / SZ_1M, demand->scans);
		return ret;
	}

	do {
		ret = wmafe_memory_alloc(&ring->memory, &ring->dma, plan.size);
		if (ret)
			return ret;

		wmafe_ring_reset(ring, feed, &plan);
		ret = wmafe_dma_configure(&ring->dma) ?: feed->prepare(ring);
		if (ret)
			wmafe_ring_free(ring);
	} while (ret == -ENOMEM && feed->overwrote &&
		 wmafe_plan_again(&plan, &ring->dma.engine, demand));

	if (ret)
		dev_err_ratelimited(ring->dma.dev, "cannot start the DMA: %pe%s\n", ERR_PTR(ret),
				    ret != -ENOMEM ? "" :
				    "; lower the buffer length or the rate, or raise wlf,port-burst");
	else if (plan.shrink)
		dev_notice_once(ring->dma.dev,
				"the DMA engine limits the ring to %u bytes; a longer wlf,port-burst may allow more\n",
				plan.size);

	return ret;
}

/* Leaves the engine waiting for the port. */
int wmafe_ring_start(struct wmafe_ring *ring, const struct wmafe_feed *feed,
		     const struct wmafe_demand *demand)
{
	int ret;

	ret = wmafe_ring_prepare(ring, feed, demand);
	if (ret)
		return ret;

	scoped_guard(spinlock_irqsave, &ring->lock) {
		ring->ticked = ktime_get();
		ring->running = true;
		ring->moving = true;
		wmafe_ring_watch_in(ring, WMAFE_TICK_MS);
	}

	/* An engine that starts from a tasklet, as the sun6i's does, must not do so later. */
	local_bh_disable();
	dma_async_issue_pending(ring->dma.chan);
	local_bh_enable();

	ret = feed->begin ? feed->begin(ring) : 0;
	if (ret) {
		dev_err_ratelimited(ring->dma.dev, "cannot start the DMA: %pe\n", ERR_PTR(ret));
		wmafe_ring_stop(ring);
		wmafe_ring_free(ring);
	}

	return ret;
}

/*
 * @ring must outlive its channel: an engine that cannot synchronize, such as
 * the PL330, may call back after it was terminated.
 */
int wmafe_ring_init(struct wmafe_ring *ring, struct device *dev, const struct wmafe_board *board,
		    wait_queue_head_t *waitq)
{
	ring->waitq = waitq;
	spin_lock_init(&ring->lock);
	ratelimit_default_init(&ring->log_limit);
	INIT_DELAYED_WORK(&ring->watchdog, wmafe_ring_watch);

	return wmafe_dma_init(&ring->dma, dev, board);
}
