// SPDX-License-Identifier: GPL-2.0
/*
 * Filling the ring with a queue of transfers, one for each free period. Unread
 * data is never overwritten. If the queue runs dry, the port has had to wait.
 */

#include <linux/cleanup.h>
#include <linux/dmaengine.h>
#include <linux/minmax.h>
#include <linux/slab.h>

#include "feed.h"

static dma_cookie_t *wmafe_queue_cookie(const struct wmafe_ring *ring, u64 position)
{
	return &ring->queue.cookies[wmafe_ring_offset(ring, position) / ring->plan.period];
}

static enum dma_status wmafe_queue_status(const struct wmafe_ring *ring, u64 position)
{
	return dmaengine_tx_status(ring->dma.chan, *wmafe_queue_cookie(ring, position), NULL);
}

static void wmafe_queue_check_dry(struct wmafe_ring *ring)
{
	bool starved = READ_ONCE(ring->queue.starved);

	if (ring->written == ring->queue.end)
		__wmafe_ring_fail(ring, starved ? WMAFE_FAULT_DMA : WMAFE_FAULT_OVERRUN);
}

static void wmafe_queue_complete(struct wmafe_ring *ring, const struct dmaengine_result *result)
{
	enum dma_status status = wmafe_queue_status(ring, ring->written);

	if (status == DMA_ERROR || result->result != DMA_TRANS_NOERROR || result->residue) {
		__wmafe_ring_fail(ring, WMAFE_FAULT_DMA);
		return;
	}

	/* Otherwise this is a late call from the capture before. */
	if (status == DMA_COMPLETE) {
		__wmafe_ring_advance(ring, ring->plan.period);
		wmafe_queue_check_dry(ring);
	}
}

/* A failed transfer completes its cookie too, so only its callback may count it. */
static void wmafe_queue_callback(void *data, const struct dmaengine_result *result)
{
	struct wmafe_ring *ring = data;

	scoped_guard(spinlock_irqsave, &ring->lock) {
		if (ring->running)
			wmafe_queue_complete(ring, result);
	}
}

static u64 wmafe_queue_poll(struct wmafe_ring *ring)
{
	u64 position;

	for (position = ring->written; position < ring->queue.end; position += ring->plan.period) {
		enum dma_status status = wmafe_queue_status(ring, position);

		if (status == DMA_ERROR && position == ring->written)
			__wmafe_ring_fail(ring, WMAFE_FAULT_DMA);
		if (status != DMA_COMPLETE)
			break;
	}

	return position;
}

static int wmafe_queue_submit(struct wmafe_ring *ring)
{
	struct dma_async_tx_descriptor *desc;
	u64 position = ring->queue.end;
	dma_cookie_t cookie;

	desc = dmaengine_prep_slave_single(ring->dma.chan,
					   ring->memory.bus + wmafe_ring_offset(ring, position),
					   ring->plan.period, DMA_DEV_TO_MEM,
					   DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (!desc)
		return -ENOMEM;

	desc->callback_result = wmafe_queue_callback;
	desc->callback_param = ring;

	spin_lock_irq(&ring->lock);
	cookie = dmaengine_submit(desc);
	if (!dma_submit_error(cookie)) {
		*wmafe_queue_cookie(ring, position) = cookie;
		ring->queue.end += ring->plan.period;
	}
	spin_unlock_irq(&ring->lock);

	return dma_submit_error(cookie);
}

static int wmafe_queue_fill(struct wmafe_ring *ring)
{
	while (ring->queue.end < ring->returned + ring->plan.size) {
		int ret = wmafe_queue_submit(ring);

		if (ret)
			return ret;
	}

	return 0;
}

/* Only the reader moves the queue's end, so it may look at it without the lock. */
static void wmafe_queue_refill(struct wmafe_ring *ring)
{
	u64 old_end = ring->queue.end;
	dma_cookie_t last = *wmafe_queue_cookie(ring, old_end - 1);

	if (!READ_ONCE(ring->running) || ring->queue.broken)
		return;

	/* What the engine cannot take now is offered again after the next read. */
	WRITE_ONCE(ring->queue.starved, wmafe_queue_fill(ring));
	if (ring->queue.end == old_end)
		return;

	/* Not under the lock: the PL330 runs callbacks from here. */
	dma_async_issue_pending(ring->dma.chan);

	/* The queue may have run dry before this, with its callbacks still to come. */
	spin_lock_irq(&ring->lock);
	if (dmaengine_tx_status(ring->dma.chan, last, NULL) == DMA_COMPLETE) {
		ring->queue.broken = true;
		ring->queue.end = old_end;
		ring->written = min(ring->written, old_end);
		wmafe_queue_check_dry(ring);
	}
	spin_unlock_irq(&ring->lock);
}

static int wmafe_queue_start(struct wmafe_ring *ring)
{
	ring->queue.end = 0;
	ring->queue.starved = false;
	ring->queue.broken = false;
	ring->queue.cookies = kvcalloc(ring->plan.size / ring->plan.period,
				       sizeof(*ring->queue.cookies), GFP_KERNEL);
	if (!ring->queue.cookies)
		return -ENOMEM;

	return wmafe_queue_fill(ring);
}

const struct wmafe_feed wmafe_queue_feed = {
	.start = wmafe_queue_start,
	.poll = wmafe_queue_poll,
	.refill = wmafe_queue_refill,
};
