// SPDX-License-Identifier: GPL-2.0
/* Aids for bring-up: register read-back, and the WM8259's timing test output. */

#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/debugfs.h>
#include <linux/iio/iio.h>
#include <linux/regmap.h>

#include "core.h"

static int wmafe_read_chip(struct wmafe *afe, unsigned int reg, unsigned int *val)
{
	int ret;

	if (!regmap_check_range_table(afe->bus.regmap, reg, &afe->board.chip->registers->readable))
		return -EINVAL;

	ret = wmafe_power_get(afe);
	if (ret)
		return ret;

	/* The timing test has the pins that read-back would use. */
	scoped_guard(mutex, &afe->lock)
		ret = afe->state.timing_test ? -EBUSY : wmafe_state_read_back(afe, reg, val);

	wmafe_power_put(afe);

	return ret;
}

int wmafe_reg_access(struct iio_dev *indio_dev, unsigned int reg, unsigned int writeval,
		     unsigned int *readval)
{
	struct wmafe *afe = iio_priv(indio_dev);
	int ret;

	/* A write would make the attributes and the stream's layout untrue. */
	if (!readval)
		return -EPERM;

	/* No chip has this register, but iio_info reads it. */
	if (!reg) {
		*readval = 0;
		return 0;
	}

	/* Without a port, the driver cannot know when the pixel pins are free. */
	if (!afe->bus.read_back || !wmafe_has_port(afe))
		return regmap_read(afe->bus.regmap, reg, readval) ? -EINVAL : 0;

	if (!iio_device_claim_direct(indio_dev))
		return -EBUSY;

	ret = wmafe_read_chip(afe, reg, readval);
	iio_device_release_direct(indio_dev);

	return ret;
}

/* The signals on show derive from VSMP, so it runs where it is the driver's to run. */
static int wmafe_timing_test_enter(struct wmafe *afe)
{
	struct wmafe_state next;
	int ret;

	guard(mutex)(&afe->lock);

	if (wmafe_has_port(afe)) {
		ret = wmafe_state_set_mode(afe, afe->state.channels, wmafe_rate_get(afe));
		if (ret)
			return ret;
	}

	next = afe->state;
	next.timing_test = true;
	ret = wmafe_state_commit(afe, &next);
	if (ret || !wmafe_has_port(afe))
		return ret;

	ret = clk_prepare_enable(afe->rates.vsmp);
	if (ret) {
		afe->state.timing_test = false;
		wmafe_state_force(afe);
	}

	return ret;
}

static bool wmafe_timing_test_runs(struct wmafe *afe)
{
	guard(mutex)(&afe->lock);

	return afe->state.timing_test;
}

static int wmafe_timing_test_start(struct wmafe *afe)
{
	int ret;

	if (wmafe_timing_test_runs(afe))
		return 0;

	ret = wmafe_power_get(afe);
	if (ret)
		return ret;

	ret = wmafe_timing_test_enter(afe);
	if (ret)
		wmafe_power_put(afe);

	return ret;
}

void wmafe_timing_test_stop(void *data)
{
	struct wmafe *afe = data;

	if (!wmafe_timing_test_runs(afe))
		return;

	if (wmafe_has_port(afe))
		clk_disable_unprepare(afe->rates.vsmp);

	scoped_guard(mutex, &afe->lock) {
		afe->state.timing_test = false;
		wmafe_state_force(afe);
	}

	wmafe_power_put(afe);
}

static int wmafe_timing_test_get(void *indio_dev, u64 *val)
{
	*val = wmafe_timing_test_runs(iio_priv(indio_dev));

	return 0;
}

static int wmafe_timing_test_set(void *data, u64 val)
{
	struct iio_dev *indio_dev = data;
	int ret = 0;

	if (val > 1)
		return -EINVAL;
	if (!iio_device_claim_direct(indio_dev))
		return -EBUSY;

	if (val)
		ret = wmafe_timing_test_start(iio_priv(indio_dev));
	else
		wmafe_timing_test_stop(iio_priv(indio_dev));

	iio_device_release_direct(indio_dev);

	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(wmafe_timing_test_fops, wmafe_timing_test_get, wmafe_timing_test_set,
			 "%llu\n");

/* The IIO core removes the file with its own. */
void wmafe_debugfs_init(struct iio_dev *indio_dev)
{
	const struct wmafe *afe = iio_priv(indio_dev);
	struct dentry *dir = iio_get_debugfs_dentry(indio_dev);

	if (dir && wmafe_has(afe->board.chip, WMAFE_F_TCLK))
		debugfs_create_file_unsafe("timing_test", 0644, dir, indio_dev,
					   &wmafe_timing_test_fops);
}
