// SPDX-License-Identifier: GPL-2.0
/*
 * imx-sdma.c: the handler calls back for each period of a ring, and only then
 * gives it back to the hardware (900). The residue is what the handler has seen.
 */

#include "../sim.h"

/* Its buffer descriptors come from the atomic pool (1421). */
static bool sdma_prepare(struct sim *sim, struct sim_dma_desc *desc)
{
	desc->slots = 1;

	return true;
}

static void sdma_piece_ended(struct sim *sim, struct sim_dma_desc *desc, bool packet_ended)
{
	struct sim_dma_run *run = &sim->dma.run;

	sim_dma_plain.piece_ended(sim, desc, packet_ended);
	if (run->periods_owed * desc->period_bytes >= desc->bytes)
		run->stopped = true;
}

static void sdma_period_call(struct sim *sim, struct sim_dma_desc *desc, struct sim_dma_call *call)
{
	sim->dma.run.stopped = false;
}

/* An error shows only during the callback of its period (879, 907), with the bytes that came. */
static enum dma_status sdma_status(struct sim *sim, struct sim_dma_desc *desc, u32 *residue)
{
	const struct sim_dma_run *run = &sim->dma.run;
	bool error_handled = run->failed && !run->failure_owed;

	*residue = desc->bytes - (error_handled ? desc->offset : desc->handled_bytes);

	return run->in_failure_call ? DMA_ERROR : DMA_IN_PROGRESS;
}

/* A plain descriptor completes as if nothing were wrong (970). */
static void sdma_fault(struct sim *sim, struct sim_dma_desc *desc)
{
	if (desc->period_bytes) {
		sim->dma.run.failure_owed = true;
		sim_callbacks_kick(sim);
	} else {
		sim_dma_complete(sim, desc);
	}
}

const struct sim_dma_profile sim_dma_imx_sdma = {
	.name = "imx-sdma",
	.ops = {
		.prepare = sdma_prepare,
		.piece_ended = sdma_piece_ended,
		.period_call = sdma_period_call,
		.status = sdma_status,
		.fault = sdma_fault,
	},
	.segment_bytes = 65535,
	.residue = DMA_RESIDUE_GRANULARITY_SEGMENT,
	.widths = SIM_DMA_UP_TO_4_BYTES | BIT(3),
	.pool_slots = SIM_DMA_ATOMIC_PAGES,
	.restart_us = SIM_DMA_RESTART_US,
	.hard_irq = true, .lingers = true,
};
