// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What passes before a sensor: a white strip, then a page, then the lid. */
#pragma once

#include <vector>

#include "signal.hpp"

struct Scene {
	/* Reads a binary PPM as sRGB. Throws if it is none. */
	void load(const std::string &path);
	/* Row 0 is the first of the strip, which also lies before it. */
	double reflectance(unsigned colour, unsigned x, long row) const;

	long strip_rows = 0;
	unsigned width = 0, height = 0;
	/* Linear, as RGB triples */
	std::vector<float> page;
	/* 1 gives each sensor's nominal white in its nominal exposure. */
	double light = 1;
	bool lamp_on = true;
};
