// SPDX-License-Identifier: GPL-2.0
/* Pulls a page's rows into an image file. */

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "save.h"
#include "terminal.h"

#define QUALITY 90

int save_prepare(struct job *job, struct options *options)
{
	const char *dot;
	int format;

	if (options->format && image_format_named(options->format) < 0)
		return fail(job, STATUS_INVALID, "--format is png, jpeg, tiff or pnm, not '%s'",
			    options->format);

	options->output = options->output ?: "-";
	dot = strrchr(options->output, '.');
	if (!options->format)
		options->format = dot ? dot + 1 : strcmp(options->output, "-") ? "" : "pnm";
	format = image_format_named(options->format);
	if (format < 0)
		return fail(job, STATUS_INVALID,
			    "'%s' does not end in .png, .jpg, .tiff or .pnm: give --format",
			    options->output);
	if (format == IMAGE_JPEG && options->depth != 8)
		return fail(job, STATUS_INVALID,
			    "a JPEG has 8 bits: use PNG or TIFF for --depth %d", options->depth);

	return 0;
}

void save_request(struct page_request *request, const struct options *options)
{
	page_request_init(request, options);
	request->big_endian = image_is_big_endian(image_format_named(options->format));
}

struct image *save_open(struct job *job, const struct page *page, const struct options *options,
			bool may_finish)
{
	const struct page_size *size = page_size(page);
	const struct image_spec spec = {
		.format = image_format_named(options->format),
		.width = size->width,
		.height = may_finish ? 0 : size->height,
		.channels = size->channels,
		.depth = size->depth,
		.linear = options->linear,
		.x_dpi = size->x_dpi,
		.y_dpi = size->y_dpi,
		.quality = options->quality ?: QUALITY,
	};

	return image_open(job, options->output, &spec);
}

/* A page that outgrows its format is kept as far as it fits. */
static int copy_rows(struct job *job, struct page *page, struct image *image, unsigned int most)
{
	for (unsigned int rows = 0;; rows++) {
		void *row;
		enum page_result result = page_read(page, true, &row);

		if (result != PAGE_ROW)
			return result == PAGE_END ? 0 : -1;
		if (rows < most && image_write_row(image, row))
			return -1;
		if (rows == most) {
			job_warn(job, "the page is cut at %u rows, the most that its format holds",
				 most);
			page_finish(page);
		}
	}
}

static void finish(void *page)
{
	page_finish(page);
}

int save_rows(struct job *job, struct page *page, const struct page_hooks *hooks,
	      struct image *image, const struct options *options)
{
	int ret;

	if (!page_size(page)->height) {
		terminal_divert_interrupt(finish, page);
		if (!hooks && !options->quiet && isatty(STDERR_FILENO))
			fputs("Press Ctrl-C to end the page.\n", stderr);
	}
	ret = page_start(page, hooks) ?:
	      copy_rows(job, page, image, image_size_max(image_format_named(options->format)));
	terminal_divert_interrupt(NULL, NULL);

	return ret;
}
