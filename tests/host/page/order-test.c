// SPDX-License-Identifier: GPL-2.0
/* Shading, the tracking of black, and putting pixels and lines in order. */

#include <math.h>

#include "rig.h"

/* Two steps of a 16-bit page. */
#define EXACT (2.0 / 65535)

static double scene_waves(unsigned int x, double y, unsigned int colour)
{
	return 0.2 + 0.3 * scene_confetti(x, 0, colour) + 0.2 * sin(y * M_PI / 8 + x + colour);
}

/* Grey glass in a white frame. */
static double scene_framed(unsigned int x, double y, unsigned int colour)
{
	(void)x;
	(void)colour;

	return y < 0 || y > 9 ? 1 : 0.25;
}

static double scene_ramp(unsigned int x, double y, unsigned int colour)
{
	(void)y;

	return colour == 1 ? 0.01 : colour == 2 && x >= 150 ? 2 : x / 199.0;
}

static int wander(unsigned int line, unsigned int colour)
{
	return 1500 * sin(line * 1.3 + colour);
}

static int sink(unsigned int line, unsigned int colour)
{
	return colour == 0 && line >= 15 ? -4000 : colour == 1 ? 480 : 0;
}

/* Any mixture of the layouts and a wandering black, in any crop and colours. */
static void any_sensor(struct rig *rig, int fractions)
{
	unsigned int segments = between(1, 4), width = segments * between(1, 30);
	struct span *crop = &rig->request.crop;

	rig_init(rig, width, between(5, 24));
	rig->calibration.segments = segments;
	rig->calibration.row_gap = between(-4 * fractions, 4 * fractions) / (double)fractions;
	rig->calibration.stagger = between(-3, 3);
	rig->calibration.mirror = between(0, 1);
	if (between(0, 1)) {
		rig->calibration.shielded = (struct span) { 1, RIG_SHIELDED };
		rig->drift = wander;
	}
	if (!between(0, 2))
		rig->request.channels = (struct channels) { between(0, 2), 1 };
	crop->count = between(0, 1) ? width : (unsigned int)between(1, width);
	crop->first = RIG_FIRST + between(0, width - crop->count);
}

static double worst_of_mixtures(int fractions)
{
	double worst = 0;

	for (int round = 0; round < 80; round++) {
		struct rig rig;

		any_sensor(&rig, fractions);
		if (fractions > 1)
			rig.scene = scene_waves;
		if (rig_render(&rig) || rig.rows != rig.request.lines)
			worst = INFINITY;
		else
			worst = fmax(worst, rig_error(&rig, rig.request.crop.first - RIG_FIRST, 0,
						      fractions > 1 ? 2 : 0));
		rig_free(&rig);
	}

	return worst;
}

static void test_edges(void)
{
	struct rig rig;

	rig_init(&rig, 8, 10);
	rig.calibration.row_gap = 1.3;
	rig.scene = scene_framed;
	rig_render(&rig);
	check_within("what lies beyond the glass does not tint its first and last rows",
		     rig_error(&rig, 0, 0, 0), 0, EXACT);

	rig.request.lines = 1;
	check("a glass of one line has its row", !rig_render(&rig) && rig.rows == 1);

	rig.request.lines = 0;
	rig.calibration.row_gap = 2;
	rig.calibration.stagger = 1;
	rig.stop_after = 12;
	rig_render(&rig);
	check("a page of unknown length lacks only the lines of its gaps",
	      rig.size.gap_lines == 5 && rig.rows == 7 && !rig.size.height);
	rig_free(&rig);
}

static void test_dead_pixels(void)
{
	struct rig rig;

	/* Arrival 3 is photosite 5, and so column 2. Arrival 7 is column 0. */
	rig_init(&rig, 8, 4);
	rig.calibration.segments = 2;
	rig.calibration.mirror = true;
	rig.calibration.stagger = 2;
	rig.calibration.shading[3 * COLOURS + 1].white = 0;
	rig.calibration.shading[7 * COLOURS].white = 0;
	rig_render(&rig);
	check_within("a dead pixel takes the value of its neighbour on the page",
		     fabs(rig_sample(&rig, 2, 1, 1) - scene_confetti(1, 1, 1)) +
		     fabs(rig_sample(&rig, 0, 1, 0) - scene_confetti(1, 1, 0)), 0, 2 * EXACT);
	rig_free(&rig);
}

static void test_black(void)
{
	struct rig rig;

	rig_init(&rig, 40, 20);
	rig.drift = wander;
	rig_render(&rig);
	check_within("without shielded pixels, a wandering black shows", rig_error(&rig, 0, 0, 0),
		     0.02, 1);

	rig.calibration.shielded = (struct span) { 0, RIG_SHIELDED };
	rig.calibration.bits = 8;
	rig_render(&rig);
	check_within("with them it goes, from 8-bit samples too", rig_error(&rig, 0, 0, 0), 0,
		     256.0 / 36000);
	rig_free(&rig);
}

static void test_statistics(void)
{
	const struct channel_statistics *red, *green, *blue;
	struct rig rig;

	rig_init(&rig, 200, 20);
	red = &rig.statistics.channel[0];
	green = red + 1;
	blue = red + 2;
	rig.scene = scene_ramp;
	rig_render(&rig);
	check_within("statistics give the darkest light", red->darkest, 0.004, 0.012);
	check_within("and the brightest", red->brightest, 0.988, 0.996);
	check_within("which shows a dark channel", green->brightest, 0.008, 0.012);
	check_within("and the share that is clipped", blue->at_ceiling, 0.25, 0.25);
	check("a sound channel has none", !red->at_floor && !red->at_ceiling && !red->black_shift);

	rig.calibration.shielded = (struct span) { 0, RIG_SHIELDED };
	rig.drift = sink;
	rig_render(&rig);
	check_within("they give how far black has moved", green->black_shift, 0.0098, 0.0104);
	check_within("and the lines in which it was lost", red->black_lost, 0.25, 0.25);
	check("in which pixels lay on the floor", red->at_floor > 0 && !green->black_lost);
	rig_free(&rig);
}

void test_order(void)
{
	check_within("any mixture of gap, stagger, segments, mirror and drift is undone exactly",
		     worst_of_mixtures(1), 0, EXACT);
	/* Straight lines between the samples would be out by 0.004. */
	check_within("and closely, if the gap has a fraction", worst_of_mixtures(10), 0, 0.0003);
	test_edges();
	test_dead_pixels();
	test_black();
	test_statistics();
}
