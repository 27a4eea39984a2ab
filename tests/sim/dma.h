/* SPDX-License-Identifier: GPL-2.0 */
/* The emulated DMA engine and the memory that it writes to. */
#ifndef WMAFE_SIM_DMA_H
#define WMAFE_SIM_DMA_H

#include <linux/dmaengine.h>
#include <linux/interrupt.h>
#include <linux/irq_work.h>
#include <linux/rbtree.h>
#include <linux/timer.h>

struct sim;

/**
 * struct sim_dma_profile - the limits and habits of one DMA driver
 * @name: as in the device tree
 * @segment_bytes: the longest segment or period
 * @residue: how finely it reports progress
 * @widths: a bit for each FIFO width; 0 if it has the port's alone
 * @max_burst: in words; 0 if it states none
 * @restart_us: the pause between queued descriptors
 * @fifo_bytes: what it reads, and counts, before it writes to memory
 * @queue_only: it has no cyclic transfers
 * @no_config: it has no device_config
 * @no_synchronize: it has no device_synchronize
 * @merges: periods that end close together share a callback
 * @hard_irq: callbacks run in the interrupt handler
 * @late: a callback follows terminate
 * @handler_paced: each period of a ring must be handled before it is used again
 * @stays_cyclic: after one cyclic transfer it repeats plain ones too
 * @stale: streaming memory needs a sync
 */
struct sim_dma_profile {
	const char *name;
	u32 segment_bytes;
	enum dma_residue_granularity residue;
	u32 widths;
	u32 max_burst;
	u32 restart_us;
	u32 fifo_bytes;
	bool queue_only;
	bool no_config;
	bool no_synchronize;
	bool merges;
	bool hard_irq;
	bool late;
	bool handler_paced;
	bool stays_cyclic;
	bool stale;
};

struct sim_dma_segment {
	dma_addr_t address;
	u32 bytes;
};

/* A cyclic descriptor has one segment and a period. */
struct sim_dma_desc {
	struct dma_async_tx_descriptor tx;
	struct list_head node;
	u32 bytes, period_bytes;
	u32 done_bytes;
	/* To the end of the latest period that had its callback */
	u32 handled_bytes;
	unsigned int segment, segment_count;
	u32 segment_done_bytes;
	struct sim_dma_segment segments[];
};

struct sim_dma_call {
	dma_async_tx_callback plain;
	dma_async_tx_callback_result with_result;
	void *param;
	struct dmaengine_result result;
};

struct sim_dma {
	struct dma_device device;
	struct dma_chan chan;
	struct sim_dma_profile profile;
	struct dma_slave_config config;
	bool requested;
	bool failed;
	bool recycles;

	/* A descriptor passes through these in order. */
	struct list_head prepared, submitted, issued, completed;
	unsigned int descriptors;

	/* Callbacks that are due, besides those of the completed descriptors */
	unsigned int periods_owed;
	bool failure_owed;
	bool late_owed;
	struct sim_dma_call late;
	struct tasklet_struct tasklet;
	struct irq_work irq_work;
	/* Held while callbacks run from @irq_work */
	spinlock_t handler_lock;
	struct timer_list late_timer;

	struct rb_root buffers;
	unsigned int buffer_count;

	u64 bytes;
	u32 callbacks, syncs;
	bool latest_cyclic;
	u32 latest_bytes, latest_period_bytes;
};

static inline struct sim_dma_desc *sim_dma_current(struct sim_dma *dma)
{
	return list_first_entry_or_null(&dma->issued, struct sim_dma_desc, node);
}

/* dma-profiles.c */
int sim_dma_profile_read(struct sim *sim);

/* dma.c */
int sim_dma_register(struct sim *sim);
bool sim_dma_ready(struct sim *sim);
size_t sim_dma_write(struct sim *sim, const u8 *data, size_t bytes);
unsigned int sim_dma_request_bytes(const struct sim *sim);
bool sim_dma_targets(struct sim *sim, dma_addr_t address, size_t bytes);
void sim_dma_desc_free(struct sim *sim, struct sim_dma_desc *desc);

/* dma-callbacks.c */
void sim_callbacks_init(struct sim *sim);
void sim_callbacks_kick(struct sim *sim);
void sim_callbacks_terminate(struct sim *sim);
void sim_callbacks_synchronize(struct sim *sim);

/* dma-memory.c */
int sim_memory_init(void);
void sim_memory_exit(void);
int sim_memory_attach(struct sim *sim);
u8 *sim_memory_find(struct sim *sim, dma_addr_t address, size_t bytes);

#endif
