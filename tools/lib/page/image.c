// SPDX-License-Identifier: GPL-2.0
/* PNG, TIFF and PNM files, written a row at a time. */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>
#include <unistd.h>

#include "base/output.h"
#include "page/image.h"

#define INCHES_PER_METRE	(1000 / 25.4)
/* libtiff keeps a table of the strips, so their number is bounded. */
#define TIFF_STRIPS_MAX		1024
#define TIFF_BUFFER_BYTES	(128 * 1024)
#define TIFF_CLASSIC_MAX_BYTES	0xfff00000ULL

struct image {
	struct image_spec spec;
	struct output *output;
	unsigned int rows;
	png_structp png;
	png_infop png_info;
	TIFF *tiff;
};

struct writer {
	int (*begin)(struct image *image);
	int (*write_row)(struct image *image, void *row);
	/* Also called after a failed begin. */
	int (*end)(struct image *image, int status);
};

static int pnm_begin(struct image *image)
{
	const struct image_spec *spec = &image->spec;

	return output_printf(image->output, "P%d\n%u %u\n%u\n", spec->channels == 1 ? 5 : 6,
			     spec->width, spec->height, (1U << spec->depth) - 1);
}

static int pnm_write_row(struct image *image, void *row)
{
	return output_write(image->output, row, image_row_bytes(&image->spec));
}

static void on_png_error(png_structp png, const char *message)
{
	job_record(png_get_error_ptr(png), STATUS_IO, NULL, "cannot make the PNG: %s", message);
	png_longjmp(png, 1);
}

static void on_png_data(png_structp png, png_bytep data, size_t size)
{
	if (output_write(png_get_io_ptr(png), data, size))
		png_longjmp(png, 1);
}

/* Without this, libpng would take the output for a FILE. */
static void on_png_flush(png_structp png)
{
	(void)png;
}

static int png_begin(struct image *image)
{
	const struct image_spec *spec = &image->spec;
	long per_metre = lround(spec->dpi * INCHES_PER_METRE);

	image->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, image->output->job,
					     on_png_error, NULL);
	image->png_info = png_create_info_struct(image->png);
	if (!image->png_info)
		return fail(image->output->job, STATUS_NO_MEMORY, "cannot start libpng");
	if (setjmp(png_jmpbuf(image->png)))
		return -1;

	png_set_write_fn(image->png, image->output, on_png_data, on_png_flush);
	png_set_user_limits(image->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* The paper does not wait, and noise leaves little for a harder search to find. */
	png_set_filter(image->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
	png_set_compression_level(image->png, 1);
	png_set_IHDR(image->png, image->png_info, spec->width, spec->height, spec->depth,
		     spec->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
	if (spec->linear)
		png_set_gAMA_fixed(image->png, image->png_info, PNG_GAMMA_LINEAR);
	else
		png_set_sRGB(image->png, image->png_info, PNG_sRGB_INTENT_RELATIVE);
	if (per_metre)
		png_set_pHYs(image->png, image->png_info, per_metre, per_metre,
			     PNG_RESOLUTION_METER);
	png_write_info(image->png, image->png_info);

	return 0;
}

static int png_write_one(struct image *image, void *row)
{
	if (setjmp(png_jmpbuf(image->png)))
		return -1;

	png_write_row(image->png, row);

	return 0;
}

static int png_write_trailer(struct image *image)
{
	if (setjmp(png_jmpbuf(image->png)))
		return -1;

	png_write_end(image->png, NULL);

	return 0;
}

static int png_end(struct image *image, int status)
{
	status = status ?: png_write_trailer(image);
	png_destroy_write_struct(&image->png, &image->png_info);

	return status;
}

/* libtiff's own messages give the place, and errno the cause. */
static int tiff_failed(const struct image *image)
{
	return fail(image->output->job, STATUS_IO, "cannot write %s: %s", image->output->name,
		    errno ? strerror(errno) : "libtiff refuses it");
}

static bool tiff_set_fields(TIFF *tiff, const struct image_spec *spec)
{
	uint32_t strip_rows = fmax(TIFF_BUFFER_BYTES / image_row_bytes(spec),
				   spec->height / TIFF_STRIPS_MAX + 1);

	if (spec->dpi && !(TIFFSetField(tiff, TIFFTAG_XRESOLUTION, (double)spec->dpi) &&
			   TIFFSetField(tiff, TIFFTAG_YRESOLUTION, (double)spec->dpi) &&
			   TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH)))
		return false;

	return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, spec->width) &&
	       TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, spec->height) &&
	       TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, spec->channels) &&
	       TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, spec->depth) &&
	       TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
	       TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
			    spec->channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB) &&
	       TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, strip_rows);
}

static int tiff_begin(struct image *image)
{
	bool big = (uint64_t)image_row_bytes(&image->spec) * image->spec.height >
		   TIFF_CLASSIC_MAX_BYTES;
	int fd = image->output->fd;

	if (lseek(fd, 0, SEEK_CUR) || fcntl(fd, F_GETFL) & O_APPEND)
		return fail(image->output->job, STATUS_INVALID,
			    "TIFF needs a file of its own, and %s is not one: use PNG or PNM",
			    image->output->name);

	TIFFSetErrorHandler(NULL);
	errno = 0;
	image->tiff = TIFFFdOpen(fd, image->output->name, big ? "w8" : "w");
	if (!image->tiff || !tiff_set_fields(image->tiff, &image->spec) ||
	    !TIFFWriteBufferSetup(image->tiff, NULL, TIFF_BUFFER_BYTES))
		return tiff_failed(image);

	return 0;
}

static int tiff_write_row(struct image *image, void *row)
{
	uint16_t *samples = row;

	if (image->spec.depth == 16) {
		for (size_t i = 0; i < image->spec.width * image->spec.channels; i++)
			samples[i] = be16toh(samples[i]);
	}

	errno = 0;

	return TIFFWriteScanline(image->tiff, row, image->rows, 0) < 0 ? tiff_failed(image) : 0;
}

static int tiff_end(struct image *image, int status)
{
	if (!image->tiff)
		return status;

	errno = 0;
	if (!status && !TIFFFlush(image->tiff))
		status = tiff_failed(image);
	/* libtiff would write a directory, and so make half a scan look whole. */
	TIFFSetMode(image->tiff, O_RDONLY);
	TIFFCleanup(image->tiff);

	return status;
}

static const struct writer writers[] = {
	[IMAGE_PNG] = { png_begin, png_write_one, png_end },
	[IMAGE_TIFF] = { tiff_begin, tiff_write_row, tiff_end },
	[IMAGE_PNM] = { pnm_begin, pnm_write_row, NULL },
};

int image_format_named(const char *name)
{
	static const struct {
		const char *name;
		enum image_format format;
	} names[] = {
		{ "png", IMAGE_PNG }, { "tif", IMAGE_TIFF }, { "tiff", IMAGE_TIFF },
		{ "pnm", IMAGE_PNM }, { "ppm", IMAGE_PNM }, { "pgm", IMAGE_PNM },
	};

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		if (same_word(names[i].name, name))
			return names[i].format;
	}

	return -1;
}

struct image *image_open(struct job *job, const char *path, const struct image_spec *spec)
{
	struct image *image = allocate(job, 1, sizeof(*image));
	int ret;

	if (!image)
		return NULL;

	image->spec = *spec;
	image->output = output_open(job, path);
	if (!image->output) {
		free(image);
		return NULL;
	}

	if (isatty(image->output->fd))
		ret = fail(job, STATUS_INVALID, "%s is a terminal: give a file with --output",
			   image->output->name);
	else
		ret = writers[spec->format].begin(image);
	if (ret) {
		image_close(image, ret);
		return NULL;
	}

	return image;
}

int image_write_row(struct image *image, void *row)
{
	int ret = writers[image->spec.format].write_row(image, row);

	image->rows++;

	return ret;
}

int image_close(struct image *image, int status)
{
	const struct writer *writer = &writers[image->spec.format];

	if (writer->end)
		status = writer->end(image, status);
	status = output_close(image->output, status);
	free(image);

	return status;
}
