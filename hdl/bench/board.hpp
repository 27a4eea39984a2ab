// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The verilated core on a board: ideal DDR cells, a chip and a sensor on its pins, a master on
 * its registers, and a sink on its stream. The two clocks are unrelated.
 */
#pragma once

#include <functional>
#include <memory>

#include "models/chip.hpp"
#include "models/sensors.hpp"

class Vwmafe_port;
class VerilatedContext;

/* The core's outputs during one quarter of MCLK */
struct Levels {
	bool mclk, vsmp, rsmp, line_start, step;
	unsigned sensor, led;
};

struct Wiring {
	double mclk_hz;
	double aclk_hz;
	/* The delay of VSMP alone, under a quarter; and from MCLK out to the bus back in */
	Time vsmp_skew = 0, bus_delay = 0;
};

class Board {
public:
	/* The core's flip-flops and memories power up as @seed has them. */
	Board(const Part &part, Sensor *sensor, const Wiring &wiring, unsigned seed);
	~Board();

	uint32_t read(unsigned address);
	void write(unsigned address, uint32_t value);
	void reset();
	/* Runs to the next edge of either clock. */
	void step();
	void run_for(Time time);
	/* Tells the models that the capture is over. */
	void rest();
	bool irq() const;
	/* All that the models and the stream's monitor object to */
	std::string faults() const;

	Chip chip;
	Sensor *const sensor;
	const Time quarter;
	Time now = 0;
	Levels levels = {};
	/* Called at the start of each quarter */
	std::function<void()> probe;

	/* The sink is ready in this share of cycles, while @stream is under @room bytes. */
	unsigned ready_percent = 100;
	size_t room = SIZE_MAX;
	std::vector<uint8_t> stream;
	/* The size of @stream after each word with TLAST */
	std::vector<size_t> packet_ends;

private:
	void core_edge();
	void axi_edge();
	void drive_models();
	void axi_cycle(const char *waiting_for, unsigned &cycles);

	const Wiring wiring;
	const Time axi_half;
	std::unique_ptr<VerilatedContext> context;
	std::unique_ptr<Vwmafe_port> core;
	Random random;
	Breaches breaches;
	Time next_core_edge = 0, next_axi_edge;
	uint16_t op_first = 0, op_second = 0;
	/* The word that was on offer and not taken, with TLAST above it */
	std::optional<uint64_t> waiting;
};
