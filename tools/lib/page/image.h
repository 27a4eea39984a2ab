/* SPDX-License-Identifier: GPL-2.0 */
/* Image files, written a row at a time. */
#ifndef PAGE_IMAGE_H
#define PAGE_IMAGE_H

#include "base/status.h"

enum image_format {
	IMAGE_PNG,
	IMAGE_TIFF,
	IMAGE_PNM,
};

struct image_spec {
	enum image_format format;
	unsigned int width;
	unsigned int height;
	unsigned int channels;
	unsigned int depth;
	bool linear;
	/* 0 if unknown. */
	unsigned int dpi;
};

struct image;

static inline size_t image_row_bytes(const struct image_spec *spec)
{
	return (size_t)spec->width * spec->channels * spec->depth / 8;
}

/* The format that a name such as "png" or "ppm" stands for, or -1. */
int image_format_named(const char *name);

struct image *image_open(struct job *job, const char *path, const struct image_spec *spec);
/* Samples of 16 bits are big-endian. The row may be overwritten. */
int image_write_row(struct image *image, void *row);
/* Keeps the file only if @status is 0. Returns 0 if it was kept. */
int image_close(struct image *image, int status);

#endif
