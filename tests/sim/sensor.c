// SPDX-License-Identifier: GPL-2.0
/* A line sensor with a real one's flaws, looking at a strip, a document and a lid. */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "sim.h"

#define CCD_ROW_GAP		4
#define RESPONSE_PERMILLE	100
#define FALL_OFF_PERMILLE	300
#define DARK_SPREAD_UV		2000
#define SPECKS			6
#define SPECK_PIXELS		3
#define SPECK_LINES		3
#define LID_SRGB		204
#define ONE_Q16			65536

static const u8 white_percent[SIM_COLOURS] = { 58, 66, 48 };

static u32 reflectance_q16[256];

/* x to the power 2.4, which is x^2 times the fifth root of x^2 */
static u32 gamma_q30(u64 x)
{
	u64 square = x * x >> 30, root = 0;

	for (u64 bit = BIT(30); bit; bit >>= 1) {
		u64 trial = root | bit, power = trial;

		for (int i = 1; i < 5 && trial <= BIT(30); i++)
			power = power * trial >> 30;
		if (power <= square)
			root = trial;
	}

	return square * root >> 30;
}

void sim_sensor_init(void)
{
	for (u64 v = 0; v < ARRAY_SIZE(reflectance_q16); v++) {
		u64 linear_q30;

		/* IEC 61966-2-1: v / 12.92 near black, else ((v + 0.055) / 1.055)^2.4 */
		if (v <= 10)
			linear_q30 = div_u64(v * 100 << 30, 255 * 1292);
		else
			linear_q30 = gamma_q30(div_u64((v * 1000 + 255 * 55) << 30, 255 * 1055));
		reflectance_q16[v] = (linear_q30 + BIT(13)) >> 14;
	}
}

/* A number within @spread of 0, the same for the same seed and @key */
static s32 flaw(const struct sim *sim, u32 key, s32 spread)
{
	u32 random = sim_scramble(sim_scramble(key) + sim->board.seed);

	return (s32)mul_u64_u32_shr(2 * spread + 1, random, 32) - spread;
}

/* The lamp is brightest in the middle, and falls off as a parabola. */
static s32 lamp_permille(const struct sim_document *document, u32 x)
{
	s32 from_middle = (2 * (s32)x + 1 - (s32)document->line_pixels) * 1000 /
			  (s32)document->line_pixels;
	s32 permille = 1000 - FALL_OFF_PERMILLE * from_middle * from_middle / 1000000;

	if (x < document->shielded)
		return 0;

	return x < document->first_active ? permille / 2 : permille;
}

/* Fills in the photosites. Needs no lock. */
void sim_sensor_build(const struct sim *sim, struct sim_document *document)
{
	for (u32 c = 0; c < SIM_COLOURS; c++) {
		s32 white_mv = sim->chip.part->full_scale_uv / 1000 * white_percent[c] / 100;

		for (u32 x = 0; x < document->line_pixels; x++) {
			u32 key = 2 * (SIM_COLOURS * x + c);
			s32 response = 1000 + flaw(sim, key, RESPONSE_PERMILLE);
			s32 permille = lamp_permille(document, x) * response / 1000;

			document->sites[c][x] = (struct sim_photosite){
				.white_uv = white_mv * permille,
				.dark_uv = flaw(sim, key + 1, DARK_SPREAD_UV),
			};
		}
	}
}

unsigned int sim_sensor_row_gap(const struct sim *sim)
{
	return sim->board.cis ? 0 : CCD_ROW_GAP;
}

/* Darkens the pixels from @x on that a speck covers in line @y of the strip. */
static void add_dust(const struct sim *sim, s32 y, u32 x, unsigned int count, s32 *seen_q16)
{
	const struct sim_document *document = sim->document;

	for (u32 speck = 0; speck < SPECKS; speck++) {
		s32 top = (2 * speck + 1) * SIM_STRIP_LINES / (2 * SPECKS) - SPECK_LINES;
		u32 left = document->first_active + document->width / 2 +
			   flaw(sim, ~speck, document->width / 2);

		if (y < top || y >= top + SPECK_LINES)
			continue;
		for (u32 at = max(left, x); at < min(left + SPECK_PIXELS, x + count); at++)
			seen_q16[at - x] = ONE_Q16 * 2 / 5;
	}
}

/* The reflectance in front of @count photosites from @x on */
static void look(const struct sim *sim, unsigned int colour, u32 line, u32 x, unsigned int count,
		 s32 *seen_q16)
{
	const struct sim_document *document = sim->document;
	s32 y = line - colour * sim_sensor_row_gap(sim) - SIM_STRIP_LINES;
	u32 first = max(x, document->first_active);
	u32 end = min(x + count, document->first_active + document->width);
	const u8 *srgb;

	memset32(seen_q16, y < 0 ? ONE_Q16 : reflectance_q16[LID_SRGB], count);
	if (y < 0)
		add_dust(sim, y + SIM_STRIP_LINES, x, count, seen_q16);
	if (y < 0 || y >= document->height)
		return;

	srgb = document->rows[y / document->repeat] + colour +
	       SIM_COLOURS * (first - document->first_active);
	for (u32 at = first; at < end; at++, srgb += SIM_COLOURS)
		seen_q16[at - x] = reflectance_q16[*srgb];
}

/* Video minus reference, for @count pixels of one line from @x on */
void sim_sensor_read(const struct sim *sim, unsigned int colour, u32 line, u32 x,
		     unsigned int count, s32 *uv)
{
	const struct sim_photosite *site = sim->document->sites[colour] + x;
	const struct sim_knobs *knobs = &sim->knobs;
	s32 sign = sim->board.cis != knobs->flip ? 1 : -1;
	s32 dark_uv = knobs->dark_uv[colour];
	s32 light_q10 = (s32)knobs->light_percent[colour] * 1024 / 100;

	if (knobs->dead & BIT(colour)) {
		memset(uv, 0, count * sizeof(*uv));
		return;
	}
	if (!READ_ONCE(sim->lamp_on))
		light_q10 = 0;

	look(sim, colour, line, x, count, uv);
	for (unsigned int i = 0; i < count; i++) {
		s32 lit_uv = (s64)site[i].white_uv * (uv[i] * light_q10) >> 26;

		uv[i] = sign * (lit_uv + site[i].dark_uv + dark_uv);
	}
}
