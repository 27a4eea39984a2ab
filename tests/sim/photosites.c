// SPDX-License-Identifier: GPL-2.0
/* The flaws that are built into a sensor: where each photosite lies, and how it responds. */

#include <linux/gcd.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "sim.h"

#define RESPONSE_PERMILLE	100
#define FALL_OFF_PERMILLE	300
#define DARK_SPREAD_UV		2000

static const u8 white_percent[SIM_COLOURS] = { 58, 66, 48 };

static bool is_active(const struct sim_geometry *geometry, u32 x)
{
	return x - geometry->first_active < geometry->active;
}

/* Where on the sensor pixel @x comes from. Pixels that fill no whole turn stay in order. */
static u32 place_of(const struct sim *sim, u32 x)
{
	const struct sim_geometry *geometry = &sim->document->geometry;
	u32 segments = sim->knobs.segments, length = geometry->active / segments;
	u32 i = x - geometry->first_active;

	if (i >= segments * length)
		return x;

	return geometry->first_active + i % segments * length + i / segments;
}

/* The lamp is brightest in the middle, and falls off as a parabola. */
static s32 lamp_permille(const struct sim_geometry *geometry, u32 place)
{
	s32 from_middle = (2 * (s32)place + 1 - (s32)geometry->line_pixels) * 1000 /
			  (s32)geometry->line_pixels;
	s32 permille = 1000 - FALL_OFF_PERMILLE * from_middle * from_middle / 1000000;

	if (place - geometry->first_shielded < geometry->shielded)
		return 0;

	return is_active(geometry, place) ? permille : permille / 2;
}

/* A step that visits every die once, and keeps neighbours apart */
static u32 die_stride(u32 dies)
{
	u32 stride = dies * 5 / 8;

	while (gcd(stride, dies) != 1)
		stride++;

	return stride;
}

/* The dies' dark levels are evenly spread, in a shuffled order. */
static s32 die_dark_uv(const struct sim *sim, u32 place)
{
	const struct sim_geometry *geometry = &sim->document->geometry;
	u32 dies = min_t(u32, sim->knobs.dies.count, geometry->active), die, rank;
	s32 spread_uv = sim->knobs.dies.spread_uv;

	if (dies < 2)
		return 0;

	die = clamp_t(s32, place - geometry->first_active, 0, geometry->active - 1) * dies /
	      geometry->active;
	rank = (die * die_stride(dies) + (u32)sim->knobs.seed % dies) % dies;

	return div_s64((s64)spread_uv * rank, dies - 1) - spread_uv / 2;
}

static s32 white_mv(const struct sim *sim, unsigned int colour)
{
	return (s32)sim->knobs.white_uv[colour] / 1000 ?:
	       sim->chip.part->full_scale_uv / 1000 * white_percent[colour] / 100;
}

static void build_site(const struct sim *sim, u32 x, struct sim_photosite *site)
{
	const struct sim_geometry *geometry = &sim->document->geometry;
	u32 place = place_of(sim, x), position = place - geometry->first_active;
	s32 dark_uv = die_dark_uv(sim, place) + (x & 1 ? sim->knobs.odd_even_uv : 0);
	s32 lamp = lamp_permille(geometry, place);

	site->column = SIM_NO_COLUMN;
	site->staggered = is_active(geometry, place) && position & 1;
	if (is_active(geometry, place))
		site->column = sim->knobs.mirror ? geometry->active - 1 - position : position;

	for (u32 c = 0; c < SIM_COLOURS; c++) {
		u32 key = 2 * (SIM_COLOURS * place + c);
		s32 response = 1000 + sim_flaw(sim, key, RESPONSE_PERMILLE);

		site->white_uv[c] = white_mv(sim, c) * (lamp * response / 1000);
		site->dark_uv[c] = dark_uv + sim_flaw(sim, key + 1, DARK_SPREAD_UV);
	}
}

/* Call after a change of the document, or of a knob that is read here. */
void sim_photosites_build(struct sim *sim)
{
	for (u32 x = 0; x < sim->document->geometry.line_pixels; x++)
		build_site(sim, x, &sim->document->sites[x]);
}
