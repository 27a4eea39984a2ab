// SPDX-License-Identifier: GPL-2.0
/* A dmaengine provider with one channel, which empties the capture port. */

#include <linux/dma-mapping.h>
#include <linux/minmax.h>
#include <linux/of_dma.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "sim.h"

static struct sim *to_sim(struct dma_chan *chan)
{
	return container_of(chan, struct sim, dma.chan);
}

static unsigned int word_bytes(const struct sim *sim)
{
	const struct sim_dma *dma = &sim->dma;

	if (dma->profile.no_config)
		return __ffs(dma->profile.widths);

	return dma->config.src_addr_width ?: sim->board.port_width ?: 1;
}

/* What the port must hold before the engine moves any of it */
unsigned int sim_dma_request_bytes(const struct sim *sim)
{
	u32 burst_bytes = word_bytes(sim) * (sim->dma.config.src_maxburst ?: 1);

	return min(max(burst_bytes, sim->dma.profile.fifo_bytes), sim->board.fifo_bytes);
}

bool sim_dma_ready(struct sim *sim)
{
	const struct sim_dma_desc *desc = sim_dma_current(&sim->dma);

	if (!desc || sim->dma.failed)
		return false;

	return !sim->dma.profile.handler_paced ||
	       sim->dma.periods_owed * desc->period_bytes < desc->bytes;
}

/* Whether a descriptor that has been issued would write to this range */
bool sim_dma_targets(struct sim *sim, dma_addr_t address, size_t bytes)
{
	struct sim_dma_desc *desc;

	list_for_each_entry(desc, &sim->dma.issued, node)
		for (unsigned int i = 0; i < desc->segment_count; i++)
			if (desc->segments[i].address - address < bytes)
				return true;

	return false;
}

void sim_dma_desc_free(struct sim *sim, struct sim_dma_desc *desc)
{
	list_del(&desc->node);
	kfree(desc);
	sim->dma.descriptors--;
}

static void halt(struct sim *sim)
{
	sim->dma.failed = true;
	sim->dma.failure_owed = true;
	sim_callbacks_kick(sim);
}

static void end_segment(struct sim *sim, struct sim_dma_desc *desc)
{
	struct sim_dma *dma = &sim->dma;

	desc->segment_done_bytes = 0;
	if (desc->period_bytes) {
		desc->done_bytes = 0;
	} else if (++desc->segment == desc->segment_count) {
		if (!dma->recycles)
			dma->chan.completed_cookie = desc->tx.cookie;
		list_move_tail(&desc->node, &dma->completed);
		sim->port.pause_bytes = sim_stream_bytes_in(sim, dma->profile.restart_us);
		sim_callbacks_kick(sim);
	}
}

/* Moves up to @bytes to memory, and returns how many. The engine must be ready. */
size_t sim_dma_write(struct sim *sim, const u8 *data, size_t bytes)
{
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc = sim_dma_current(dma);
	const struct sim_dma_segment *segment = &desc->segments[desc->segment];
	u32 piece_bytes = desc->period_bytes ?: segment->bytes;
	s64 *error_after = &sim->knobs.dma_error;
	u8 *memory;

	bytes = min_t(size_t, bytes, piece_bytes - desc->segment_done_bytes % piece_bytes);
	if (*error_after != SIM_OFF) {
		bytes = clamp_t(s64, *error_after - dma->bytes, 0, bytes);
		bytes = round_down(bytes, word_bytes(sim));
	}

	memory = sim_memory_find(sim, segment->address + desc->segment_done_bytes, bytes);
	if (!memory || !bytes) {
		if (!memory)
			sim_violation(sim, "dma: a transfer is outside any buffer");
		*error_after = SIM_OFF;
		halt(sim);
		return 0;
	}

	memcpy(memory, data, bytes);
	dma->bytes += bytes;
	desc->done_bytes += bytes;
	desc->segment_done_bytes += bytes;

	if (desc->period_bytes && desc->done_bytes % desc->period_bytes == 0) {
		dma->periods_owed++;
		sim_callbacks_kick(sim);
	}
	if (desc->segment_done_bytes == segment->bytes)
		end_segment(sim, desc);

	return bytes;
}

static dma_cookie_t sim_dma_submit(struct dma_async_tx_descriptor *tx)
{
	struct sim_dma_desc *desc = container_of(tx, struct sim_dma_desc, tx);
	struct sim *sim = to_sim(tx->chan);
	int ret = sim_fail(sim, SIM_FAIL_DMA_SUBMIT);
	struct dma_chan *chan = tx->chan;

	guard(spinlock_irqsave)(&sim->lock);

	if (ret) {
		sim_dma_desc_free(sim, desc);
		return ret;
	}

	chan->cookie = chan->cookie == INT_MAX ? DMA_MIN_COOKIE : chan->cookie + 1;
	tx->cookie = chan->cookie;
	list_move_tail(&desc->node, &sim->dma.submitted);

	return tx->cookie;
}

static const char *check_config(const struct sim *sim, enum dma_transfer_direction direction)
{
	const struct sim_dma *dma = &sim->dma;
	const struct sim_board *board = &sim->board;
	u32 width = dma->config.src_addr_width;

	if (direction != DMA_DEV_TO_MEM)
		return "the direction is not from the port";
	/* A port without an address streams into the engine, and needs no setting up. */
	if (dma->profile.no_config || (!board->port_address && !width))
		return NULL;
	if (board->port_address && dma->config.src_addr != board->port_address)
		return "the FIFO's address is wrong";
	if (width > 8 || !(dma->profile.widths & BIT(width)) ||
	    (board->port_width && width != board->port_width))
		return "the FIFO's width is wrong";

	return NULL;
}

static const char *check_segments(struct sim *sim, const struct sim_dma_desc *desc)
{
	for (unsigned int i = 0; i < desc->segment_count; i++) {
		const struct sim_dma_segment *segment = &desc->segments[i];
		u32 piece_bytes = desc->period_bytes ?: segment->bytes;

		if (piece_bytes > sim->dma.profile.segment_bytes)
			return "a segment is too long";
		if (!segment->bytes || segment->bytes % piece_bytes ||
		    !IS_ALIGNED(segment->address | piece_bytes, word_bytes(sim)))
			return "a segment is empty or misaligned";
		if (!sim_memory_find(sim, segment->address, segment->bytes))
			return "a transfer is outside any buffer";
	}

	return NULL;
}

static struct sim_dma_desc *desc_alloc(struct sim *sim, unsigned int segments, unsigned long flags)
{
	struct sim_dma_desc *desc;

	if (!segments || sim_fail(sim, SIM_FAIL_DMA_PREP))
		return NULL;

	desc = kzalloc(struct_size(desc, segments, segments), GFP_NOWAIT | __GFP_NOWARN);
	if (!desc)
		return NULL;

	dma_async_tx_descriptor_init(&desc->tx, &sim->dma.chan);
	desc->tx.flags = flags;
	desc->tx.tx_submit = sim_dma_submit;
	desc->segment_count = segments;

	return desc;
}

static struct dma_async_tx_descriptor *desc_accept(struct sim *sim, struct sim_dma_desc *desc,
						   enum dma_transfer_direction direction)
{
	struct sim_dma *dma = &sim->dma;
	const char *problem;

	guard(spinlock_irqsave)(&sim->lock);

	problem = check_config(sim, direction) ?: check_segments(sim, desc);
	if (problem) {
		sim_violation(sim, "dma: %s", problem);
		kfree(desc);
		return NULL;
	}

	list_add_tail(&desc->node, &dma->prepared);
	dma->descriptors++;
	dma->recycles |= desc->period_bytes && dma->profile.stays_cyclic;
	dma->latest_cyclic = desc->period_bytes;
	dma->latest_bytes = desc->bytes;
	dma->latest_period_bytes = desc->period_bytes ?: desc->bytes;

	return &desc->tx;
}

static struct dma_async_tx_descriptor *
sim_dma_prep_sg(struct dma_chan *chan, struct scatterlist *list, unsigned int entries,
		enum dma_transfer_direction direction, unsigned long flags, void *context)
{
	struct sim_dma_desc *desc = desc_alloc(to_sim(chan), entries, flags);
	struct scatterlist *entry;
	unsigned int i;

	if (!desc)
		return NULL;

	for_each_sg(list, entry, entries, i) {
		desc->segments[i].address = sg_dma_address(entry);
		desc->segments[i].bytes = sg_dma_len(entry);
		desc->bytes += sg_dma_len(entry);
	}

	return desc_accept(to_sim(chan), desc, direction);
}

static struct dma_async_tx_descriptor *
sim_dma_prep_cyclic(struct dma_chan *chan, dma_addr_t address, size_t bytes, size_t period_bytes,
		    enum dma_transfer_direction direction, unsigned long flags)
{
	struct sim_dma_desc *desc = period_bytes ? desc_alloc(to_sim(chan), 1, flags) : NULL;

	if (!desc)
		return NULL;

	desc->segments[0] = (struct sim_dma_segment){ address, bytes };
	desc->bytes = bytes;
	desc->period_bytes = period_bytes;

	return desc_accept(to_sim(chan), desc, direction);
}

static void sim_dma_issue_pending(struct dma_chan *chan)
{
	struct sim *sim = to_sim(chan);

	guard(spinlock_irqsave)(&sim->lock);
	list_splice_tail_init(&sim->dma.submitted, &sim->dma.issued);
	/* Once VSMP has stopped, what the FIFO holds belongs to no capture. */
	if (sim->stream.running)
		sim_port_drain(sim);
}

static u32 residue_of(struct sim *sim, const struct sim_dma_desc *desc)
{
	const struct sim_dma_profile *profile = &sim->dma.profile;
	u32 done = desc->done_bytes, ahead;

	switch (profile->residue) {
	case DMA_RESIDUE_GRANULARITY_BURST:
		if (desc != sim_dma_current(&sim->dma) || !sim->stream.running || sim->dma.failed)
			return desc->bytes - done;
		ahead = min(round_down(sim->port.held_bytes, word_bytes(sim)), profile->fifo_bytes);
		return desc->bytes - min(done + ahead, desc->bytes - word_bytes(sim));
	case DMA_RESIDUE_GRANULARITY_SEGMENT:
		return desc->bytes - desc->handled_bytes;
	default:
		return 0;
	}
}

static struct sim_dma_desc *find_cookie(struct list_head *list, dma_cookie_t cookie)
{
	struct sim_dma_desc *desc;

	list_for_each_entry(desc, list, node)
		if (desc->tx.cookie == cookie)
			return desc;

	return NULL;
}

static enum dma_status sim_dma_tx_status(struct dma_chan *chan, dma_cookie_t cookie,
					 struct dma_tx_state *state)
{
	struct sim *sim = to_sim(chan);
	struct sim_dma_desc *desc = NULL;
	enum dma_status status;

	guard(spinlock_irqsave)(&sim->lock);

	status = dma_async_is_complete(cookie, chan->completed_cookie, chan->cookie);
	if (status != DMA_COMPLETE)
		desc = find_cookie(&sim->dma.issued, cookie) ?:
		       find_cookie(&sim->dma.submitted, cookie);
	dma_set_tx_state(state, chan->completed_cookie, chan->cookie,
			 desc ? residue_of(sim, desc) : 0);

	return desc && sim->dma.failed ? DMA_ERROR : status;
}

static int sim_dma_config(struct dma_chan *chan, struct dma_slave_config *config)
{
	struct sim *sim = to_sim(chan);
	int ret = sim_fail(sim, SIM_FAIL_DMA_CONFIG);

	if (ret)
		return ret;

	guard(spinlock_irqsave)(&sim->lock);
	sim->dma.config = *config;

	return 0;
}

static int sim_dma_terminate_all(struct dma_chan *chan)
{
	struct sim *sim = to_sim(chan);
	struct sim_dma *dma = &sim->dma;
	struct sim_dma_desc *desc, *next;

	guard(spinlock_irqsave)(&sim->lock);

	sim_callbacks_terminate(sim);
	list_splice_init(&dma->submitted, &dma->completed);
	list_splice_init(&dma->issued, &dma->completed);
	list_for_each_entry_safe(desc, next, &dma->completed, node)
		sim_dma_desc_free(sim, desc);
	dma->failed = false;

	return 0;
}

static void sim_dma_synchronize(struct dma_chan *chan)
{
	sim_callbacks_synchronize(to_sim(chan));
}

static int sim_dma_alloc_chan(struct dma_chan *chan)
{
	struct sim *sim = to_sim(chan);

	guard(spinlock_irqsave)(&sim->lock);
	sim->dma.requested = true;
	sim->dma.recycles = false;
	sim->dma.config = (struct dma_slave_config){};

	return 0;
}

static void sim_dma_free_chan(struct dma_chan *chan)
{
	struct sim *sim = to_sim(chan);
	struct sim_dma_desc *desc, *next;

	sim_dma_terminate_all(chan);
	sim_callbacks_synchronize(sim);

	guard(spinlock_irqsave)(&sim->lock);
	/* Terminating spares these, since the client may be about to submit one. */
	list_for_each_entry_safe(desc, next, &sim->dma.prepared, node)
		sim_dma_desc_free(sim, desc);
	sim->dma.requested = false;
}

static struct dma_chan *sim_dma_xlate(struct of_phandle_args *spec, struct of_dma *of_dma)
{
	struct sim *sim = container_of(of_dma->of_dma_data, struct sim, dma.device);
	int ret = sim_fail(sim, SIM_FAIL_DMA_REQUEST);

	if (ret)
		return ERR_PTR(ret);

	return of_dma_xlate_by_chan_id(spec, of_dma) ?: ERR_PTR(-EBUSY);
}

static void describe_device(struct sim *sim)
{
	const struct sim_dma_profile *profile = &sim->dma.profile;
	struct dma_device *device = &sim->dma.device;

	device->dev = sim->dev;
	device->directions = BIT(DMA_DEV_TO_MEM);
	device->src_addr_widths = profile->widths;
	device->max_burst = profile->max_burst;
	device->residue_granularity = profile->residue;
	device->device_alloc_chan_resources = sim_dma_alloc_chan;
	device->device_free_chan_resources = sim_dma_free_chan;
	device->device_prep_slave_sg = sim_dma_prep_sg;
	device->device_issue_pending = sim_dma_issue_pending;
	device->device_tx_status = sim_dma_tx_status;
	device->device_terminate_all = sim_dma_terminate_all;
	if (!profile->no_config)
		device->device_config = sim_dma_config;
	if (!profile->no_synchronize)
		device->device_synchronize = sim_dma_synchronize;

	dma_cap_set(DMA_SLAVE, device->cap_mask);
	dma_cap_set(DMA_PRIVATE, device->cap_mask);
	if (!profile->queue_only) {
		dma_cap_set(DMA_CYCLIC, device->cap_mask);
		device->device_prep_dma_cyclic = sim_dma_prep_cyclic;
	}
	dma_set_max_seg_size(sim->dev, profile->segment_bytes);
}

static void sim_dma_release(void *data)
{
	struct sim *sim = data;

	of_dma_controller_free(sim->dev->of_node);
	/* "dmas" makes no device link, so nothing else would unbind the client first. */
	if (sim->dma.chan.slave)
		device_release_driver(sim->dma.chan.slave);
	sim_callbacks_synchronize(sim);
}

int sim_dma_register(struct sim *sim)
{
	struct sim_dma *dma = &sim->dma;
	int ret;

	INIT_LIST_HEAD(&dma->prepared);
	INIT_LIST_HEAD(&dma->submitted);
	INIT_LIST_HEAD(&dma->issued);
	INIT_LIST_HEAD(&dma->completed);
	sim_callbacks_init(sim);

	ret = sim_dma_profile_read(sim) ?: sim_memory_attach(sim);
	if (ret)
		return ret;

	describe_device(sim);
	dma->chan.device = &dma->device;
	dma->chan.cookie = DMA_MIN_COOKIE;
	dma->chan.completed_cookie = DMA_MIN_COOKIE;
	INIT_LIST_HEAD(&dma->device.channels);
	list_add_tail(&dma->chan.device_node, &dma->device.channels);

	return dmaenginem_async_device_register(&dma->device) ?:
	       of_dma_controller_register(sim->dev->of_node, sim_dma_xlate, &dma->device) ?:
	       devm_add_action_or_reset(sim->dev, sim_dma_release, sim);
}
