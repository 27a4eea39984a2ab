// SPDX-License-Identifier: GPL-2.0
/* The area, and scaling. At 254 dpi a pixel is 0.1 mm. */

#include <math.h>
#include <string.h>

#include "rig.h"

#define DPI 254

/* Cycles in each pixel of the glass. */
static double across, down;

static double scene_grating(unsigned int x, double y, unsigned int colour)
{
	(void)colour;

	return 0.5 + 0.5 * cos(2 * M_PI * (across * x + down * y));
}

static double slope(double x, double y, unsigned int colour)
{
	return 0.1 + 0.002 * x + 0.003 * y + 0.05 * colour;
}

static double scene_slope(unsigned int x, double y, unsigned int colour)
{
	return slope(x, y, colour);
}

/* The swing that is left of a grating at a third of the resolution, as a share of its own. */
static double response(double x_cycles, double y_cycles)
{
	double squares = 0;
	struct rig rig;

	across = x_cycles / 3;
	down = y_cycles / 3;
	rig_init(&rig, 78, 78);
	rig.scene = scene_grating;
	rig.request.channels = (struct channels) { 1, 1 };
	rig.request.sensor_dpi = 600;
	rig.request.x_dpi = 200;
	rig.request.y_dpi = 200;
	rig_render(&rig);
	for (unsigned int i = 0; i < 400; i++)
		squares += pow(rig_sample(&rig, 3 + i % 20, 3 + i / 20, 0) - 0.5, 2);
	rig_free(&rig);

	return sqrt(8 * squares / 400);
}

/* How far, in pixels of the glass, a page of the slope is from where it should be. */
static double misplacement(const struct rig *rig)
{
	const struct page_request *request = &rig->request;
	double x_step = DPI / request->x_dpi, y_step = DPI / request->y_dpi, worst = 0;

	for (unsigned int i = 0; i < rig->size.width * rig->rows * rig->size.channels; i++) {
		unsigned int c = i % rig->size.channels, pixel = i / rig->size.channels;
		unsigned int x = pixel % rig->size.width, y = pixel / rig->size.width;
		double light = slope(10 * request->area.left_mm + (x + 0.5) * x_step - 0.5,
				     10 * request->area.top_mm + (y + 0.5) * y_step - 0.5,
				     request->channels.first + c);

		worst = fmax(worst, fabs(rig_sample(rig, x, y, c) - light) / 0.002);
	}

	return rig->rows ? worst : INFINITY;
}

static void test_geometry(void)
{
	bool sized = true;
	double worst = 0;

	for (int round = 0; round < 16; round++) {
		struct page_request *request;
		struct rig rig;

		rig_init(&rig, 64, between(0, 1) * 64);
		rig.scene = scene_slope;
		rig.calibration.row_gap = between(-20, 20) / 10.0;
		request = &rig.request;
		request->channels = (struct channels) { 0, between(0, 1) ? 1 : COLOURS };
		request->sensor_dpi = DPI;
		request->x_dpi = round % 4 ? between(60, 500) : DPI;
		request->y_dpi = round % 3 ? between(60, 500) : DPI;
		request->area = (struct area) { between(15, 25) / 10.0, 1.8, 2, 2.5 };
		rig_render(&rig);
		worst = fmax(worst, misplacement(&rig));
		sized &= rig.size.width == lround(2 * request->x_dpi / 25.4) &&
			 fabs(rig.size.height - 2.5 * request->y_dpi / 25.4) <= 0.5 &&
			 rig.rows == rig.size.height;
		rig_free(&rig);
	}
	check("an area has its size in mm at any resolution", sized);
	check_within("and its place, in pixels of the sensor", worst, 0, 0.1);
}

static void test_preview(void)
{
	struct rig rig;

	rig_init(&rig, 60, 30);
	rig.scene = scene_slope;
	rig.calibration.row_gap = 6;
	rig.calibration.stagger = 3;
	rig.request.sensor_dpi = DPI;
	rig.request.motion_lpi = DPI / 4.0;
	rig.request.x_dpi = DPI / 2.0;
	rig.request.y_dpi = DPI / 2.0;
	rig.request.area = (struct area) { 1, 2.4, 4, 6 };
	rig_render(&rig);
	check_within("a faster motion shrinks the gaps with it", misplacement(&rig), 0, 0.15);
	check("and the capture ends with the area", rig.rows == 30 && rig.size.capture_lines < 30);
	rig_free(&rig);
}

static void test_unknown_length(void)
{
	uint8_t *known;
	struct rig rig;

	rig_init(&rig, 20, 47);
	rig.request.sensor_dpi = 600;
	rig.request.x_dpi = 250;
	rig.request.y_dpi = 250;
	rig_render(&rig);
	known = rig.page;
	rig.page = NULL;
	rig.request.lines = 0;
	rig.stop_after = 47;
	rig_render(&rig);
	check("a page of unknown length is scaled as if it had been known",
	      rig.rows == 20 && !memcmp(known, rig.page, 20 * rig.size.row_bytes));

	rig.request.area.top_mm = 2.1;
	check("and is empty if it ends above the area", !rig_render(&rig) && !rig.rows);
	free(known);
	rig_free(&rig);
}

/* Whatever is not refused comes out whole, and the sanitizers see every buffer's end. */
static void test_extremes(void)
{
	static const double dpis[] = { 1, 7, 100, 253, DPI, 255, 1016 };
	unsigned int whole = 0, broken = 0;

	for (int round = 0; round < 120; round++) {
		struct rig rig;

		rig_init(&rig, between(1, 50), between(1, 9));
		rig.calibration.row_gap = between(-5, 5) / 2.0;
		rig.request.mode = between(PAGE_COLOUR, PAGE_GREY);
		rig.request.sensor_dpi = DPI;
		rig.request.x_dpi = dpis[between(0, COUNT_OF(dpis) - 1)];
		rig.request.y_dpi = dpis[between(0, COUNT_OF(dpis) - 1)];
		rig.request.area = (struct area) {
			between(0, 99) / 99.0, between(0, 30) / 99.0, between(0, 2), drand48() / 3
		};
		if (!rig_render(&rig))
			*(rig.rows && rig.rows == rig.size.height ? &whole : &broken) += 1;
		rig_free(&rig);
	}
	check("tiny pages come out whole at the extremes of scale", whole > 40 && !broken);
}

void test_scale(void)
{
	struct rig rig;

	check_within("detail that the page can hold is kept", response(0.2, 0.25), 0.97, 1.03);
	check_within("finer detail leaves no alias across", response(0.75, 0), 0, 0.02);
	check_within("or down", response(0, 0.75), 0, 0.02);
	check_within("nor at the page's own pitch", response(1.05, 0), 0, 0.02);

	across = 0.5;
	down = 0;
	rig_init(&rig, 40, 8);
	rig.scene = scene_grating;
	rig.request = (struct page_request) { .lines = 8, .sensor_dpi = 600, .x_dpi = 300 };
	rig_render(&rig);
	check_within("black and white stripes merge to half the light, not half the code",
		     255 * rig_sample(&rig, 10, 4, 0), 187, 188.5);

	rig.scene = scene_confetti;
	rig.request = (struct page_request) {
		.lines = 8, .depth = 16, .linear = true, .sensor_dpi = DPI,
		.area = { 1.32, 0.28, 0, 0 },
	};
	rig_render(&rig);
	check_within("an unscaled area is the glass's own pixels", rig_error(&rig, 13, 3, 0), 0,
		     2.0 / 65535);
	check("and with no size reaches the far edges", rig.size.width == 27 && rig.rows == 5);
	rig_free(&rig);

	test_geometry();
	test_preview();
	test_unknown_length();
	test_extremes();
}
