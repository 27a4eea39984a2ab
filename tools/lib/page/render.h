/* SPDX-License-Identifier: GPL-2.0 */
/* Turns captured lines into the rows of an image. */
#ifndef PAGE_RENDER_H
#define PAGE_RENDER_H

#include "calibration/calfile.h"
#include "page/image.h"

struct render_spec {
	const struct calibration *calibration;
	/* Both lie within the calibration's. */
	struct channels channels;
	struct span crop;
	int row_gap;
	unsigned int sample_bytes;
	const struct image_spec *image;
};

struct render;

struct render *render_create(struct job *job, const struct render_spec *spec);
void render_destroy(struct render *render);
/* How many lines go in before the first row comes out. */
unsigned int render_delay(const struct render *render);
/* The row that @line completes, or NULL. Valid until the next call. */
void *render_line(struct render *render, const uint8_t *line);

#endif
