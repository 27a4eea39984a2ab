// SPDX-License-Identifier: GPL-2.0
/* The limits of real DMA drivers, as read from drivers/dma/ in Linux 6.12. */

#include <linux/property.h>
#include <linux/string.h>

#include "sim.h"

#define UP_TO_4_BYTES	(BIT(1) | BIT(2) | BIT(4))
#define UP_TO_8_BYTES	(UP_TO_4_BYTES | BIT(8))
/* These drivers start the next descriptor from their interrupt handler. */
#define RESTART_US	20

static const struct sim_dma_profile profiles[] = {
	{
		.name = "default",
		.segment_bytes = SZ_64K,
		.residue = DMA_RESIDUE_GRANULARITY_BURST,
		.widths = UP_TO_8_BYTES,
	}, {
		.name = "queue",
		.segment_bytes = SZ_64K,
		.residue = DMA_RESIDUE_GRANULARITY_DESCRIPTOR,
		.widths = UP_TO_8_BYTES,
		.queue_only = true,
	}, {
		.name = "pl330",
		.segment_bytes = 1900800,
		.residue = DMA_RESIDUE_GRANULARITY_BURST,
		.widths = UP_TO_8_BYTES,
		.max_burst = 16,
		.no_synchronize = true, .stays_cyclic = true, .late = true, .stale = true,
	}, {
		.name = "bcm2835",
		.segment_bytes = SZ_1G - 1,
		.residue = DMA_RESIDUE_GRANULARITY_BURST,
		.widths = BIT(4),
		.restart_us = RESTART_US,
		.merges = true, .late = true, .stale = true,
	}, {
		.name = "axi-dmac",
		.segment_bytes = UINT_MAX,
		.residue = DMA_RESIDUE_GRANULARITY_DESCRIPTOR,
		.no_config = true, .merges = true, .late = true, .stale = true,
	}, {
		.name = "imx-sdma",
		.segment_bytes = 65535,
		.residue = DMA_RESIDUE_GRANULARITY_SEGMENT,
		.widths = UP_TO_4_BYTES,
		.restart_us = RESTART_US,
		.hard_irq = true, .handler_paced = true, .late = true, .stale = true,
	}, {
		.name = "stm32",
		.segment_bytes = 65520,
		.residue = DMA_RESIDUE_GRANULARITY_BURST,
		.widths = UP_TO_4_BYTES,
		.max_burst = 16,
		.restart_us = RESTART_US,
		.fifo_bytes = 16,
		.merges = true, .late = true, .stale = true,
	},
};

int sim_dma_profile_read(struct sim *sim)
{
	struct sim_dma_profile *profile = &sim->dma.profile;
	const char *name = profiles[0].name;
	struct device *dev = sim->dev;

	device_property_read_string(dev, "dma-profile", &name);
	for (int i = 0; i < ARRAY_SIZE(profiles); i++)
		if (!strcmp(name, profiles[i].name))
			*profile = profiles[i];
	if (!profile->name)
		return dev_err_probe(dev, -EINVAL, "dma-profile: there is no \"%s\"\n", name);

	device_property_read_u32(dev, "dma-segment-bytes", &profile->segment_bytes);
	device_property_read_u32(dev, "dma-restart-us", &profile->restart_us);
	profile->queue_only |= device_property_read_bool(dev, "dma-queue-only");
	if (!profile->widths)
		profile->widths = BIT(sim->board.port_width ?: 4);

	return 0;
}
