// SPDX-License-Identifier: GPL-2.0 OR MIT

#include "sensors.hpp"

constexpr unsigned GREEN_LIGHT = 1;

Sensor::Sensor(Kind kind, const Scene &scene, Geometry geometry, double white_v,
	       double saturation_v, Time nominal_exposure, double dark_v) :
	kind(kind), geometry(geometry), white_v(white_v), saturation_v(saturation_v),
	nominal_exposure(nominal_exposure), dark_v(dark_v), scene(scene),
	element(geometry.elements), sites(geometry.elements)
{
}

void Sensor::rest()
{
	lines = 0;
	element = geometry.elements;
}

void Sensor::add_flaws()
{
	static const double balance[COLOURS] = { 0.88, 1, 0.73 };
	Random random(3);

	for (unsigned x = 0; x < sites.size(); x++) {
		double from_middle = 2.0 * x / sites.size() - 1;

		for (unsigned colour = 0; colour < COLOURS; colour++) {
			sites[x][colour].response = balance[colour] * (1 + random.within(0.1)) *
						    (1 - 0.3 * from_middle * from_middle);
			sites[x][colour].dark_v = random.within(0.002);
		}
	}
}

double Sensor::charge_v(unsigned colour, unsigned at, long row, Time exposure) const
{
	unsigned x = at - geometry.first_active;

	if (x >= geometry.active)
		return 0;
	return white_v * sites[at][colour].response * scene.light * exposure / nominal_exposure *
	       scene.reflectance(colour, x, row);
}

double Sensor::signal_v(unsigned colour, unsigned at, double volts) const
{
	return at < sites.size() ? std::min(volts, saturation_v) + sites[at][colour].dark_v : 0;
}

void Sensor::put_out(Time now, Time settling, long row, Volts volts)
{
	if (counts)
		volts.fill(row * geometry.elements + element);
	video.move(now, settling, volts);
	element += element < geometry.elements;
}

Tcd1304::Tcd1304(const Scene &scene) :
	Sensor(Kind::tcd1304, scene, { 32, 3648, 3694 }, 0.45, 0.6, us(4000), 2.5)
{
	icg.high = true;
}

void Tcd1304::rest()
{
	Sensor::rest();
	clock.rose = sh.rose = sh.fell = LONG_AGO;
	sh_period = 0;
}

void Tcd1304::check(Time now)
{
	if (clock.rises && clock.rose_before != LONG_AGO) {
		breaches.at_least(clock.period(), ns(250), "the master clock's period");
		breaches.at_most(clock.period(), ns(1250), "the master clock's period");
	}
	if (sh.rises && !icg.high) {
		breaches.at_least(now - icg.fell, ns(100), "ICG falling to SH rising");
		breaches.at_most(now - icg.fell, ns(1000), "ICG falling to SH rising");
	}
	if (sh.rises && sh.rose_before != LONG_AGO) {
		breaches.at_least(sh.period(), us(10), "SH's period");
		breaches.require(!sh_period || sh.period() == sh_period, "SH's period varies");
		sh_period = sh.period();
	}
	if (sh.falls)
		breaches.at_least(now - sh.rose, us(1), "SH's pulse");
	if (icg.falls)
		breaches.require(element >= geometry.elements, "ICG cuts a line short");
	if (icg.rises && sh.rose > icg.fell) {
		breaches.at_least(sh.high ? 0 : now - sh.fell, us(1), "SH falling to ICG rising");
		breaches.require(clock.high && !clock.rises, "ICG rises outside the clock's high");
	}
}

void Tcd1304::shift(Time now)
{
	/* Assumed */
	constexpr Time SETTLING = ns(150);
	long row = lines - 1 - still_lines;
	double charge = charge_v(GREEN_LIGHT, element, row, exposure);
	double volts = dark_v - signal_v(GREEN_LIGHT, element, charge);

	put_out(now, SETTLING, row, { volts, volts, volts });
}

/* SH empties the wells: into the shift register while ICG is low, and otherwise away. */
void Tcd1304::drive(Time now, unsigned pins)
{
	Time emptied = sh.fell;

	clock.drive(now, pins & CLOCK);
	sh.drive(now, pins & SH);
	icg.drive(now, pins & ICG);
	check(now);

	if (sh.falls && !icg.high)
		exposure = scene.lamp_on ? now - emptied : 0;
	if (icg.falls)
		video.leave(now);
	if (icg.rises && sh.rose > icg.fell) {
		lines++;
		element = clocks = 0;
		shift(now);
	} else if (clock.rises && icg.high && ++clocks % 4 == 0) {
		shift(now);
	}
}

ThreeRowCcd::ThreeRowCcd(const Scene &scene, unsigned active) :
	Sensor(Kind::three_row_ccd, scene, { 64, active, 64 + active + 3 }, 1.2, 2, us(2000), 2.8)
{
}

void ThreeRowCcd::rest()
{
	Sensor::rest();
	transferred = LONG_AGO;
}

/* Only the 6 MHz is the uPD8861's own. The other figures are assumed, as usual for its kind. */
void ThreeRowCcd::check(Time now)
{
	if (phase1.changes() || phase2.changes()) {
		breaches.require(phase1.high != phase2.high || !lines,
				 "the phases are not opposite");
		breaches.at_least(transfer.high ? 0 : now - transfer.fell, ns(900),
				  "the transfer gate to the first shift");
	}
	if (phase1.rises) {
		breaches.at_least(phase1.period(), ns(166.6), "the pixel period");
		breaches.at_least(now - phase1.fell, ns(50), "a phase's pulse");
	}
	if (phase1.falls)
		breaches.at_least(now - phase1.rose, ns(50), "a phase's pulse");
	if (reset.falls)
		breaches.at_least(now - reset.rose, ns(20), "the reset pulse");
	if (transfer.rises) {
		breaches.at_least(phase1.high ? now - phase1.rose : 0, ns(900),
				  "phase 1 rising to the transfer gate");
		breaches.require(element >= geometry.elements,
				 "the transfer gate cuts a line short");
	}
	if (transfer.falls)
		breaches.at_least(now - transfer.rose, us(3), "the transfer gate's pulse");
}

/* Each fall of phase 1 adds an element's charge to the output, until a reset clears it. */
void ThreeRowCcd::drive(Time now, unsigned pins)
{
	/* Assumed */
	constexpr Time RESET_SETTLING = ns(15), VIDEO_SETTLING = ns(25);

	phase1.drive(now, pins & PHASE1);
	phase2.drive(now, pins & PHASE2);
	reset.drive(now, pins & RESET);
	transfer.drive(now, pins & TRANSFER);
	check(now);

	if (transfer.falls) {
		exposure = scene.lamp_on ? now - transferred : 0;
		transferred = now;
		element = 0;
		lines++;
	}
	if (reset.rises)
		video.leave(now);
	if (reset.falls) {
		for (double &volts : output)
			volts = dark_v + reset_noise_v * random.normal();
		video.move(now, RESET_SETTLING, output);
	}
	if (!phase1.falls)
		return;

	long row = lines - 1 - still_lines;

	for (unsigned colour = 0; colour < COLOURS; colour++)
		output[colour] -=
			signal_v(colour, element,
				 charge_v(colour, element, row - colour * ROW_GAP, exposure));
	put_out(now, reset.high ? NEVER : VIDEO_SETTLING, row, output);
}

ContactSensor::ContactSensor(const Scene &scene, Geometry geometry) :
	Sensor(Kind::contact, scene, geometry, 1.2, 2, us(1000), 1.1)
{
	rest();
}

void ContactSensor::rest()
{
	Sensor::rest();
	/* Dark current and stray light fill the wells. */
	lit.fill(-LONG_AGO);
	colours_in_row = 0;
	row = 0;
}

/* The start pulse is read as the clock falls. Its set-up and hold times are assumed. */
void ContactSensor::check(Time now)
{
	if (clock.rises) {
		breaches.at_least(clock.period(), ns(250), "the clock's period");
		breaches.at_least(now - clock.fell, ns(60), "the clock's pulse");
	}
	if (clock.falls) {
		breaches.at_least(now - clock.rose, ns(60), "the clock's pulse");
		breaches.at_least(now - start.changed(), ns(20), "the start pulse's set-up");
	}
	if (start.changes())
		breaches.at_least(now - clock.fell, ns(20), "the start pulse's hold");
	if (start.falls)
		breaches.require(start_clocks == 1 || start_clocks == 2,
				 "the start pulse is not 1 or 2 clocks");
}

void ContactSensor::begin_line(Time now)
{
	unsigned colours = 0;

	breaches.require(element >= geometry.elements, "the start pulse cuts a line short");
	for (unsigned colour = 0; colour < COLOURS; colour++) {
		exposure[colour] = lit[colour] + (led[colour].high ? now - led[colour].rose : 0);
		/* If it is on, its fall will add all its pulse. */
		lit[colour] = led[colour].high ? led[colour].rose - now : 0;
		colours |= (exposure[colour] > 0) << colour;
	}

	if (++lines <= still_lines)
		colours = 0;
	if (colours & colours_in_row) {
		row++;
		colours_in_row = 0;
	}
	colours_in_row |= colours;
	element = 0;
}

void ContactSensor::drive(Time now, unsigned pins)
{
	/* Assumed */
	constexpr Time SETTLING = ns(120);

	clock.drive(now, pins & CLOCK);
	start.drive(now, pins & START);
	for (unsigned colour = 0; colour < COLOURS; colour++) {
		led[colour].drive(now, pins & RED << colour);
		if (led[colour].falls)
			lit[colour] += now - led[colour].rose;
	}
	check(now);

	if (start.rises)
		start_clocks = 0;
	if (clock.falls && start.high && !start_clocks++)
		begin_line(now);
	if (!clock.rises)
		return;

	double charge = 0;

	for (unsigned colour = 0; colour < COLOURS; colour++)
		charge += charge_v(colour, element, row, exposure[colour]);

	double volts = dark_v + signal_v(0, element, charge);

	put_out(now, SETTLING, row, { volts, volts, volts });
}
