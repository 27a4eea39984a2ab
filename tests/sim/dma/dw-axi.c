// SPDX-License-Identifier: GPL-2.0
/*
 * dw-axi-dmac/dw-axi-dmac-platform.c: a ring stops after each block until the
 * handler enables the channel again (818, 1137), and only the handler counts.
 */

#include "../sim.h"

/* The device tree's snps,block-size */
#define BLOCK_WORDS	1024

/* A period is cut into equal blocks, whose size is rounded up (791). */
static bool dw_prepare(struct sim *sim, struct sim_dma_desc *desc)
{
	u32 word_bytes = sim_dma_word_bytes(sim), blocks;

	if (!desc->period_bytes)
		return true;

	blocks = DIV_ROUND_UP(desc->period_bytes, BLOCK_WORDS * word_bytes);
	desc->piece_bytes = DIV_ROUND_UP(desc->period_bytes, blocks);
	/* 671 */
	if (desc->piece_bytes < desc->bytes && !IS_ALIGNED(desc->piece_bytes, 4))
		return false;
	if (desc->period_bytes % (blocks * word_bytes))
		sim_violation(sim, "dma: a period is not made of equal blocks");

	return true;
}

/* This alone starts a descriptor, and it starts the oldest even if that has just ended (505). */
static void dw_issue(struct sim *sim)
{
	if (list_empty(&sim->dma.loaded))
		sim_dma_load(sim);
	else
		sim_violation(sim, "dma: issue_pending on a channel that is not idle");
}

static void dw_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	if (desc->period_bytes)
		sim->dma.run.stopped = true;
	if (desc->period_bytes || desc->ended)
		sim_dma_interrupt(sim);
}

static void dw_interrupt(struct sim *sim)
{
	struct sim_dma_desc *desc = sim_dma_oldest(&sim->dma);

	if (!desc->period_bytes) {
		sim_dma_complete(sim, desc);
		return;
	}

	/* The callback comes as a period's last block begins (1131). */
	if ((desc->offset + desc->piece_bytes) % desc->period_bytes == 0)
		sim_callbacks_owe_period(sim);
	sim_dma_restart(sim);
}

static enum dma_status dw_status(struct sim *sim, struct sim_dma_desc *desc, u32 *residue)
{
	*residue = desc->bytes;
	if (desc->period_bytes)
		*residue -= rounddown(desc->offset, desc->piece_bytes);

	return DMA_IN_PROGRESS;
}

/* The descriptor completes, even a ring, as if nothing were wrong (1086). */
static void dw_fault(struct sim *sim, struct sim_dma_desc *desc)
{
	sim->dma.run.failed = false;
	sim->dma.run.periods_owed = 0;
	sim_dma_complete(sim, desc);
	sim_dma_load(sim);
}

const struct sim_dma_profile sim_dma_dw_axi = {
	.name = "dw-axi",
	.ops = {
		.prepare = dw_prepare,
		.issue = dw_issue,
		.piece_ended = dw_piece_ended,
		.interrupt = dw_interrupt,
		.status = dw_status,
		.fault = dw_fault,
	},
	.segment_bytes = SZ_4K,
	.takes_longer = true,
	.residue = DMA_RESIDUE_GRANULARITY_BURST,
	/* Its mask has the widths themselves, where the API wants a bit for each (41). */
	.widths = 1 | 2 | 4 | 8 | 16 | 32 | 64,
	.forced_burst = 4,
	.restart_us = SIM_DMA_RESTART_US,
	.terminate_us = 1000,
	.merges = true,
};
