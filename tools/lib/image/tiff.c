// SPDX-License-Identifier: GPL-2.0
/* Uncompressed TIFF, through libtiff; BigTIFF past 4 GiB. */

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

#include "image/encoder.h"

/* libtiff keeps a table of the strips, so their number is bounded. */
#define STRIPS_MAX		1024
#define BUFFER_BYTES		(128 * 1024)
#define CLASSIC_MAX_BYTES	0xfff00000ULL

struct state {
	TIFF *tiff;
};

/* libtiff's own messages give the place, and errno the cause. */
static int failed(const struct encoding *encoding)
{
	return fail(encoding->output->job, STATUS_IO, "cannot write %s: %s", encoding->output->name,
		    errno ? strerror(errno) : "libtiff refuses it");
}

/* Without a unit, readers would take the pixels for 72 to the inch. */
static bool set_resolution(TIFF *tiff, const struct image_spec *spec)
{
	return TIFFSetField(tiff, TIFFTAG_XRESOLUTION, spec->x_dpi ?: 1) &&
	       TIFFSetField(tiff, TIFFTAG_YRESOLUTION, spec->y_dpi ?: 1) &&
	       TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT,
			    spec->x_dpi ? RESUNIT_INCH : RESUNIT_NONE);
}

static bool set_layout(TIFF *tiff, const struct image_spec *spec)
{
	uint32_t strip_rows = fmax(BUFFER_BYTES / image_row_bytes(spec),
				   spec->height / STRIPS_MAX + 1);

	return TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, spec->width) &&
	       TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, spec->height) &&
	       TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, spec->channels) &&
	       TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, spec->depth) &&
	       TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
	       TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
			    spec->channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB) &&
	       TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, strip_rows);
}

static int begin(struct encoding *encoding)
{
	const struct image_spec *spec = &encoding->spec;
	bool big = (uint64_t)image_row_bytes(spec) * spec->height > CLASSIC_MAX_BYTES;
	struct state *state = encoding->state;
	uint32_t profile_size;
	uint8_t *profile = image_profile(encoding->output->job, spec, &profile_size);
	int ret = 0;

	if (!profile)
		return -1;

	TIFFSetErrorHandler(NULL);
	errno = 0;
	state->tiff = TIFFFdOpen(encoding->output->fd, encoding->output->name, big ? "w8" : "w");
	if (!state->tiff || !set_layout(state->tiff, spec) || !set_resolution(state->tiff, spec) ||
	    !TIFFSetField(state->tiff, TIFFTAG_ICCPROFILE, profile_size, profile) ||
	    !TIFFWriteBufferSetup(state->tiff, NULL, BUFFER_BYTES))
		ret = failed(encoding);
	free(profile);

	return ret;
}

static int write_row(struct encoding *encoding, void *row)
{
	struct state *state = encoding->state;

	errno = 0;

	return TIFFWriteScanline(state->tiff, row, encoding->rows, 0) < 0 ? failed(encoding) : 0;
}

static int end(struct encoding *encoding, int status)
{
	struct state *state = encoding->state;

	if (!state->tiff)
		return status;

	errno = 0;
	if (!status && !TIFFFlush(state->tiff))
		status = failed(encoding);
	/* libtiff would write a directory, and so make half a scan look whole. */
	TIFFSetMode(state->tiff, O_RDONLY);
	TIFFCleanup(state->tiff);

	return status;
}

const struct encoder tiff_encoder = {
	.name = "TIFF",
	.size_max = INT_MAX,
	.seeks = true,
	.state_bytes = sizeof(struct state),
	.begin = begin,
	.write_row = write_row,
	.end = end,
};
