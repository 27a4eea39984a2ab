// SPDX-License-Identifier: GPL-2.0
/* When, how often and in which context the DMA engine calls its client. */

#include "../sim.h"

static struct sim_dma_call call_of(const struct sim_dma_desc *desc)
{
	return (struct sim_dma_call){
		.plain = desc->tx.callback,
		.with_result = desc->tx.callback_result,
		.param = desc->tx.callback_param,
	};
}

/* Returns the descriptor if it is to be freed, which drivers do after its callback. */
static struct sim_dma_desc *handle_completion(struct sim *sim, struct sim_dma_call *call)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = list_first_entry(&dma->completed, struct sim_dma_desc, node);

	*call = call_of(desc);
	if (dma->profile.reports_short)
		call->result.residue = desc->missing_bytes;

	if (!dma->recycles) {
		list_del_init(&desc->node);
		return desc;
	}

	desc->offset = 0;
	desc->ended = false;
	list_move_tail(&desc->node, &dma->loaded);

	return NULL;
}

static void handle_period(struct sim *sim, struct sim_dma_call *call)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = sim_dma_oldest(dma);

	dma->run.periods_owed = dma->profile.merges ? 0 : dma->run.periods_owed - 1;
	desc->handled_bytes = desc->handled_bytes % desc->bytes + desc->period_bytes;

	if ((desc->tx.flags & DMA_PREP_INTERRUPT) || !dma->profile.needs_flag)
		*call = call_of(desc);
	if (dma->profile.ops.period_call)
		dma->profile.ops.period_call(sim, desc, call);
	dma->run.in_period_call = call->plain || call->with_result;
}

static void handle_failure(struct sim *sim, struct sim_dma_call *call)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = sim_dma_oldest(dma);

	dma->run.failure_owed = false;
	dma->run.in_failure_call = true;
	*call = call_of(desc);
	if (dma->profile.ideal) {
		call->result.result = DMA_TRANS_READ_FAILED;
		call->result.residue = desc->bytes - desc->offset;
	}
}

static bool is_due(const struct sim *sim)
{
	const struct sim_dma *dma = &sim->dma;

	return !sim->knobs.hold_callbacks &&
	       (!list_empty(&dma->completed) || dma->run.periods_owed || dma->run.failure_owed);
}

static bool begin_call(struct sim *sim, struct sim_dma_call *call, struct sim_dma_desc **spent)
{
	struct sim_dma *dma = &sim->dma;

	guard(spinlock_irqsave)(&sim->lock);

	*call = (struct sim_dma_call){};
	*spent = NULL;
	if (dma->profile.ops.tasklet)
		dma->profile.ops.tasklet(sim);

	if (dma->late_owed) {
		swap(*call, dma->late);
		dma->late_owed = false;
	} else if (!is_due(sim)) {
		if (sim->stream.running)
			sim_port_drain(sim);
		return false;
	} else if (!list_empty(&dma->completed)) {
		*spent = handle_completion(sim, call);
	} else if (dma->run.periods_owed) {
		handle_period(sim, call);
	} else {
		handle_failure(sim, call);
	}
	dma->callbacks += call->plain || call->with_result;
	dma->calls_running++;

	return true;
}

static void end_call(struct sim *sim, struct sim_dma_desc *spent)
{
	guard(spinlock_irqsave)(&sim->lock);

	sim->dma.calls_running--;
	sim->dma.run.in_period_call = false;
	sim->dma.run.in_failure_call = false;
	if (spent)
		sim_dma_desc_free(sim, spent);
}

static void deliver(struct sim *sim)
{
	struct sim_dma_desc *spent;
	struct sim_dma_call call;

	while (begin_call(sim, &call, &spent)) {
		if (call.with_result)
			call.with_result(call.param, &call.result);
		else if (call.plain)
			call.plain(call.param);
		end_call(sim, spent);
	}
}

/* The pixel clock waits while this holds, so that only a command makes a callback late. */
bool sim_callbacks_busy(struct sim *sim)
{
	if (!is_due(sim))
		return sim->dma.calls_running;
	sim_callbacks_kick(sim);

	return true;
}

void sim_callbacks_owe_period(struct sim *sim)
{
	sim->dma.run.periods_owed++;
	sim_callbacks_kick(sim);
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
	if (sim->dma.profile.hard_irq && sim->dma.latest_cyclic)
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

static void start_timer_expired(struct timer_list *timer)
{
	struct sim *sim = container_of(timer, struct sim, dma.start_timer);

	guard(spinlock_irqsave)(&sim->lock);
	sim->dma.run.start_owed = true;
	sim_callbacks_kick(sim);
}

/*
 * Call before the descriptors go. A real driver's callback is late only if it
 * was on its way; here one always is, so that no test depends on luck.
 */
void sim_callbacks_terminate(struct sim *sim)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = sim_dma_oldest(dma);

	timer_delete(&dma->start_timer);
	if (desc && !dma->profile.ideal) {
		dma->late = call_of(desc);
		mod_timer(&dma->late_timer, jiffies + 1);
	}
}

/* Takes the lock; sleeps. */
void sim_callbacks_synchronize(struct sim *sim)
{
	timer_delete_sync(&sim->dma.start_timer);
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
	timer_setup(&sim->dma.start_timer, start_timer_expired, 0);
}
