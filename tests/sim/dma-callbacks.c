// SPDX-License-Identifier: GPL-2.0
/* When, how often and in which context the DMA engine calls its client. */

#include "sim.h"

static struct sim_dma_call call_of(const struct sim_dma_desc *desc, bool failed)
{
	return (struct sim_dma_call){
		.plain = desc->tx.callback,
		.with_result = desc->tx.callback_result,
		.param = desc->tx.callback_param,
		.result.result = failed ? DMA_TRANS_READ_FAILED : DMA_TRANS_NOERROR,
		.result.residue = failed ? desc->bytes - desc->done_bytes : 0,
	};
}

static void retire(struct sim *sim, struct sim_dma_desc *desc)
{
	if (!sim->dma.recycles) {
		sim_dma_desc_free(sim, desc);
		return;
	}

	desc->segment = 0;
	desc->done_bytes = 0;
	list_move_tail(&desc->node, &sim->dma.issued);
}

static struct sim_dma_call handle_period(struct sim_dma *dma)
{
	struct sim_dma_desc *desc = sim_dma_current(dma);

	dma->periods_owed = dma->profile.merges ? 0 : dma->periods_owed - 1;
	desc->handled_bytes = desc->handled_bytes % desc->bytes + desc->period_bytes;

	return desc->tx.flags & DMA_PREP_INTERRUPT ? call_of(desc, false) : (struct sim_dma_call){};
}

static bool next_call(struct sim *sim, struct sim_dma_call *call)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc;

	guard(spinlock_irqsave)(&sim->lock);

	desc = list_first_entry_or_null(&dma->completed, struct sim_dma_desc, node);
	if (dma->late_owed) {
		*call = dma->late;
		dma->late = (struct sim_dma_call){};
		dma->late_owed = false;
	} else if (sim->knobs.hold_callbacks) {
		return false;
	} else if (desc) {
		*call = call_of(desc, false);
		retire(sim, desc);
	} else if (dma->periods_owed) {
		*call = handle_period(dma);
	} else if (dma->failure_owed) {
		*call = call_of(sim_dma_current(dma), true);
		dma->failure_owed = false;
	} else {
		return false;
	}
	dma->callbacks += call->plain || call->with_result;

	return true;
}

static void deliver(struct sim *sim)
{
	struct sim_dma_call call;

	while (next_call(sim, &call)) {
		if (call.with_result)
			call.with_result(call.param, &call.result);
		else if (call.plain)
			call.plain(call.param);
	}
}

static void deliver_in_tasklet(struct tasklet_struct *tasklet)
{
	deliver(container_of(tasklet, struct sim, dma.tasklet));
}

/* An irq_work can run on two CPUs at once, which one interrupt handler cannot. */
static void deliver_in_hard_irq(struct irq_work *work)
{
	struct sim *sim = container_of(work, struct sim, dma.irq_work);

	guard(spinlock)(&sim->dma.handler_lock);
	deliver(sim);
}

/* Call when a callback may have become due. The lock is optional. */
void sim_callbacks_kick(struct sim *sim)
{
	if (sim->dma.profile.hard_irq)
		irq_work_queue(&sim->dma.irq_work);
	else
		tasklet_schedule(&sim->dma.tasklet);
}

static void release_late_call(struct sim *sim)
{
	scoped_guard(spinlock_irqsave, &sim->lock)
		sim->dma.late_owed = true;
	sim_callbacks_kick(sim);
}

static void late_timer_expired(struct timer_list *timer)
{
	release_late_call(container_of(timer, struct sim, dma.late_timer));
}

/*
 * Call before the descriptors go. A real driver's callback is late only if it
 * was on its way; here one always is, so that no test depends on luck.
 */
void sim_callbacks_terminate(struct sim *sim)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = sim_dma_current(dma);

	dma->periods_owed = 0;
	dma->failure_owed = false;
	if (desc && dma->profile.late) {
		dma->late = call_of(desc, false);
		mod_timer(&dma->late_timer, jiffies + 1);
	}
}

/* Takes the lock; sleeps. */
void sim_callbacks_synchronize(struct sim *sim)
{
	if (timer_delete_sync(&sim->dma.late_timer)) {
		local_bh_disable();
		release_late_call(sim);
		local_bh_enable();
	}
	tasklet_kill(&sim->dma.tasklet);
	irq_work_sync(&sim->dma.irq_work);
	/* The work's busy flag covers only the first of two runs that overlap. */
	guard(spinlock_irqsave)(&sim->dma.handler_lock);
}

void sim_callbacks_init(struct sim *sim)
{
	spin_lock_init(&sim->dma.handler_lock);
	tasklet_setup(&sim->dma.tasklet, deliver_in_tasklet);
	sim->dma.irq_work = IRQ_WORK_INIT_HARD(deliver_in_hard_irq);
	timer_setup(&sim->dma.late_timer, late_timer_expired, 0);
}
