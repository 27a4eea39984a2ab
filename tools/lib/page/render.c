// SPDX-License-Identifier: GPL-2.0
/*
 * Turns captured lines into the rows of an image. One pass over a line corrects
 * each sample, looks up its output value, and stores that in the row that its
 * colour was looking at.
 */

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "device/frame.h"
#include "page/render.h"

#define LIGHT_MAX	65535
#define GAIN_SHIFT	16
#define LIGHT_SCALED	((uint32_t)LIGHT_MAX << GAIN_SHIFT)

/* Light is (level - dark) * gain >> GAIN_SHIFT, with level - dark kept within 0..swing. */
struct correction {
	uint16_t dark;
	uint16_t swing;
	uint32_t gain;
};

/* A dead pixel, and the one that stands in for it. */
struct patch {
	uint16_t to;
	uint16_t from;
};

struct plane {
	/* The line in which this colour sees row 0. */
	unsigned int lag;
	struct correction *corrections;
	struct patch *patches;
	unsigned int patch_count;
};

struct render {
	struct render_spec spec;
	struct plane planes[COLOURS];
	unsigned int delay;
	unsigned int lines;
	/* Colours that will be mixed to grey wait in the ring as light. */
	bool mixing;
	size_t ring_sample_bytes;
	size_t ring_row_bytes;
	uint8_t *ring;
	/* From light to an output sample. */
	union {
		uint8_t narrow[LIGHT_MAX + 1];
		uint16_t wide[LIGHT_MAX + 1];
	} tone;
};

/* IEC 61966-2-1. */
static double encode_srgb(double light)
{
	return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static void fill_tone(struct render *render)
{
	const struct image_spec *image = render->spec.image;

	for (unsigned int light = 0; light <= LIGHT_MAX; light++) {
		double value = (double)light / LIGHT_MAX;

		if (!image->linear)
			value = encode_srgb(value);
		if (image->depth == 8)
			render->tone.narrow[light] = value * UINT8_MAX + 0.5;
		else
			render->tone.wide[light] = htobe16((uint16_t)(value * UINT16_MAX + 0.5));
	}
}

/* The live pixel on the left stands in, or at the left edge the first one. */
static void find_patches(struct plane *plane, unsigned int width)
{
	unsigned int live = 0;

	while (live < width - 1 && !plane->corrections[live].swing)
		live++;

	for (unsigned int x = 0; x < width; x++) {
		if (plane->corrections[x].swing)
			live = x;
		else if (x != live)
			plane->patches[plane->patch_count++] = (struct patch) { x, live };
	}
}

static int init_plane(struct job *job, struct plane *plane, const struct render_spec *spec,
		      unsigned int colour)
{
	const struct calibration *calibration = spec->calibration;
	unsigned int stride = calibration->channels.count, width = spec->crop.count;
	const struct shading *shading = calibration->shading +
					(spec->crop.first - calibration->active.first) * stride +
					(colour - calibration->channels.first);

	plane->lag = abs(spec->row_gap) * (spec->row_gap < 0 ? COLOURS - 1 - colour : colour);
	plane->corrections = allocate(job, width, sizeof(*plane->corrections));
	plane->patches = allocate(job, width, sizeof(*plane->patches));
	if (!plane->corrections || !plane->patches)
		return -1;

	for (unsigned int x = 0; x < width; x++) {
		int dark = shading[x * stride].dark, swing = shading[x * stride].white - dark;

		/* Rounding the gain up takes white to LIGHT_MAX, and never past it. */
		if (swing > 0)
			plane->corrections[x] = (struct correction) {
				dark, swing, (LIGHT_SCALED + swing - 1) / swing
			};
	}
	find_patches(plane, width);

	return 0;
}

struct render *render_create(struct job *job, const struct render_spec *spec)
{
	struct render *render = allocate(job, 1, sizeof(*render));

	if (!render)
		return NULL;

	render->spec = *spec;
	for (unsigned int c = 0; c < spec->channels.count; c++) {
		if (init_plane(job, &render->planes[c], spec, spec->channels.first + c))
			goto destroy;
		if (render->planes[c].lag > render->delay)
			render->delay = render->planes[c].lag;
	}

	render->mixing = spec->channels.count > spec->image->channels;
	render->ring_sample_bytes = render->mixing ? 2 : spec->image->depth / 8;
	render->ring_row_bytes = spec->crop.count * spec->channels.count *
				 render->ring_sample_bytes;
	render->ring = allocate(job, render->delay + 1, render->ring_row_bytes);
	if (!render->ring)
		goto destroy;

	fill_tone(render);

	return render;

destroy:
	render_destroy(render);

	return NULL;
}

void render_destroy(struct render *render)
{
	for (int c = 0; c < COLOURS; c++) {
		free(render->planes[c].corrections);
		free(render->planes[c].patches);
	}
	free(render->ring);
	free(render);
}

unsigned int render_delay(const struct render *render)
{
	return render->delay;
}

enum store { STORE_NARROW, STORE_WIDE, STORE_LIGHT };

static inline void store_sample(const struct render *render, enum store store, void *row, size_t i,
				unsigned int light)
{
	if (store == STORE_NARROW)
		((uint8_t *)row)[i] = render->tone.narrow[light];
	else
		((uint16_t *)row)[i] = store == STORE_WIDE ? render->tone.wide[light] : light;
}

/* The hot loop. It is inlined with @wide and @store constant, so it tests neither. */
__attribute__((always_inline))
static inline void correct(const struct render *render, unsigned int c, const uint8_t *line,
			   void *row, bool wide, enum store store)
{
	const struct correction *correction = render->planes[c].corrections;
	size_t stride = render->spec.channels.count, end = render->spec.crop.count * stride;
	unsigned int mask = level_max(render->spec.calibration->bits);

	for (size_t i = c; i < end; i += stride, correction++) {
		unsigned int level = wide ? be16toh(((const uint16_t *)line)[i]) : line[i] << 8;
		unsigned int above = (level & mask) - correction->dark;

		if (__builtin_expect(above > correction->swing, 0))
			above = (int)above < 0 ? 0 : correction->swing;
		store_sample(render, store, row, i, above * correction->gain >> GAIN_SHIFT);
	}
}

__attribute__((always_inline))
static inline void correct_from(const struct render *render, unsigned int c, const uint8_t *line,
				void *row, bool wide)
{
	if (render->mixing)
		correct(render, c, line, row, wide, STORE_LIGHT);
	else if (render->spec.image->depth == 8)
		correct(render, c, line, row, wide, STORE_NARROW);
	else
		correct(render, c, line, row, wide, STORE_WIDE);
}

static void render_plane(const struct render *render, unsigned int c, const uint8_t *line,
			 uint8_t *row)
{
	size_t size = render->ring_sample_bytes, stride = render->spec.channels.count;
	const struct plane *plane = &render->planes[c];

	if (render->spec.sample_bytes == 2)
		correct_from(render, c, line, row, true);
	else
		correct_from(render, c, line, row, false);

	for (unsigned int i = 0; i < plane->patch_count; i++)
		memcpy(row + (plane->patches[i].to * stride + c) * size,
		       row + (plane->patches[i].from * stride + c) * size, size);
}

/* In place, with sRGB's weights in 65536ths. */
static void mix_to_grey(const struct render *render, void *row)
{
	enum store store = render->spec.image->depth == 8 ? STORE_NARROW : STORE_WIDE;
	const uint16_t *light = row;

	for (size_t x = 0; x < render->spec.crop.count; x++, light += COLOURS) {
		uint32_t sum = 13933U * light[0] + 46871U * light[1] + 4732U * light[2];

		store_sample(render, store, row, x, (sum + 32768) >> 16);
	}
}

static uint8_t *ring_row(const struct render *render, unsigned int y)
{
	return render->ring + y % (render->delay + 1) * render->ring_row_bytes;
}

void *render_line(struct render *render, const uint8_t *line)
{
	const struct render_spec *spec = &render->spec;
	unsigned int number = render->lines++;
	uint8_t *row;

	line += spec->crop.first * spec->channels.count * spec->sample_bytes;
	for (unsigned int c = 0; c < spec->channels.count; c++) {
		unsigned int lag = render->planes[c].lag;

		if (number >= lag)
			render_plane(render, c, line, ring_row(render, number - lag));
	}
	if (number < render->delay)
		return NULL;

	row = ring_row(render, number - render->delay);
	if (render->mixing)
		mix_to_grey(render, row);

	return row;
}
