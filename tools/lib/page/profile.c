// SPDX-License-Identifier: GPL-2.0
/*
 * lcms2 works out the colours of a grid, and pixels are interpolated in it.
 * Unlike lcms2's own tables this one goes from light to light and is not
 * clipped, so a profile's matrix is exact in the shadows and at the gamut's edge.
 */

#include <lcms2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/line.h"
#include "base/srgb.h"
#include "page/loops.h"
#include "page/profile.h"

/* Node k of each axis lies at a light of k * k << NODE_SHIFT: closest where the eye is keenest. */
#define NODES		33
#define NODE_SHIFT	6
#define RED_STRIDE	(NODES * NODES)
#define GREEN_STRIDE	NODES
#define BLUE_STRIDE	1
#define FOUR		__attribute__((vector_size(16)))

struct profile {
	/* Red, green, blue, and a lane to fill the vector. */
	float FOUR grid[NODES * NODES * NODES];
	/* By light >> NODE_SHIFT: the node below, and the way to the next as a line in light. */
	struct cell {
		unsigned int node;
		float start, slope;
	} cells[(LIGHT_MAX >> NODE_SHIFT) + 1];
};

static double node_light(unsigned int node)
{
	return fmin(node * node << NODE_SHIFT, LIGHT_MAX);
}

static void fill_cells(struct profile *profile)
{
	for (unsigned int i = 0; i < COUNT_OF(profile->cells); i++) {
		unsigned int node = sqrt(i);

		profile->cells[i] = (struct cell) {
			node, node_light(node), 1 / (node_light(node + 1) - node_light(node))
		};
	}
}

static void fill_grid(struct profile *profile, cmsHTRANSFORM transform)
{
	float codes[NODES];

	for (unsigned int node = 0; node < NODES; node++)
		codes[node] = srgb_encode(node_light(node) / LIGHT_MAX);

	for (unsigned int i = 0; i < COUNT_OF(profile->grid); i++) {
		float out[COLOURS], in[COLOURS] = {
			codes[i / RED_STRIDE], codes[i / GREEN_STRIDE % NODES], codes[i % NODES]
		};

		cmsDoTransform(transform, in, out, 1);
		/* The limits hold a broken profile's numbers, and the half rounds each pixel. */
		for (int c = 0; c < COLOURS; c++)
			profile->grid[i][c] = fmax(-8, fmin(out[c], 8)) * LIGHT_MAX + 0.5;
	}
}

static int sample_profile(struct job *job, struct profile *profile, cmsHPROFILE scanner,
			  const char *path)
{
	cmsHTRANSFORM transform = NULL;
	cmsHPROFILE light;

	if (cmsGetColorSpace(scanner) != cmsSigRgbData ||
	    cmsGetDeviceClass(scanner) == cmsSigLinkClass)
		return fail(job, STATUS_INVALID, "--profile %s is not that of an RGB device", path);

	light = srgb_profile(COLOURS, true);
	if (light) {
		transform = cmsCreateTransform(scanner, TYPE_RGB_FLT, light, TYPE_RGB_FLT,
					       INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
		cmsCloseProfile(light);
	}
	if (!transform)
		return fail(job, STATUS_INVALID,
			    "--profile %s is damaged, or cannot convert from its device", path);

	fill_cells(profile);
	fill_grid(profile, transform);
	cmsDeleteTransform(transform);

	return 0;
}

struct profile *profile_load(struct job *job, const char *path)
{
	FILE *file = fopen(path, "re");
	struct profile *profile;
	cmsHPROFILE scanner;

	if (!file) {
		job_record(job, status_of_errno(errno), NULL, "cannot read --profile %s: %m", path);
		return NULL;
	}
	fclose(file);

	scanner = cmsOpenProfileFromFile(path, "r");
	if (!scanner) {
		job_record(job, STATUS_INVALID, NULL, "--profile %s is not an ICC profile", path);
		return NULL;
	}

	profile = allocate(job, 1, sizeof(*profile));
	if (profile && sample_profile(job, profile, scanner, path)) {
		free(profile);
		profile = NULL;
	}
	cmsCloseProfile(scanner);

	return profile;
}

static inline float larger(float a, float b)
{
	return a > b ? a : b;
}

static inline float smaller(float a, float b)
{
	return a < b ? a : b;
}

/* Tetrahedral: from the cell's darkest corner to its lightest, along the furthest axis first. */
void profile_row(const struct profile *profile, uint16_t *row, size_t width)
{
	/* By (red > green) + 2 * (green > blue) + 4 * (red > blue). Noise would defeat a branch. */
	static const uint16_t furthest[] = {
		BLUE_STRIDE, BLUE_STRIDE, GREEN_STRIDE, RED_STRIDE,
		BLUE_STRIDE, RED_STRIDE, GREEN_STRIDE, RED_STRIDE,
	}, nearest[] = {
		RED_STRIDE, GREEN_STRIDE, RED_STRIDE, BLUE_STRIDE,
		RED_STRIDE, GREEN_STRIDE, BLUE_STRIDE, BLUE_STRIDE,
	};

	for (; width; width--, row += COLOURS) {
		const struct cell *red = &profile->cells[row[0] >> NODE_SHIFT];
		const struct cell *green = &profile->cells[row[1] >> NODE_SHIFT];
		const struct cell *blue = &profile->cells[row[2] >> NODE_SHIFT];
		float r = (row[0] - red->start) * red->slope;
		float g = (row[1] - green->start) * green->slope;
		float b = (row[2] - blue->start) * blue->slope;
		float most = larger(larger(r, g), b), least = smaller(smaller(r, g), b);
		unsigned int order = (r > g) + 2 * (g > b) + 4 * (r > b);
		size_t first = red->node * RED_STRIDE + green->node * GREEN_STRIDE + blue->node;
		size_t last = first + RED_STRIDE + GREEN_STRIDE + BLUE_STRIDE;
		float FOUR second = profile->grid[first + furthest[order]];
		float FOUR third = profile->grid[last - nearest[order]];
		float FOUR sum = profile->grid[first] + (second - profile->grid[first]) * most +
				 (third - second) * (r + g + b - most - least) +
				 (profile->grid[last] - third) * least;
		int32_t FOUR light = __builtin_convertvector(sum, int32_t FOUR);

		light &= light > 0;
		light |= light > LIGHT_MAX;
		row[0] = light[0];
		row[1] = light[1];
		row[2] = light[2];
	}
}
