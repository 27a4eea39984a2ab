// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A chip's serial interface and registers, and what they mean for its pixels. */
#pragma once

#include "parts.hpp"

/* "word" is 16-bit or 10-bit, and "bytes" is 8+8 or 8+2. */
enum class Format { word, bytes, high_byte, nibbles };

/* The registers' meaning, in the same terms for every part */
struct Mode {
	bool awake, outputs_on;
	bool normal_timing, cds, two_to_one, auto_cycle;
	bool detect_edge, rising_edge;
	unsigned vdel, del, cdsref;
	unsigned channels;
	Format format;
	/* The least and the most of tPD */
	Time output_hold, output_delay;
};

/* One conversion of a pixel: the pin that it takes, and whose gain and offset it gets */
struct Route {
	unsigned input, bank;
};

class Registers {
public:
	Registers(const Part &part, Breaches &breaches);

	/* The control pins, which are not timed */
	void serial(bool sck, bool sdi, bool sen);
	bool sdo() const { return reply & 0x80; }

	void write(unsigned address, uint8_t value);
	void next_colour() { cycle = (cycle + 1) % COLOURS; }

	const Mode &mode() const { return decoded; }
	Route route(unsigned channel) const;
	/* What a single-ended input is measured from */
	double reference_v() const;
	/* The code in the top bits; a 10-bit one has ORNG in bit 0. @noise is in deviations. */
	uint16_t convert(unsigned bank, double volts, double noise) const;

private:
	unsigned field(unsigned address, unsigned low_bit, unsigned bits = 1) const
	{
		return value[address] >> low_bit & ((1 << bits) - 1);
	}

	bool is(Family family) const { return part.family == family; }
	bool line_by_line() const { return !is(Family::wm8144) && field(6, 0); }
	void reset();
	void decode();
	Format decode_format() const;
	double gain(unsigned bank) const;
	uint16_t convert_wm8144(unsigned bank, double volts, double noise) const;

	const Part &part;
	Breaches &breaches;
	std::array<uint8_t, 64> value;
	Mode decoded;
	unsigned cycle = 0;
	Pin sck, sen;
	unsigned shifted = 0;
	uint8_t reply = 0;
};
