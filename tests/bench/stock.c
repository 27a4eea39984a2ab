// SPDX-License-Identifier: GPL-2.0
/*
 * The least IIO device on the kernel's own dmaengine buffer, to measure against.
 * It takes the pixels of a chip that wmafe drives with its controls only.
 */

#include <linux/clk.h>
#include <linux/iio/buffer-dmaengine.h>
#include <linux/iio/iio.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

struct wmafe_stock {
	struct clk *vsmp;
	struct iio_chan_spec channels[3];
};

static int wmafe_stock_start(struct iio_dev *indio_dev)
{
	struct wmafe_stock *stock = iio_priv(indio_dev);

	return clk_prepare_enable(stock->vsmp);
}

static int wmafe_stock_stop(struct iio_dev *indio_dev)
{
	struct wmafe_stock *stock = iio_priv(indio_dev);

	clk_disable_unprepare(stock->vsmp);

	return 0;
}

static const struct iio_buffer_setup_ops wmafe_stock_setup_ops = {
	.postenable = wmafe_stock_start,
	.predisable = wmafe_stock_stop,
};

static const struct iio_info wmafe_stock_info;

static int wmafe_stock_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct wmafe_stock *stock;
	struct iio_dev *indio_dev;
	int ret;

	indio_dev = devm_iio_device_alloc(dev, sizeof(*stock));
	if (!indio_dev)
		return -ENOMEM;

	stock = iio_priv(indio_dev);
	stock->vsmp = devm_clk_get(dev, NULL);
	if (IS_ERR(stock->vsmp))
		return dev_err_probe(dev, PTR_ERR(stock->vsmp), "no pixel clock\n");

	for (int i = 0; i < ARRAY_SIZE(stock->channels); i++)
		stock->channels[i] = (struct iio_chan_spec) {
			.type = IIO_VOLTAGE,
			.indexed = 1,
			.channel = i,
			.scan_index = i,
			.scan_type = { .sign = 'u', .realbits = 16, .storagebits = 16,
				       .endianness = IIO_BE },
		};

	indio_dev->name = "stock";
	indio_dev->info = &wmafe_stock_info;
	indio_dev->setup_ops = &wmafe_stock_setup_ops;
	indio_dev->channels = stock->channels;
	indio_dev->num_channels = ARRAY_SIZE(stock->channels);

	ret = devm_iio_dmaengine_buffer_setup(dev, indio_dev, "rx");
	if (ret)
		return dev_err_probe(dev, ret, "no DMA buffer\n");

	return devm_iio_device_register(dev, indio_dev);
}

static const struct of_device_id wmafe_stock_of_match[] = {
	{ .compatible = "wmafe,bench-stock" },
	{ }
};
MODULE_DEVICE_TABLE(of, wmafe_stock_of_match);

static struct platform_driver wmafe_stock_driver = {
	.driver = {
		.name = "wmafe-stock",
		.of_match_table = wmafe_stock_of_match,
	},
	.probe = wmafe_stock_probe,
};
module_platform_driver(wmafe_stock_driver);

MODULE_DESCRIPTION("The stock IIO dmaengine buffer on the emulated scanner");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(IIO_DMAENGINE_BUFFER);
