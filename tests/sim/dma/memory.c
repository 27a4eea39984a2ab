// SPDX-License-Identifier: GPL-2.0
/*
 * The engine's DMA mapping operations. They show it where the client's buffers
 * are, and give it the caches that QEMU lacks: where the profile is not
 * coherent, the engine writes to a shadow, which a sync copies to the CPU's view.
 */

#include <linux/dma-map-ops.h>
#include <linux/mm.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/version.h>

#include "../sim.h"

struct sim_buffer {
	struct rb_node node;
	dma_addr_t address;
	size_t bytes;
	struct page *page;
	u8 *shadow;
};

/* A plain device that allocates for the engines, so that CMA and its limits apply */
static struct platform_device *allocator;

static struct sim_buffer *to_buffer(const struct rb_node *node)
{
	return rb_entry_safe(node, struct sim_buffer, node);
}

static int compare_address(const void *key, const struct rb_node *node)
{
	const struct sim_buffer *buffer = to_buffer(node);
	dma_addr_t address = *(const dma_addr_t *)key;

	if (address < buffer->address)
		return -1;

	return address - buffer->address >= buffer->bytes;
}

static bool is_lower(struct rb_node *a, const struct rb_node *b)
{
	return to_buffer(a)->address < to_buffer(b)->address;
}

static struct sim_buffer *find_buffer(struct sim *sim, dma_addr_t address, size_t bytes)
{
	struct rb_node *node = rb_find(&address, &sim->dma.buffers, compare_address);
	struct sim_buffer *buffer = to_buffer(node);

	return buffer && bytes <= buffer->bytes - (address - buffer->address) ? buffer : NULL;
}

/* Where the engine writes this range, or NULL if it is not within one buffer */
u8 *sim_memory_find(struct sim *sim, dma_addr_t address, size_t bytes)
{
	struct sim_buffer *buffer = find_buffer(sim, address, bytes);

	if (!buffer)
		return NULL;

	return (buffer->shadow ?: (u8 *)page_address(buffer->page)) + (address - buffer->address);
}

static void buffer_free(struct sim_buffer *buffer)
{
	if (buffer->page)
		dma_free_pages(&allocator->dev, buffer->bytes, buffer->page, buffer->address,
			       DMA_TO_DEVICE);
	kvfree(buffer->shadow);
	kfree(buffer);
}

static struct page *allocate(struct sim *sim, size_t bytes, dma_addr_t *address, gfp_t gfp,
			     bool stale)
{
	struct sim_buffer *buffer;

	if (sim_fail(sim, SIM_FAIL_DMA_ALLOC))
		return NULL;

	buffer = kzalloc(sizeof(*buffer), gfp);
	if (!buffer)
		return NULL;

	/* In any other direction, DMA debugging would see two mappings of one page. */
	buffer->bytes = bytes;
	buffer->page = dma_alloc_pages(&allocator->dev, bytes, &buffer->address, DMA_TO_DEVICE,
				       gfp);
	if (buffer->page && stale)
		buffer->shadow = kvzalloc(bytes, gfp);
	if (!buffer->page || (stale && !buffer->shadow)) {
		buffer_free(buffer);
		return NULL;
	}

	guard(spinlock_irqsave)(&sim->lock);
	rb_add(&buffer->node, &sim->dma.buffers, is_lower);
	sim->dma.buffer_count++;
	*address = buffer->address;

	return buffer->page;
}

static void release(struct sim *sim, size_t bytes, dma_addr_t address)
{
	struct sim_buffer *buffer;

	scoped_guard(spinlock_irqsave, &sim->lock) {
		buffer = find_buffer(sim, address, bytes);
		if (!buffer || buffer->bytes != bytes) {
			sim_violation(sim, "dma: the %zu bytes freed are not a buffer", bytes);
			return;
		}
		if (sim->dma.lingering || sim_dma_targets(sim, address, bytes))
			sim_violation(sim, "dma: a buffer was freed under a transfer");
		rb_erase(&buffer->node, &sim->dma.buffers);
		sim->dma.buffer_count--;
	}
	buffer_free(buffer);
}

static struct page *memory_alloc_pages(struct device *dev, size_t bytes, dma_addr_t *address,
				       enum dma_data_direction direction, gfp_t gfp)
{
	struct sim *sim = dev_get_drvdata(dev);

	return allocate(sim, bytes, address, gfp, !sim->dma.profile.ideal);
}

static void memory_free_pages(struct device *dev, size_t bytes, struct page *page,
			      dma_addr_t address, enum dma_data_direction direction)
{
	release(dev_get_drvdata(dev), bytes, address);
}

static void *memory_alloc(struct device *dev, size_t bytes, dma_addr_t *address, gfp_t gfp,
			  unsigned long attrs)
{
	struct page *page = allocate(dev_get_drvdata(dev), bytes, address, gfp, false);

	return page ? page_address(page) : NULL;
}

static void memory_free(struct device *dev, size_t bytes, void *cpu, dma_addr_t address,
			unsigned long attrs)
{
	release(dev_get_drvdata(dev), bytes, address);
}

/* The engine reaches only what was allocated for it. */
static dma_addr_t memory_map_page(struct device *dev, struct page *page, unsigned long offset,
				  size_t bytes, enum dma_data_direction direction,
				  unsigned long attrs)
{
	return DMA_MAPPING_ERROR;
}

static int memory_map_sg(struct device *dev, struct scatterlist *list, int entries,
			 enum dma_data_direction direction, unsigned long attrs)
{
	return -EINVAL;
}

static struct sim_buffer *find_synced(struct sim *sim, dma_addr_t address, size_t bytes)
{
	struct sim_buffer *buffer = find_buffer(sim, address, bytes);

	if (!buffer)
		sim_violation(sim, "dma: a sync of %zu bytes is outside any buffer", bytes);

	return buffer;
}

static void jump_once(struct sim *sim, s64 *bytes, bool stall)
{
	if (*bytes != SIM_OFF)
		sim_stream_jump(sim, *bytes, stall);
	*bytes = SIM_OFF;
}

static void memory_sync_for_cpu(struct device *dev, dma_addr_t address, size_t bytes,
				enum dma_data_direction direction)
{
	struct sim *sim = dev_get_drvdata(dev);
	struct sim_buffer *buffer;
	size_t offset;

	scoped_guard(spinlock_irqsave, &sim->lock) {
		sim->dma.syncs++;
		jump_once(sim, &sim->knobs.advance_in_sync, false);
		jump_once(sim, &sim->knobs.stall_in_sync, true);
		buffer = find_synced(sim, address, bytes);
	}
	if (!buffer || !buffer->shadow)
		return;

	/* Without the lock: a real engine does not wait for the CPU either. */
	offset = address - buffer->address;
	memcpy(page_address(buffer->page) + offset, buffer->shadow + offset, bytes);
}

static void memory_sync_for_device(struct device *dev, dma_addr_t address, size_t bytes,
				   enum dma_data_direction direction)
{
	struct sim *sim = dev_get_drvdata(dev);

	guard(spinlock_irqsave)(&sim->lock);
	find_synced(sim, address, bytes);
}

static const struct dma_map_ops memory_ops = {
	.alloc = memory_alloc,
	.free = memory_free,
#if LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL < 10
	.alloc_pages = memory_alloc_pages,
#else
	.alloc_pages_op = memory_alloc_pages,
#endif
	.free_pages = memory_free_pages,
	.map_page = memory_map_page,
	.map_sg = memory_map_sg,
	.sync_single_for_cpu = memory_sync_for_cpu,
	.sync_single_for_device = memory_sync_for_device,
};

/* A client may still hold pages, which it will now free straight to the kernel. */
static void memory_detach(void *data)
{
	struct sim_buffer *buffer, *next;
	struct sim *sim = data;

	set_dma_ops(sim->dma.dev, NULL);
	rbtree_postorder_for_each_entry_safe(buffer, next, &sim->dma.buffers, node) {
		buffer->page = NULL;
		buffer_free(buffer);
	}
}

int sim_memory_attach(struct sim *sim)
{
	int ret;

	set_dma_ops(sim->dma.dev, &memory_ops);
	ret = devm_add_action_or_reset(sim->dev, memory_detach, sim);
	if (ret)
		return ret;

	if (get_dma_ops(sim->dma.dev) != &memory_ops)
		return dev_err_probe(sim->dev, -ENODEV, "this kernel has no dma_map_ops\n");

	/* This also has the DMA API look again at whether syncs can be skipped. */
	return dma_coerce_mask_and_coherent(sim->dma.dev, DMA_BIT_MASK(32));
}

int sim_memory_init(void)
{
	const struct platform_device_info info = {
		.name = "wmafe-sim-memory",
		.id = PLATFORM_DEVID_NONE,
		.dma_mask = DMA_BIT_MASK(32),
	};

	allocator = platform_device_register_full(&info);

	return PTR_ERR_OR_ZERO(allocator);
}

void sim_memory_exit(void)
{
	platform_device_unregister(allocator);
}
