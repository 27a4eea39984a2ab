// SPDX-License-Identifier: GPL-2.0
/* The scan command: applies a calibration, and streams a page to a file. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "calibration/apply.h"
#include "commands.h"
#include "device/frame.h"
#include "device/lamp.h"
#include "page/render.h"

struct scan {
	struct afe *afe;
	const struct options *options;
	struct calibration calibration;
	struct image_spec image;
	struct render_spec render;
};

static int plan(struct scan *scan)
{
	const struct calibration *calibration = &scan->calibration;
	const struct options *options = scan->options;
	struct render_spec *render = &scan->render;

	*render = (struct render_spec) {
		.calibration = calibration,
		.channels = options->channels.count ? options->channels : calibration->channels,
		.crop = options->crop.count ? options->crop : calibration->active,
		.row_gap = option_given(options, "row-gap") ? options->row_gap :
							      calibration->row_gap,
		.sample_bytes = scan->afe->sample_bytes,
		.image = &scan->image,
	};
	scan->image = (struct image_spec) {
		.format = image_format_named(options->format),
		.width = render->crop.count,
		.height = options->lines,
		.channels = options->grey ? 1 : render->channels.count,
		.depth = options->depth,
		.linear = options->linear,
		.dpi = options->dpi,
	};

	if (calibration->channels.count == 1 &&
	    render->channels.first != calibration->channels.first)
		return fail(scan->afe->job, STATUS_INVALID, "%s is for the %s channel only",
			    options->calibration, colour_names[calibration->channels.first]);
	if (!span_holds(calibration->active, render->crop))
		return fail(scan->afe->job, STATUS_INVALID,
			    "--crop %u:%u is not within the calibrated pixels, %u:%u",
			    render->crop.first, render->crop.count, calibration->active.first,
			    calibration->active.count);

	return 0;
}

static int stream(const struct scan *scan, struct render *render, struct image *image)
{
	const struct options *options = scan->options;
	struct job *job = scan->afe->job;
	unsigned int skip_lines = options->skip_lines;
	const struct capture capture = {
		.channels = scan->render.channels,
		.line_length = scan->calibration.line_length,
		.lines = skip_lines + render_delay(render) + options->lines,
		.slack_ms = options->slack_ms,
	};
	int ret = 0;

	if (capture_start(scan->afe, &capture))
		return -1;

	for (unsigned int number = 0; number < capture.lines && !ret; number++) {
		const uint8_t *line = afe_next_line(scan->afe);
		void *row;

		if (!line || job_check(job)) {
			ret = capture_failed(job, errno, number);
			break;
		}

		row = number < skip_lines ? NULL : render_line(render, line);
		if (row)
			ret = image_write_row(image, row);
		if (!ret)
			job_progress(job, number + 1, capture.lines);
	}
	afe_stop(scan->afe);

	return ret;
}

static int scan_to_file(const struct scan *scan, struct render *render)
{
	const struct options *options = scan->options;
	struct image *image;
	struct lamp lamp;
	int ret;

	if (lamp_open(&lamp, scan->afe, options->lamp, options->warm_up_ms))
		return -1;

	image = image_open(scan->afe->job, options->output, &scan->image);
	if (!image)
		return -1;

	ret = (options->lamp ? lamp_switch(&lamp, true) : 0) ?: stream(scan, render, image);
	lamp_restore(&lamp);

	return image_close(image, ret);
}

static int run(struct afe *afe, const struct options *options)
{
	struct scan scan = { .afe = afe, .options = options };
	struct render *render = NULL;
	int ret = -1;

	if (calfile_load(afe->job, &scan.calibration, options->calibration))
		return -1;

	if (!calibration_apply(afe, &scan.calibration, options) && !plan(&scan))
		render = render_create(afe->job, &scan.render);
	if (render) {
		ret = scan_to_file(&scan, render);
		render_destroy(render);
	}
	free(scan.calibration.shading);

	return ret;
}

static int prepare(struct job *job, struct options *options)
{
	const char *dot;

	if (!options->lines)
		return fail(job, STATUS_INVALID, "scan needs --lines, the height of the image");
	if (options->format && image_format_named(options->format) < 0)
		return fail(job, STATUS_INVALID, "--format is png, tiff or pnm, not '%s'",
			    options->format);

	options->output = options->output ?: "-";
	dot = strrchr(options->output, '.');
	if (!options->format)
		options->format = dot ? dot + 1 : strcmp(options->output, "-") ? "" : "pnm";
	if (image_format_named(options->format) < 0)
		return fail(job, STATUS_INVALID,
			    "'%s' does not end in .png, .tiff or .pnm: give --format",
			    options->output);

	return 0;
}

const struct command scan_command = {
	.name = "scan",
	.help = "scan a page with that calibration",
	.options = FOR_SCAN,
	.keeps_settings = true,
	.prepare = prepare,
	.run = run,
};
