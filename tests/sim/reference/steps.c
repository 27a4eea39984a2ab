// SPDX-License-Identifier: GPL-2.0
/* The step pin. Locked steps follow the pixels; free ones are made up when anyone looks. */

#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "reference.h"

static bool is_enabled(const struct sim *sim, u32 locked)
{
	return (sim->reference->reg[REG_STEP_CONTROL] & (STEP_ENABLE | STEP_LOCKED)) ==
	       (STEP_ENABLE | locked);
}

static void make_due_steps(struct sim *sim, u32 mclk_per_beat)
{
	struct sim_steps *steps = &sim->reference->steps;
	u32 *reg = sim->reference->reg;
	u32 rate = reg[REG_STEP_RATE], period = reg[REG_STEP_PERIOD] ?: 1;
	u64 pulse_ticks = FIELD_GET(STEP_PULSE_TICKS, reg[REG_STEP_CONTROL]) + 1;
	u64 period_mclk = (u64)period * mclk_per_beat, due;
	u32 made;

	if (!steps->beats)
		return;

	due = 1 + mul_u64_u32_div(steps->beats - 1, rate, period);
	made = min_t(u64, due - steps->due,
		     (reg[REG_STEP_LIMIT] - reg[REG_STEP_COUNT]) & STEP_COUNT_MASK);
	steps->due = due;
	if (!made)
		return;

	/* The core would skip such steps. A driver has no use for that, so it is only reported. */
	if (rate > period || pulse_ticks * rate >= 2 * period_mclk)
		sim_violation(sim, "port: a step fell due during the pulse before");

	reg[REG_STEP_COUNT] = (reg[REG_STEP_COUNT] + made) & STEP_COUNT_MASK;
	sim_mechanism_step(sim, made, div64_u64((u64)sim->board.mclk_hz * rate, period_mclk));
}

/* Call before looking at the steps or the mechanism, or changing either. Any scanner will do. */
void sim_reference_update(struct sim *sim)
{
	struct sim_steps *steps;

	if (!sim->reference || !is_enabled(sim, 0))
		return;

	steps = &sim->reference->steps;
	steps->beats = mul_u64_u32_div(ktime_get_ns() - steps->enabled_ns, sim->board.mclk_hz,
				       NSEC_PER_SEC);
	make_due_steps(sim, 1);
}

/* So many pixels with MOVE have passed. */
void sim_steps_beat(struct sim *sim, u32 pixels)
{
	if (!is_enabled(sim, STEP_LOCKED))
		return;

	sim->reference->steps.beats += pixels;
	make_due_steps(sim, sim->clocks.divider);
}

void sim_steps_control(struct sim *sim, u32 value)
{
	u32 *control = &sim->reference->reg[REG_STEP_CONTROL];

	if (!(*control & STEP_ENABLE))
		sim->reference->steps = (struct sim_steps){ .enabled_ns = ktime_get_ns() };
	else if ((value & STEP_ENABLE) && ((value ^ *control) & STEP_LOCKED))
		sim_violation(sim, "port: LOCKED changed under ENABLE");
	*control = value;
}
