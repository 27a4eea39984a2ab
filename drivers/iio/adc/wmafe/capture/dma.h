/* SPDX-License-Identifier: GPL-2.0 */
/* The capture port's DMA channel, and memory for it to fill. */
#ifndef WMAFE_DMA_H
#define WMAFE_DMA_H

#include <linux/dmaengine.h>
#include <linux/types.h>

#include "engine.h"

struct wmafe_dma {
	struct device *dev;
	struct dma_chan *chan;
	struct dma_slave_config config;
	struct wmafe_engine engine;
};

struct wmafe_memory {
	struct device *dma_dev;
	u8 *cpu;
	dma_addr_t bus;
	u32 size;
	bool coherent;
};

int wmafe_dma_init(struct wmafe_dma *dma, struct device *dev, const struct wmafe_board *board);
int wmafe_dma_configure(struct wmafe_dma *dma);

int wmafe_memory_alloc(struct wmafe_memory *memory, const struct wmafe_dma *dma, u32 size);
void wmafe_memory_free(struct wmafe_memory *memory);
void wmafe_memory_sync(const struct wmafe_memory *memory, u32 offset, u32 len, bool for_cpu);

#endif
