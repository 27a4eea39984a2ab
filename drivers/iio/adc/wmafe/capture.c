// SPDX-License-Identifier: GPL-2.0
/* Starting and stopping a capture: mode, power, DMA and last of all VSMP. */

#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/device.h>
#include <linux/wait.h>

#include "core.h"

static int wmafe_capture_set_mode(struct wmafe *afe, unsigned long channels,
				  struct wmafe_clocks clocks, struct wmafe_layout *layout)
{
	int ret;

	guard(mutex)(&afe->lock);

	if (afe->state.timing_test)
		return -EBUSY;

	ret = wmafe_state_set_mode(afe, channels, clocks);
	if (ret)
		return ret;

	wmafe_layout_init(layout, &afe->board, afe->state.mode, wmafe_ratio(clocks), channels);

	return wmafe_state_restart_cycle(afe);
}

static int wmafe_capture_arm(struct wmafe *afe, unsigned long channels, u32 scans)
{
	struct wmafe_clocks clocks = wmafe_rate_get(afe);
	struct wmafe_layout layout;
	const struct wmafe_demand demand = {
		.layout = &layout,
		.pixel_hz = clocks.vsmp_hz,
		.scans = scans,
		.tracks_lines = afe->board.line_by_line == WMAFE_LINES_INTERRUPT,
	};
	struct wmafe_plan plan;
	int ret;

	ret = wmafe_capture_set_mode(afe, channels, clocks, &layout);
	if (ret)
		return ret;

	ret = wmafe_plan_ring(&plan, &afe->ring.port.limits, &demand);
	if (ret) {
		dev_err(afe->dev, "the ring would exceed its limit of %u MiB: lower the buffer length (%u) or the line length\n",
			WMAFE_RING_MAX_BYTES / SZ_1M, scans);
		return ret;
	}

	ret = wmafe_stream_open(&afe->stream, &afe->ring, &layout);
	if (ret)
		return ret;

	ret = wmafe_ring_start(&afe->ring, &plan);
	if (ret)
		wmafe_stream_close(&afe->stream);

	return ret;
}

static void wmafe_capture_disarm(struct wmafe *afe)
{
	wmafe_ring_free(&afe->ring);
	wmafe_stream_close(&afe->stream);
}

static int wmafe_capture_run(struct wmafe *afe)
{
	int ret;

	/* A write may have failed before there was a ring to tell. */
	scoped_guard(mutex, &afe->lock)
		ret = wmafe_state_sync(afe);
	if (ret)
		return ret;

	ret = clk_prepare_enable(afe->rates.vsmp);
	if (ret)
		dev_err(afe->dev, "cannot start VSMP: %pe\n", ERR_PTR(ret));
	afe->clocked = !ret;

	return ret;
}

/**
 * wmafe_capture_start() - start filling the stream
 * @afe: the front end, with IIO's mode lock held
 * @channels: bitmap of the channels wanted
 * @scans: how many the ring must hold
 *
 * Return: 0 or an error.
 */
int wmafe_capture_start(struct wmafe *afe, unsigned long channels, u32 scans)
{
	int ret;

	ret = wmafe_power_get(afe);
	if (ret)
		return ret;

	ret = clk_rate_exclusive_get(afe->rates.vsmp);
	if (ret)
		goto err_power;

	ret = wmafe_capture_arm(afe, channels, scans);
	if (ret)
		goto err_rate;

	wmafe_lines_start(afe);

	ret = wmafe_capture_run(afe);
	if (ret)
		goto err_ring;

	return 0;

err_ring:
	wmafe_ring_stop(&afe->ring);
	wmafe_lines_stop(afe);
	wmafe_capture_disarm(afe);
err_rate:
	clk_rate_exclusive_put(afe->rates.vsmp);
err_power:
	wmafe_power_put(afe);

	return ret;
}

/* Stops the hardware. The stream keeps what it has, until wmafe_capture_stop(). */
void wmafe_capture_halt(struct wmafe *afe)
{
	if (!afe->clocked)
		return;

	afe->clocked = false;
	/* The ring goes first, or it would take the other two for faults. */
	wmafe_ring_stop(&afe->ring);
	clk_disable_unprepare(afe->rates.vsmp);
	wmafe_lines_stop(afe);
}

void wmafe_capture_stop(struct wmafe *afe)
{
	wmafe_capture_halt(afe);
	wmafe_capture_disarm(afe);
	clk_rate_exclusive_put(afe->rates.vsmp);
	wmafe_power_put(afe);
}

static int wmafe_capture_first(struct wmafe *afe, u8 *sample)
{
	size_t scans;
	int error, ret;

	ret = wait_event_interruptible(*afe->ring.waitq,
				       (scans = wmafe_stream_available(&afe->stream, &error)) ||
				       error);
	if (ret)
		return ret;
	if (!scans)
		return error;

	return wmafe_stream_take(&afe->stream, sample, 1) ? 0 : -EOVERFLOW;
}

/*
 * The chips have no result register, so one conversion is a short capture. It
 * takes a whole ring: a PL330 channel that has been cyclic stays so, and a
 * cyclic engine needs the room in case its first interrupt is late.
 */
int wmafe_capture_one(struct wmafe *afe, unsigned int channel, int *val)
{
	u8 sample[sizeof(__be16)] = { };
	int ret;

	ret = wmafe_capture_start(afe, BIT(channel), 1);
	if (ret)
		return ret;

	ret = wmafe_capture_first(afe, sample);
	wmafe_capture_stop(afe);
	*val = get_unaligned_be16(sample) >> (16 - wmafe_sample_bits(&afe->board));

	return ret;
}
