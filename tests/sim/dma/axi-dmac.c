// SPDX-License-Identifier: GPL-2.0
/*
 * dma-axi-dmac.c: the hardware holds the running transfer and one more. It has
 * no residue (1111), and the end of a packet ends a transfer.
 */

#include "../sim.h"

#define QUEUE_DEPTH	2
/* Of the bus to memory, which is 64 bits wide on a Zynq */
#define ADDRESS_ALIGN	8

/* The slot counts on kernels where each descriptor takes a page of the atomic pool. */
static bool dmac_prepare(struct sim *sim, struct sim_dma_desc *desc)
{
	desc->slots = 1;

	for (unsigned int i = 0; i < desc->segment_count; i++)
		if (!IS_ALIGNED(desc->segments[i].address, ADDRESS_ALIGN))
			return false;

	return true;
}

static enum dma_status dmac_status(struct sim *sim, struct sim_dma_desc *desc, u32 *residue)
{
	return DMA_IN_PROGRESS;
}

/* The handler adds a transfer as each one starts (478), which the backlog stands for. */
static void dmac_issue(struct sim *sim)
{
	list_splice_tail_init(&sim->dma.issued, &sim->dma.loaded);
}

static void dmac_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	struct sim_dma_run *run = &sim->dma.run;

	run->stopped = ++run->backlog == QUEUE_DEPTH;
	if (desc->period_bytes)
		sim_callbacks_owe_period(sim);
	sim_dma_interrupt(sim);
}

static void dmac_interrupt(struct sim *sim)
{
	sim_dma_complete_ended(sim);
	sim->dma.run.backlog = 0;
	if (sim->dma.run.stopped)
		sim_dma_restart(sim);
}

/* With scatter-gather nothing interrupts at a start (1137), so each call starts just one. */
static void sg_start_one(struct sim *sim)
{
	struct sim_dma_desc *desc;
	unsigned int held = 0;

	list_for_each_entry(desc, &sim->dma.loaded, node)
		held += !desc->ended;
	if (held < QUEUE_DEPTH)
		sim_dma_load(sim);
}

/* Only the last piece interrupts (570), and in a ring only for a plain callback (289). */
static void sg_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	if (desc->ended)
		sim_dma_interrupt(sim);
	else if (desc->period_bytes && !desc->offset && desc->tx.callback)
		sim_callbacks_owe_period(sim);
}

/* It completes one descriptor, and starts one only if another is active (416). */
static void sg_interrupt(struct sim *sim)
{
	sim_dma_complete(sim, sim_dma_oldest(&sim->dma));
	if (!list_empty(&sim->dma.loaded))
		sg_start_one(sim);
}

#define AXI_DMAC						\
	.ops.prepare = dmac_prepare,				\
	.ops.status = dmac_status,				\
	.segment_bytes = UINT_MAX,				\
	.residue = DMA_RESIDUE_GRANULARITY_DESCRIPTOR,		\
	.max_sg_burst = 31,					\
	.restart_us = SIM_DMA_RESTART_US,			\
	.streams = true, .no_config = true, .merges = true

#define WITHOUT_SG						\
	.ops.issue = dmac_issue,				\
	.ops.piece_ended = dmac_piece_ended,			\
	.ops.interrupt = dmac_interrupt,			\
	.reports_short = true

const struct sim_dma_profile sim_dma_axi_dmac = {
	.name = "axi-dmac",
	AXI_DMAC,
	WITHOUT_SG,
};

const struct sim_dma_profile sim_dma_axi_dmac_pages = {
	.name = "axi-dmac-pages",
	AXI_DMAC,
	WITHOUT_SG,
	.pool_slots = SIM_DMA_ATOMIC_PAGES,
};

const struct sim_dma_profile sim_dma_axi_dmac_sg = {
	.name = "axi-dmac-sg",
	AXI_DMAC,
	.ops.issue = sg_start_one,
	.ops.piece_ended = sg_piece_ended,
	.ops.interrupt = sg_interrupt,
};
