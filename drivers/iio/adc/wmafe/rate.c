// SPDX-License-Identifier: GPL-2.0
/* The pixel rates that both the board's clocks and the chip allow. */

#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/device.h>
#include <linux/log2.h>
#include <linux/math.h>

#include "core.h"

/* Above this ratio only round ones are offered. */
#define WMAFE_EVERY_RATIO_MAX 128

struct wmafe_clocks wmafe_rate_get(const struct wmafe *afe)
{
	return (struct wmafe_clocks) {
		.mclk_hz = clk_get_rate(afe->rates.mclk),
		.vsmp_hz = clk_get_rate(afe->rates.vsmp),
	};
}

static bool wmafe_rate_allows(const struct wmafe *afe, unsigned long channels,
			      struct wmafe_clocks clocks)
{
	const char *why;

	return wmafe_mode_select(&afe->board, channels, clocks, &why);
}

/* Dividers round rates down, so ask for no less than the exact one. */
static unsigned long wmafe_rate_request(unsigned long mclk_hz, unsigned int ratio)
{
	return DIV_ROUND_UP(mclk_hz, ratio);
}

static int wmafe_rate_apply(struct wmafe *afe, struct wmafe_clocks clocks)
{
	unsigned int ratio = wmafe_ratio(clocks);
	int ret;

	if (wmafe_ratio(wmafe_rate_get(afe)) == ratio)
		return 0;

	ret = clk_set_rate(afe->rates.vsmp, wmafe_rate_request(clocks.mclk_hz, ratio));
	if (!ret && wmafe_ratio(wmafe_rate_get(afe)) != ratio)
		ret = -EIO;
	if (ret)
		dev_err(afe->dev, "cannot set VSMP to %lu Hz: %pe\n", clocks.vsmp_hz, ERR_PTR(ret));

	return ret;
}

/* Takes the nearest rate on offer. No capture may be running. */
int wmafe_rate_set(struct wmafe *afe, int hz)
{
	const struct wmafe_rates *rates = &afe->rates;
	struct wmafe_clocks new = wmafe_rate_get(afe);
	const struct wmafe_mode *old_mode;
	unsigned int best = 0;
	int ret;

	/* The rates on offer are rounded to 1 Hz, up or down. */
	if (hz < rates->hz[0] - 1 || hz > rates->hz[rates->count - 1] + 1)
		return -EINVAL;

	for (unsigned int i = 1; i < rates->count; i++)
		if (abs(rates->hz[i] - hz) < abs(rates->hz[best] - hz))
			best = i;
	new.vsmp_hz = rates->hz[best];

	guard(mutex)(&afe->lock);

	if (afe->state.timing_test)
		return -EBUSY;

	/* With a port, the mode is chosen as a capture starts. */
	if (wmafe_has_port(afe))
		return wmafe_rate_apply(afe, new);

	old_mode = afe->state.mode;
	ret = wmafe_state_set_mode(afe, afe->state.channels, new);
	if (ret)
		return ret;

	ret = wmafe_rate_apply(afe, new);
	if (ret) {
		afe->state.mode = old_mode;
		wmafe_state_force(afe);
	}

	return ret;
}

static int wmafe_rate_list(struct wmafe *afe, struct wmafe_clocks own)
{
	struct wmafe_rates *rates = &afe->rates;
	unsigned int own_ratio = wmafe_ratio(own);

	for (unsigned int ratio = 1; ratio <= WMAFE_RATIO_MAX && rates->count < WMAFE_RATES;
	     ratio++) {
		struct wmafe_clocks clocks = own;

		if (ratio != own_ratio) {
			long hz;

			if (ratio > WMAFE_EVERY_RATIO_MAX && own.mclk_hz % ratio &&
			    !is_power_of_2(ratio))
				continue;

			hz = clk_round_rate(rates->vsmp, wmafe_rate_request(own.mclk_hz, ratio));
			if (hz < 0 && hz != -EINVAL)
				return dev_err_probe(afe->dev, hz, "cannot list VSMP's rates\n");

			clocks.vsmp_hz = max(hz, 0L);
		}

		if (wmafe_ratio(clocks) == ratio && wmafe_rate_allows(afe, BIT(0), clocks))
			rates->hz[rates->count++] = clocks.vsmp_hz;
	}

	for (unsigned int i = 0; i < rates->count / 2; i++)
		swap(rates->hz[i], rates->hz[rates->count - 1 - i]);

	return 0;
}

/* Keeps the board's own rate if @channels work at it, or takes the fastest. */
static bool wmafe_rate_choose(struct wmafe *afe, unsigned long channels,
			      struct wmafe_clocks *clocks)
{
	struct wmafe_clocks try = *clocks;
	unsigned int left = afe->rates.count;
	const char *why;

	while (!wmafe_rate_allows(afe, channels, try)) {
		if (!left)
			return false;
		try.vsmp_hz = afe->rates.hz[--left];
	}

	*clocks = try;
	afe->state.channels = channels;
	afe->state.mode = wmafe_mode_select(&afe->board, channels, try, &why);

	return true;
}

static void wmafe_rate_unpin(void *clk)
{
	clk_rate_exclusive_put(clk);
}

/* Gets the clocks, and chooses the first rate, channels and mode. */
int wmafe_rate_init(struct wmafe *afe)
{
	struct wmafe_rates *rates = &afe->rates;
	struct device *dev = afe->dev;
	struct wmafe_clocks clocks;
	const char *why;
	int ret;

	rates->mclk = devm_clk_get(dev, "mclk");
	if (IS_ERR(rates->mclk))
		return dev_err_probe(dev, PTR_ERR(rates->mclk), "clocks: cannot get \"mclk\"\n");

	rates->vsmp = devm_clk_get(dev, "vsmp");
	if (IS_ERR(rates->vsmp))
		return dev_err_probe(dev, PTR_ERR(rates->vsmp), "clocks: cannot get \"vsmp\"\n");

	ret = clk_rate_exclusive_get(rates->mclk);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, wmafe_rate_unpin, rates->mclk);
	if (ret)
		return ret;

	clocks = wmafe_rate_get(afe);
	if (clocks.mclk_hz > afe->board.chip->mclk_max_hz)
		return dev_err_probe(dev, -EINVAL,
				     "clocks: MCLK is too fast at %lu Hz; allowed: up to %u Hz\n",
				     clocks.mclk_hz, afe->board.chip->mclk_max_hz);

	ret = wmafe_rate_list(afe, clocks);
	if (ret)
		return ret;

	if (!rates->count || !(wmafe_rate_choose(afe, WMAFE_ALL_CHANNELS, &clocks) ||
			       wmafe_rate_choose(afe, BIT(0), &clocks))) {
		wmafe_mode_select(&afe->board, BIT(0), clocks, &why);
		return dev_err_probe(dev, -EINVAL,
				     "clocks: no VSMP rate is allowed with MCLK at %lu Hz; at %lu Hz, %s\n",
				     clocks.mclk_hz, clocks.vsmp_hz, why);
	}

	return wmafe_rate_apply(afe, clocks);
}
