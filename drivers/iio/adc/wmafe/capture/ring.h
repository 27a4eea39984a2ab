/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The ring between the DMA engine and one reader. Positions count bytes from
 * the start of the capture, and never wrap.
 */
#ifndef WMAFE_RING_H
#define WMAFE_RING_H

#include <linux/dmaengine.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/ratelimit_types.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "dma.h"
#include "ring-size.h"

/* What ends a capture. */
enum wmafe_fault {
	WMAFE_FAULT_OVERRUN,
	WMAFE_FAULT_DMA,
	WMAFE_FAULT_BANK_SWITCH,
	WMAFE_FAULT_STALL,
	WMAFE_FAULT_SUSPEND,
	WMAFE_FAULT_CONTROL,
	WMAFE_FAULT_COUNT
};

struct wmafe_ring;

/**
 * struct wmafe_feed - a way to keep the engine filling the ring
 * @start: submits the first transfers
 * @poll: asks the engine how it is doing, and returns the bytes that have left
 *	the port; called with the lock held, while running
 * @halt: keeps the engine off unread data after a fault; lock held; optional
 * @refill: hands on the room that the reader has freed; optional
 */
struct wmafe_feed {
	int (*start)(struct wmafe_ring *ring);
	u64 (*poll)(struct wmafe_ring *ring);
	void (*halt)(struct wmafe_ring *ring);
	void (*refill)(struct wmafe_ring *ring);
};

struct wmafe_ring {
	struct wmafe_dma dma;
	const struct wmafe_feed *feed;
	wait_queue_head_t *waitq;
	struct ratelimit_state log_limit;
	struct delayed_work watchdog;

	/* Fixed during a capture */
	struct wmafe_plan plan;
	struct wmafe_memory memory;

	/* The reader's own */
	u64 synced;		/* the CPU may read up to here */
	u64 returned;		/* the engine has the room below here back */

	spinlock_t lock;	/* all below; sparse cannot follow guard() on it */
	bool running;
	bool spoilt;		/* unread data may have been overwritten */
	int error;
	u64 written;		/* by the engine */
	u64 tail;		/* the reader needs nothing below */
	u64 fence;		/* data from here on is not known to be right */
	u32 fence_slack;
	ktime_t ticked;		/* the watchdog's last tick */
	ktime_t served;		/* the one before: interrupts up to then have run */
	u64 watched;		/* written, at the last tick */
	u32 idle_us;		/* for how long it has not changed */
	unsigned int faults[WMAFE_FAULT_COUNT];

	struct {
		dma_cookie_t cookie;
		ktime_t seen;	/* when written was last known to be true */
	} cyclic;

	struct {
		dma_cookie_t *cookies;	/* one for each period */
		u64 end;		/* of the last transfer that counts */
		bool starved;		/* the engine refused the last transfer */
		bool broken;		/* the engine may have waited at end */
	} queue;
};

static inline u32 wmafe_ring_offset(const struct wmafe_ring *ring, u64 position)
{
	u32 offset;

	div_u64_rem(position, ring->plan.size, &offset);

	return offset;
}

int wmafe_ring_init(struct wmafe_ring *ring, struct device *dev, const struct wmafe_board *board,
		    wait_queue_head_t *waitq);
int wmafe_ring_start(struct wmafe_ring *ring, const struct wmafe_plan *plan,
		     const struct wmafe_feed *feed);
void wmafe_ring_stop(struct wmafe_ring *ring);
void wmafe_ring_free(struct wmafe_ring *ring);

void wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault);
u64 wmafe_ring_position(struct wmafe_ring *ring);
void wmafe_ring_set_fence(struct wmafe_ring *ring, u64 fence, u32 slack);

/* For the reader */
u64 wmafe_ring_end(struct wmafe_ring *ring, int *error);
void wmafe_ring_claim(struct wmafe_ring *ring, u64 end);
bool wmafe_ring_release(struct wmafe_ring *ring, u64 tail);

/* For the feeds, with the lock held */
void __wmafe_ring_advance(struct wmafe_ring *ring, u32 bytes);
void __wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault);

#endif
