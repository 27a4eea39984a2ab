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
	WMAFE_FAULT_PORT,
	WMAFE_FAULT_COUNT
};

struct wmafe_ring;

/**
 * struct wmafe_feed - a way to keep the engine filling the ring
 * @prepare: submits the first transfer; -ENOMEM if the engine refuses it
 * @begin: goes on once that is issued; optional
 * @poll: asks the engine how it is doing, and returns the bytes that have left
 *	the port; called with the lock held, while running
 * @overwrote: tells whether the engine may have reached unread data by now;
 *	lock held; only for a feed whose engine does not wait for the reader
 * @salvage: counts what a stalled engine has written since its last callback;
 *	lock held; optional
 * @refill: hands on the room that the reader has freed; optional
 */
struct wmafe_feed {
	int (*prepare)(struct wmafe_ring *ring);
	int (*begin)(struct wmafe_ring *ring);
	u64 (*poll)(struct wmafe_ring *ring);
	bool (*overwrote)(const struct wmafe_ring *ring);
	void (*salvage)(struct wmafe_ring *ring);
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

	spinlock_t lock;	/* all below; sparse cannot follow guard() on it */
	bool running;
	bool moving;		/* the engine has not been stopped */
	bool spoilt;		/* unread data may have been overwritten */
	int error;
	u64 written;		/* by the engine */
	u32 holdback;		/* how much of that may not be in memory yet */
	u64 tail;		/* the reader needs nothing below */
	u64 returned;		/* the engine has the room below here back */
	u64 cut;		/* the port overflowed here, and pads from here on */
	u64 fence;		/* data from here on is not known to be right */
	u32 fence_slack;
	ktime_t ticked;		/* the watchdog's last tick */
	ktime_t served;		/* the one before: interrupts up to then have run */
	u64 watched;		/* written, at the last tick */
	u32 idle_us;		/* for how long it has not changed */
	u32 patience_ms;	/* how long that may be */
	unsigned int faults[WMAFE_FAULT_COUNT];

	struct {
		dma_cookie_t cookie;
		ktime_t seen;	/* when written was last known to be true */
		ktime_t paced;	/* when it was last compared with the clock */
		u64 paced_at;	/* what it was then */
		u64 backlog;	/* the most that the port can have held then */
	} cyclic;

	struct {
		dma_cookie_t cookies[WMAFE_QUEUE_MAX];
		u64 submitted;		/* the end of the last transfer */
		u64 end;		/* of the last that is known to have come in time */
		u32 limit;		/* transfers that the engine may hold */
		bool starved;		/* it refused the last */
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
int wmafe_ring_start(struct wmafe_ring *ring, const struct wmafe_feed *feed,
		     const struct wmafe_demand *demand);
void wmafe_ring_stop(struct wmafe_ring *ring);
void wmafe_ring_free(struct wmafe_ring *ring);

void wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault);
u64 wmafe_ring_position(struct wmafe_ring *ring);
void wmafe_ring_set_fence(struct wmafe_ring *ring, u64 fence, u32 slack);
void wmafe_ring_allow_pauses(struct wmafe_ring *ring, u32 ms);
void wmafe_ring_cut(struct wmafe_ring *ring, u64 good_bytes);

/* For the reader */
u64 wmafe_ring_end(struct wmafe_ring *ring, int *error);
void wmafe_ring_claim(struct wmafe_ring *ring, u64 end);
bool wmafe_ring_release(struct wmafe_ring *ring, u64 tail);

/* For the feeds, with the lock held */
void __wmafe_ring_advance(struct wmafe_ring *ring, u32 bytes);
void __wmafe_ring_fail(struct wmafe_ring *ring, enum wmafe_fault fault);

#endif
