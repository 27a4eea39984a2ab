// SPDX-License-Identifier: GPL-2.0
/* The capture port: a FIFO between the pixel bus and the DMA engine. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "sim.h"

static bool dma_takes(struct sim *sim)
{
	return !sim->port.pause_bytes && sim_dma_ready(sim);
}

/* Gives the engine every whole request that the FIFO holds. */
void sim_port_drain(struct sim *sim)
{
	unsigned int request = sim_dma_request_bytes(sim);
	struct sim_port *port = &sim->port;

	while (port->held_bytes >= request && dma_takes(sim)) {
		size_t taken = sim_dma_write(sim, port->fifo, rounddown(port->held_bytes, request));

		port->held_bytes -= taken;
		memmove(port->fifo, port->fifo + taken, port->held_bytes);
	}
}

/* Call when bytes stop coming: the engine then has all the time it needs to restart. */
void sim_port_settle(struct sim *sim)
{
	do {
		sim->port.pause_bytes = 0;
		sim_port_drain(sim);
	} while (sim->port.pause_bytes);
}

static bool is_stopped(const struct sim *sim)
{
	return sim->port.overflowed && !sim->board.drops;
}

static void store(struct sim *sim, const u8 *data, size_t bytes)
{
	struct sim_port *port = &sim->port;
	size_t kept = min_t(size_t, bytes, sim->board.fifo_bytes - port->held_bytes);

	memcpy(port->fifo + port->held_bytes, data, kept);
	port->held_bytes += kept;
	port->dropped_bytes += bytes - kept;
	port->overflowed |= kept < bytes;
	port->pause_bytes -= min_t(size_t, port->pause_bytes, bytes);
}

void sim_port_put(struct sim *sim, const u8 *data, size_t bytes)
{
	unsigned int request = sim_dma_request_bytes(sim);
	struct sim_port *port = &sim->port;

	port->bytes += bytes;

	while (bytes && !is_stopped(sim)) {
		size_t done;

		if (!dma_takes(sim)) {
			done = min_not_zero(bytes, (size_t)port->pause_bytes);
			store(sim, data, done);
		} else if (port->held_bytes || bytes < request) {
			done = min_t(size_t, bytes, request - port->held_bytes % request);
			store(sim, data, done);
		} else {
			/* The bulk passes the FIFO by, to save a copy. */
			done = sim_dma_write(sim, data, rounddown(bytes, request));
		}
		data += done;
		bytes -= done;
		sim_port_drain(sim);
	}

	port->dropped_bytes += bytes;
	if (is_stopped(sim))
		sim_port_settle(sim);
}

/* The time of so many bytes passes, and none is stored. */
void sim_port_idle(struct sim *sim, u32 bytes)
{
	sim->port.pause_bytes -= min(sim->port.pause_bytes, bytes);
	sim_port_drain(sim);
}

/* Adds as many of @bytes zeros as there is room for, uncounted, and returns how many. */
u32 sim_port_pad(struct sim *sim, u32 bytes)
{
	struct sim_port *port = &sim->port;

	bytes = min(bytes, sim->board.fifo_bytes - port->held_bytes);
	memset(port->fifo + port->held_bytes, 0, bytes);
	port->held_bytes += bytes;
	sim_port_settle(sim);

	return bytes;
}

void sim_port_start(struct sim *sim)
{
	const struct sim_layout *layout = &sim->stream.layout;
	size_t left = layout->latency_strobes * layout->strobe_bytes;

	sim->port = (struct sim_port){
		.fifo = sim->port.fifo,
		.packet_bytes = sim->port.packet_bytes,
	};
	sim->dma.bytes = 0;

	while (sim->board.port == SIM_RAW && left) {
		size_t bytes = min_t(size_t, left, SIM_CHUNK_BYTES);

		sim_port_put(sim, sim_junk(sim->stream.captures * 64), bytes);
		left -= bytes;
	}
}

int sim_port_register(struct sim *sim)
{
	sim->port.packet_bytes = sim->board.packet_bytes;
	sim->port.fifo = devm_kmalloc(sim->dev, sim->board.fifo_bytes, GFP_KERNEL);

	return sim->port.fifo ? 0 : -ENOMEM;
}
