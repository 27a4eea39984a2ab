// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Line sensors at their pins. Each checks its clocks, gathers light for as long as they say,
 * and shifts the charge out as video. The scene moves one row for each line, or for each turn
 * of the LEDs. Where no source gives a figure, its comment calls it assumed.
 */
#pragma once

#include "scene.hpp"

/* The elements of a line, counted from 0 in the order in which they leave */
struct Geometry {
	unsigned first_active, active, elements;
};

class Sensor {
public:
	enum class Kind { tcd1304, three_row_ccd, contact };

	virtual ~Sensor() = default;

	/* Call whenever a pin changes. Each sensor's Pins gives the bits. */
	virtual void drive(Time now, unsigned pins) = 0;
	/* The clocks stop for long: the wells fill, and the scene goes back to its start. */
	virtual void rest();
	/* Gives the photosites uneven response and dark levels, and the light a fall-off. */
	void add_flaws();

	const Kind kind;
	const Geometry geometry;
	/* The signal of a white strip in @nominal_exposure, and the most that a well holds */
	double white_v, saturation_v;
	Time nominal_exposure;
	double dark_v;
	/* Lines after a rest() before the scene starts to move */
	unsigned still_lines = 0;
	/* In place of light, each element gives its number, counted on from row to row. */
	bool counts = false;

	Video video;
	Breaches breaches;
	/* Since the last rest() */
	long lines = 0;

protected:
	Sensor(Kind kind, const Scene &scene, Geometry geometry, double white_v,
	       double saturation_v, Time nominal_exposure, double dark_v);

	/* What @element gathers of one colour in @exposure, before saturation */
	double charge_v(unsigned colour, unsigned element, long row, Time exposure) const;
	/* How far from the dark level a well that gathered @volts moves output @colour */
	double signal_v(unsigned colour, unsigned element, double volts) const;

	/* Puts the next element of @row on the outputs. */
	void put_out(Time now, Time settling, long row, Volts volts);

	const Scene &scene;
	/* The next element to leave */
	unsigned element;

private:
	struct Photosite {
		float response = 1, dark_v = 0;
	};

	std::vector<std::array<Photosite, COLOURS>> sites;
};

/* Toshiba's TCD1304. It sees green, and its one output goes to every input. */
class Tcd1304 : public Sensor {
public:
	enum Pins { CLOCK = 1, SH = 2, ICG = 4 };

	explicit Tcd1304(const Scene &scene);
	void drive(Time now, unsigned pins) override;
	void rest() override;

private:
	void check(Time now);
	void shift(Time now);

	Pin clock, sh, icg;
	Time exposure = 0, sh_period = 0;
	unsigned clocks = 0;
};

/* A CCD like NEC's uPD8861: three rows, two phases, and a reset level before each pixel. */
class ThreeRowCcd : public Sensor {
public:
	enum Pins { PHASE1 = 1, PHASE2 = 2, RESET = 4, TRANSFER = 8 };
	static constexpr unsigned ROW_GAP = 8;

	ThreeRowCcd(const Scene &scene, unsigned active = 5400);
	void drive(Time now, unsigned pins) override;
	void rest() override;

	/* RMS, of the reset level; only CDS removes it. */
	double reset_noise_v = 0.02;

private:
	void check(Time now);

	Pin phase1, phase2, reset, transfer;
	Time transferred = LONG_AGO, exposure = 0;
	Volts output = {};
	Random random{ 2 };
};

/* A contact sensor like the Canon MX340's. A line carries the light of the line before. */
class ContactSensor : public Sensor {
public:
	enum Pins { CLOCK = 1, START = 2, RED = 4, GREEN = 8, BLUE = 16 };

	ContactSensor(const Scene &scene, Geometry geometry);
	void drive(Time now, unsigned pins) override;
	void rest() override;

private:
	void check(Time now);
	void begin_line(Time now);

	Pin clock, start;
	std::array<Pin, COLOURS> led;
	/* For how long each LED has been on in this line, and was in the one before */
	std::array<Time, COLOURS> lit = {}, exposure = {};
	unsigned start_clocks = 0, colours_in_row = 0;
	long row = 0;
};
