// SPDX-License-Identifier: GPL-2.0
/* MCLK, and VSMP as a gated divider of it. */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "sim.h"

static struct sim *to_sim(struct clk_hw *hw)
{
	return container_of(hw, struct sim_clock, hw)->sim;
}

static int clock_prepare(struct clk_hw *hw)
{
	struct sim *sim = to_sim(hw);
	int ret = sim_fail(sim, SIM_FAIL_CLK_PREPARE);

	if (ret)
		return ret;

	guard(spinlock_irqsave)(&sim->lock);
	sim->clocks.prepared++;

	return 0;
}

static void clock_unprepare(struct clk_hw *hw)
{
	struct sim *sim = to_sim(hw);

	/* A line-start edge that is under way must not land in the next capture. */
	guard(mutex)(&sim->stream.edge_lock);
	guard(spinlock_irqsave)(&sim->lock);
	sim->clocks.prepared--;
}

static void clock_gate(struct clk_hw *hw, bool on)
{
	struct sim *sim = to_sim(hw);

	guard(spinlock_irqsave)(&sim->lock);
	container_of(hw, struct sim_clock, hw)->on = on;
	sim_stream_update(sim);
}

static int clock_enable(struct clk_hw *hw)
{
	int ret = sim_fail(to_sim(hw), SIM_FAIL_CLK_ENABLE);

	if (!ret)
		clock_gate(hw, true);

	return ret;
}

static void clock_disable(struct clk_hw *hw)
{
	clock_gate(hw, false);
}

static unsigned long mclk_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return to_sim(hw)->board.mclk_hz;
}

/* A rate that is not whole is reported rounded up, as by the kernel's own divider. */
static unsigned long divided_hz(const struct sim *sim, u32 divider)
{
	return DIV_ROUND_UP_ULL((u64)sim->board.mclk_hz, divider);
}

static u32 divider_for(const struct sim *sim, unsigned long hz)
{
	const struct sim_board *board = &sim->board;
	u32 divider;

	if (board->fixed_divider)
		return sim->clocks.divider;

	hz = clamp_t(unsigned long, hz, 1, board->mclk_hz);
	divider = min_t(u64, DIV_ROUND_UP_ULL((u64)board->mclk_hz, hz), board->max_divider);
	if (board->round_closest && divider > 1 && divided_hz(sim, divider) <= hz &&
	    divided_hz(sim, divider - 1) - hz < hz - divided_hz(sim, divider))
		divider--;

	return divider;
}

static unsigned long vsmp_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return divided_hz(to_sim(hw), to_sim(hw)->clocks.divider);
}

static int vsmp_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	struct sim *sim = to_sim(hw);

	request->rate = divided_hz(sim, divider_for(sim, request->rate));

	return sim_fail(sim, SIM_FAIL_CLK_ROUND_RATE);
}

static int vsmp_set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	struct sim *sim = to_sim(hw);
	int ret = sim_fail(sim, SIM_FAIL_CLK_SET_RATE);

	if (ret)
		return ret;

	guard(spinlock_irqsave)(&sim->lock);
	sim->clocks.divider = divider_for(sim, hz);
	sim_rules_check_running(sim);

	return 0;
}

static const struct clk_ops mclk_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
	.enable = clock_enable,
	.disable = clock_disable,
	.recalc_rate = mclk_recalc_rate,
};

static const struct clk_ops vsmp_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
	.enable = clock_enable,
	.disable = clock_disable,
	.recalc_rate = vsmp_recalc_rate,
	.determine_rate = vsmp_determine_rate,
	.set_rate = vsmp_set_rate,
};

static struct clk_hw *clock_get(struct of_phandle_args *spec, void *data)
{
	struct sim *sim = data;
	int ret = sim_fail(sim, SIM_FAIL_CLK_GET);

	if (ret)
		return ERR_PTR(ret);
	if (spec->args[0] == SIM_MCLK)
		return &sim->clocks.mclk.hw;
	if (spec->args[0] == SIM_CORE && sim->clocks.core)
		return sim->clocks.core;

	return spec->args[0] == SIM_VSMP ? &sim->clocks.vsmp.hw : ERR_PTR(-EINVAL);
}

static int clock_register(struct sim *sim, struct sim_clock *clock, const char *name,
			  const struct clk_ops *ops, const struct clk_hw *parent)
{
	const struct clk_init_data init = {
		.name = devm_kasprintf(sim->dev, GFP_KERNEL, "%s-%s", sim->name, name),
		.ops = ops,
		.parent_hws = parent ? &parent : NULL,
		.num_parents = !!parent,
	};

	if (!init.name)
		return -ENOMEM;

	clock->sim = sim;
	clock->hw.init = &init;

	return devm_clk_hw_register(sim->dev, &clock->hw);
}

int sim_clocks_register(struct sim *sim)
{
	struct sim_clocks *clocks = &sim->clocks;

	return clock_register(sim, &clocks->mclk, "mclk", &mclk_ops, NULL) ?:
	       clock_register(sim, &clocks->vsmp, "vsmp", &vsmp_ops, &clocks->mclk.hw) ?:
	       devm_of_clk_add_hw_provider(sim->dev, clock_get, sim);
}
