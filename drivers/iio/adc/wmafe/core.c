// SPDX-License-Identifier: GPL-2.0
/* Wolfson scanner analogue front ends: the life of a device. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/pm.h>

#include "core.h"

static const struct iio_info wmafe_info = {
	.read_raw = wmafe_read_raw,
	.write_raw = wmafe_write_raw,
	.write_raw_get_fmt = wmafe_write_raw_get_fmt,
	.read_avail = wmafe_read_avail,
	.read_label = wmafe_read_label,
	.debugfs_reg_access = wmafe_reg_access,
};

static void wmafe_default_state(struct wmafe_state *state, const struct wmafe_chip *chip)
{
	for (unsigned int i = 0; i < WMAFE_CHANNELS; i++)
		state->levels[i] = wmafe_default_levels(chip);

	state->clamp_code = chip->analog->clamp_default;
	state->clamp_range = 1;
}

/* Everything that can be refused or deferred, before the chip is touched. */
static int wmafe_get_resources(struct iio_dev *indio_dev)
{
	struct wmafe *afe = iio_priv(indio_dev);
	int ret;

	ret = wmafe_power_init(afe);
	if (ret)
		return ret;

	if (wmafe_has_port(afe)) {
		ret = wmafe_buffer_init(indio_dev);
		if (ret)
			return ret;

		ret = wmafe_lines_init(afe);
		if (ret)
			return ret;
	}

	ret = wmafe_rate_init(afe);
	if (ret)
		return ret;

	return wmafe_channels_init(indio_dev);
}

static int wmafe_register(struct iio_dev *indio_dev)
{
	struct wmafe *afe = iio_priv(indio_dev);
	int ret;

	ret = devm_add_action_or_reset(afe->dev, wmafe_timing_test_stop, afe);
	if (ret)
		return ret;

	ret = devm_iio_device_register(afe->dev, indio_dev);
	if (ret)
		return ret;

	wmafe_debugfs_init(indio_dev);
	if (!wmafe_has_port(afe))
		return 0;

	return devm_add_action_or_reset(afe->dev, wmafe_buffer_disconnect, afe);
}

/**
 * wmafe_probe() - bind a front end
 * @dev: the transport's device; the core takes its driver data
 * @chip: which part it is
 * @bus: how to reach its registers; copied
 *
 * Return: 0 or an error.
 */
int wmafe_probe(struct device *dev, const struct wmafe_chip *chip, const struct wmafe_bus *bus)
{
	struct iio_dev *indio_dev;
	struct wmafe *afe;
	int ret;

	indio_dev = devm_iio_device_alloc(dev, sizeof(*afe));
	if (!indio_dev)
		return -ENOMEM;

	indio_dev->name = chip->name;
	indio_dev->info = &wmafe_info;
	indio_dev->modes = INDIO_DIRECT_MODE;
	dev_set_drvdata(dev, indio_dev);

	afe = iio_priv(indio_dev);
	afe->dev = dev;
	afe->bus = *bus;
	wmafe_default_state(&afe->state, chip);

	ret = devm_mutex_init(dev, &afe->lock);
	if (ret)
		return ret;

	ret = wmafe_board_read(dev, chip, bus->parallel, &afe->board);
	if (ret)
		return ret;

	ret = wmafe_get_resources(indio_dev);
	if (ret)
		return ret;

	ret = wmafe_power_start(afe);
	if (ret)
		return ret;

	return wmafe_register(indio_dev);
}
EXPORT_SYMBOL_NS_GPL(wmafe_probe, "IIO_WMAFE");

static int wmafe_suspend(struct device *dev)
{
	struct iio_dev *indio_dev = dev_get_drvdata(dev);
	struct wmafe *afe = iio_priv(indio_dev);

	/* The claim waits out a single conversion, and fails if the buffer is enabled. */
	if (iio_device_claim_direct(indio_dev)) {
		wmafe_timing_test_stop(afe);
		iio_device_release_direct(indio_dev);
	} else {
		/* Only user space disables the buffer, and it is frozen. */
		wmafe_ring_fail(&afe->ring, WMAFE_FAULT_SUSPEND);
		wmafe_capture_halt(afe);
	}

	scoped_guard(mutex, &afe->lock)
		wmafe_power_off(afe);

	return 0;
}

static int wmafe_resume(struct device *dev)
{
	struct wmafe *afe = iio_priv(dev_get_drvdata(dev));

	guard(mutex)(&afe->lock);

	return wmafe_power_on(afe);
}

static int wmafe_runtime_suspend(struct device *dev)
{
	wmafe_power_sleep(iio_priv(dev_get_drvdata(dev)));

	return 0;
}

/* An error would disable runtime PM for good. wmafe_power_get() tries again. */
static int wmafe_runtime_resume(struct device *dev)
{
	wmafe_power_wake(iio_priv(dev_get_drvdata(dev)));

	return 0;
}

const struct dev_pm_ops wmafe_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(wmafe_suspend, wmafe_resume)
	RUNTIME_PM_OPS(wmafe_runtime_suspend, wmafe_runtime_resume, NULL)
};
EXPORT_SYMBOL_NS_GPL(wmafe_pm_ops, "IIO_WMAFE");

MODULE_DESCRIPTION("Wolfson scanner analogue front ends");
MODULE_LICENSE("GPL");
