// SPDX-License-Identifier: GPL-2.0
/* The capture port's DMA channel, and memory for it to fill. */

#include <linux/device.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/err.h>
#include <linux/minmax.h>

#include "dma.h"

static void wmafe_dma_release(void *chan)
{
	dma_release_channel(chan);
}

int wmafe_dma_init(struct wmafe_dma *dma, struct device *dev, const struct wmafe_board *board)
{
	int ret;

	dma->dev = dev;
	dma->config = (struct dma_slave_config) {
		.direction = DMA_DEV_TO_MEM,
		.src_addr = board->port_address,
		.src_addr_width = board->port_width,
		.src_maxburst = board->port_burst,
	};

	dma->chan = dma_request_chan(dev, "rx");
	if (IS_ERR(dma->chan))
		return dev_err_probe(dev, PTR_ERR(dma->chan),
				     "dmas: cannot get the channel that dma-names calls \"rx\"\n");

	ret = devm_add_action_or_reset(dev, wmafe_dma_release, dma->chan);
	if (ret)
		return ret;

	return wmafe_engine_assess(&dma->engine, dev, dma->chan, board);
}

int wmafe_dma_configure(struct wmafe_dma *dma)
{
	/* An engine with a stream input, such as AXI-DMAC, has nothing to set. */
	if (!dma->chan->device->device_config)
		return 0;

	return dmaengine_slave_config(dma->chan, &dma->config);
}

/*
 * Streaming memory is cached, and so far faster to read. But it cannot come
 * from a CMA area in high memory, where 32-bit ARM boards with 1 GiB have it.
 */
int wmafe_memory_alloc(struct wmafe_memory *memory, const struct wmafe_dma *dma, u32 size)
{
	struct device *dma_dev = dmaengine_get_dma_device(dma->chan);

	*memory = (struct wmafe_memory) { .dma_dev = dma_dev, .size = size };

	memory->cpu = dma_alloc_noncoherent(dma_dev, size, &memory->bus, DMA_FROM_DEVICE,
					    GFP_KERNEL | __GFP_NOWARN);
	if (memory->cpu) {
		wmafe_memory_sync(memory, 0, size, false);
		return 0;
	}

	memory->cpu = dma_alloc_coherent(dma_dev, size, &memory->bus, GFP_KERNEL | __GFP_NOWARN);
	if (!memory->cpu) {
		dev_err_ratelimited(dma->dev,
				    "no memory for a ring of %u bytes: enlarge CMA, or lower the buffer length or the rate\n",
				    size);
		return -ENOMEM;
	}

	memory->coherent = true;
	dev_notice_once(dma->dev,
			"the ring is in uncached memory, which is slow: place CMA in low memory\n");

	return 0;
}

void wmafe_memory_free(struct wmafe_memory *memory)
{
	if (memory->coherent)
		dma_free_coherent(memory->dma_dev, memory->size, memory->cpu, memory->bus);
	else
		dma_free_noncoherent(memory->dma_dev, memory->size, memory->cpu, memory->bus,
				     DMA_FROM_DEVICE);
}

/* The range may wrap around the end. */
void wmafe_memory_sync(const struct wmafe_memory *memory, u32 offset, u32 len, bool for_cpu)
{
	if (memory->coherent)
		return;

	for (u32 part; len; len -= part, offset = 0) {
		part = min(len, memory->size - offset);
		if (for_cpu)
			dma_sync_single_range_for_cpu(memory->dma_dev, memory->bus, offset, part,
						      DMA_FROM_DEVICE);
		else
			dma_sync_single_range_for_device(memory->dma_dev, memory->bus, offset, part,
							 DMA_FROM_DEVICE);
	}
}
