// SPDX-License-Identifier: GPL-2.0
/*
 * The device that a client finds behind its channel. If the scanner has a
 * "dma-engine" node, the device shows that: a real engine's compatible and
 * properties. It gets the node once it is bound, so no real driver claims it.
 */

#include <linux/dma-mapping.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "../sim.h"

static struct platform_driver engine_driver = {
	.driver = {
		.name = "wmafe-sim-dma",
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static void device_remove(void *data)
{
	struct platform_device *pdev = data;

	of_node_put(pdev->dev.of_node);
	device_set_node(&pdev->dev, NULL);
	platform_device_unregister(pdev);
}

int sim_dma_device_create(struct sim *sim)
{
	struct device_node *node = of_get_child_by_name(sim->dev->of_node, "dma-engine");
	const struct platform_device_info info = {
		.parent = sim->dev,
		.name = engine_driver.driver.name,
		.id = PLATFORM_DEVID_AUTO,
		.dma_mask = DMA_BIT_MASK(32),
	};
	struct platform_device *pdev;

	sim->dma.dev = sim->dev;
	if (!node)
		return 0;

	pdev = platform_device_register_full(&info);
	if (IS_ERR(pdev)) {
		of_node_put(node);
		return PTR_ERR(pdev);
	}

	device_set_node(&pdev->dev, of_fwnode_handle(node));
	platform_set_drvdata(pdev, sim);
	sim->dma.dev = &pdev->dev;

	return devm_add_action_or_reset(sim->dev, device_remove, pdev) ?:
	       (pdev->dev.driver ? 0 : -EPROBE_DEFER);
}

int sim_dma_init(void)
{
	int ret = sim_memory_init();

	if (ret)
		return ret;

	ret = platform_driver_register(&engine_driver);
	if (ret)
		sim_memory_exit();

	return ret;
}

void sim_dma_exit(void)
{
	platform_driver_unregister(&engine_driver);
	sim_memory_exit();
}
