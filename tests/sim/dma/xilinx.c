// SPDX-License-Identifier: GPL-2.0
/*
 * xilinx/xilinx_dma.c, for AXI DMA: all that is pending starts as one batch,
 * and only when the channel is idle (1589). The hardware interrupts at the ends
 * of packets, never of buffers.
 */

#include <linux/minmax.h>

#include "../sim.h"

#define BUFFERS		512
#define MAX_THRESHOLD	255

static bool xilinx_prepare(struct sim *sim, struct sim_dma_desc *desc)
{
	for (unsigned int i = 0; i < desc->segment_count; i++) {
		u32 bytes = desc->segments[i].bytes, whole = desc->period_bytes ?: bytes;

		desc->slots += bytes / whole * DIV_ROUND_UP(whole, desc->piece_bytes);
	}

	return true;
}

/* A descriptor is pending as soon as it is submitted (2076). */
static void xilinx_start(struct sim *sim)
{
	struct sim_dma *dma = &sim->dma;
	unsigned int count = 0;

	if (!list_empty(&dma->loaded))
		return;

	list_splice_tail_init(&dma->submitted, &dma->issued);
	while (sim_dma_load(sim))
		count++;
	/* 1601 */
	if (count <= MAX_THRESHOLD)
		dma->run.threshold = count;
	dma->run.backlog = 0;
	dma->run.stopped = false;
}

static void xilinx_interrupt(struct sim *sim)
{
	struct sim_dma_desc *desc = sim_dma_oldest(&sim->dma);

	/* A ring is active again before the tasklet looks, so it never calls back (1582). */
	if (sim->dma.run.wrapped)
		desc->handled_bytes = 0;
	sim->dma.run.wrapped = false;

	sim_dma_complete_ended(sim);
	if (list_empty(&sim->dma.loaded)) {
		xilinx_start(sim);
		if (!list_empty(&sim->dma.loaded))
			sim_dma_restart(sim);
	}
}

/* Each buffer records its bytes, until the interrupt after a ring's last clears them all. */
static void sg_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	struct sim_dma_run *run = &sim->dma.run;

	desc->handled_bytes = min(desc->handled_bytes + run->piece_done_bytes, desc->bytes);
	run->wrapped |= desc->period_bytes && !desc->offset;

	if (packet_ended && ++run->backlog >= run->threshold) {
		run->backlog = 0;
		sim_dma_interrupt(sim);
	}
}

/* Whatever the cookie, this is the last active descriptor's residue (1302). */
static enum dma_status sg_status(struct sim *sim, struct sim_dma_desc *desc, u32 *residue)
{
	if (!list_empty(&sim->dma.loaded)) {
		desc = list_last_entry(&sim->dma.loaded, struct sim_dma_desc, node);
		*residue = desc->bytes - desc->handled_bytes;
	}

	return DMA_IN_PROGRESS;
}

/*
 * Only a batch's first buffer reaches the hardware (1633), and its interrupt
 * completes the whole batch (1768). A packet that does not fit halts the channel.
 */
static void simple_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	sim->dma.run.stopped = true;
	if (!packet_ended) {
		sim->dma.run.failed = true;
		return;
	}

	list_for_each_entry(desc, &sim->dma.loaded, node)
		desc->ended = !desc->period_bytes;
	sim_dma_interrupt(sim);
}

/* The residue is always 0 (1308). */
static enum dma_status simple_status(struct sim *sim, struct sim_dma_desc *desc, u32 *residue)
{
	return DMA_IN_PROGRESS;
}

#define XILINX							\
	.ops.prepare = xilinx_prepare,				\
	.ops.issue = xilinx_start,				\
	.ops.interrupt = xilinx_interrupt,			\
	.takes_longer = true,					\
	.residue = DMA_RESIDUE_GRANULARITY_SEGMENT,		\
	.piece_bytes = SZ_8M - 1,				\
	.pool_slots = BUFFERS,					\
	.restart_us = SIM_DMA_RESTART_US,			\
	.terminate_us = 1000,					\
	.streams = true

const struct sim_dma_profile sim_dma_xilinx = {
	.name = "xilinx",
	XILINX,
	.ops.piece_ended = sg_piece_ended,
	.ops.status = sg_status,
	.reports_short = true,
};

const struct sim_dma_profile sim_dma_xilinx_simple = {
	.name = "xilinx-simple",
	XILINX,
	.ops.piece_ended = simple_piece_ended,
	.ops.status = simple_status,
};
