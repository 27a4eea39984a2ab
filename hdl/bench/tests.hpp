// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The bench's groups of tests, and what they share. */
#pragma once

#include <stdexcept>

#include "driver.hpp"
#include "verdict.hpp"

constexpr char CCD_PRESET[] = "upd8861", CONTACT_PRESET[] = "contact-rgb";

/* Odd, so that the chip's ramp stirs every bit */
constexpr unsigned RAMP_STEP = 40503;

template <typename... Values> void expect(bool holds, const char *format, Values... values)
{
	if (!holds)
		throw std::runtime_error(text(format, values..., 0));
}

/* The test fails if @body throws. */
void test(const std::string &name, const std::function<void()> &body);

/* A board whose chip gives its ramp, set up for one capture */
struct Rig {
	Rig(const Capture &capture, Random &random, double aclk_hz);

	void await(size_t bytes) { await_bytes(board, capture, program, bytes); }
	/* The first @bytes of the stream are the pixels that the pace names, with no breach. */
	void expect_ramp(size_t bytes);

	const Capture capture;
	Board board;
	wmafe_program program;
};

/* A WM8214 in colour at its top rate */
Capture fastest_colour(unsigned line_pixels);

/* That chip at its top MCLK, behind that preset; the ratio is left to be set. */
Capture on_chip(const char *chip, const char *preset, unsigned channels, bool legacy);

void test_formats(Random &random);
void test_stream(Random &random);
void test_sensors(Random &random);
void test_diagrams();
