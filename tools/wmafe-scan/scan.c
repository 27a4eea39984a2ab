// SPDX-License-Identifier: GPL-2.0
/* The scan command: applies a calibration, and streams a page to a file. */

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frame.h"
#include "lamp.h"
#include "options.h"
#include "render.h"

#define PROGRESS_MS	200
/* A later driver may round its scale and offset otherwise. */
#define SCALE_TOLERANCE	0.001
#define OFFSET_TOLERANCE_LSB 2

struct scan {
	struct afe *afe;
	const struct options *options;
	struct calibration calibration;
	struct image_spec image;
	struct render_spec render;
};

static int load(struct calibration *calibration, const char *path)
{
	FILE *file = fopen(path, "re");
	int ret;

	if (!file)
		return fail("cannot read %s: %m%s", path,
			    errno == ENOENT ? ". Run 'wmafe-scan calibrate' first" : "");

	ret = calfile_read(calibration, file, path);
	fclose(file);

	return ret;
}

static int check_board(const struct scan *scan)
{
	const struct calibration *calibration = &scan->calibration;
	unsigned int line_length = scan->options->line_length;
	const char *path = scan->options->calibration;
	struct afe *afe = scan->afe;

	if (strcmp(calibration->chip, afe->chip))
		return fail("%s is for a %s, but this chip is a %s", path, calibration->chip,
			    afe->chip);
	if (calibration->bits != afe->bits)
		return fail("%s is for samples of %u bits, but this board gives %u", path,
			    calibration->bits, afe->bits);
	if (calibration->has_clamp != afe_has(afe, AFE_CLAMP, "raw"))
		return fail("%s is for a board with an %s clamp level", path,
			    calibration->has_clamp ? "internal" : "external");

	if (afe_has(afe, AFE_DEVICE, "line_length") && settings_use_line_length(afe, &line_length))
		return -1;
	if (line_length && line_length != calibration->line_length)
		return fail("%s is for a line length of %u, not %u", path, calibration->line_length,
			    line_length);

	return 0;
}

static int plan(struct scan *scan)
{
	const struct calibration *calibration = &scan->calibration;
	const struct options *options = scan->options;
	struct render_spec *render = &scan->render;

	*render = (struct render_spec) {
		.calibration = calibration,
		.channels = options->channels.count ? options->channels : calibration->channels,
		.crop = options->active.count ? options->active : calibration->active,
		.row_gap = options->has_row_gap ? options->row_gap : calibration->row_gap,
		.sample_bytes = scan->afe->sample_bytes,
		.image = &scan->image,
	};
	scan->image = (struct image_spec) {
		.format = options->format,
		.width = render->crop.count,
		.height = options->lines,
		.channels = options->grey ? 1 : render->channels.count,
		.depth = options->depth,
		.linear = options->linear,
		.dpi = options->dpi,
	};

	if (calibration->channels.count == 1 &&
	    render->channels.first != calibration->channels.first)
		return fail("%s is for the %s channel only", options->calibration,
			    colour_names[calibration->channels.first]);
	if (!span_holds(calibration->active, render->crop))
		return fail("--crop %u:%u is not within the calibrated pixels, %u:%u",
			    render->crop.first, render->crop.count, calibration->active.first,
			    calibration->active.count);

	return 0;
}

/* The same codes give another law if the references or the polarity have changed. */
static int apply_channel(const struct scan *scan, int colour,
			 const struct channel_settings *settings)
{
	struct law law;

	if (setting_set(scan->afe, colour, "hardwaregain", settings->gain) ||
	    setting_set(scan->afe, colour, "calibbias", settings->calibbias) ||
	    law_get(scan->afe, colour, &law))
		return -1;

	if (fabs(law.scale_mv - settings->law.scale_mv) > SCALE_TOLERANCE * fabs(law.scale_mv) ||
	    fabs(law.offset - settings->law.offset) > OFFSET_TOLERANCE_LSB)
		return refuse("Calibrate again: the references or the polarity have changed",
			      "%s expects a %s scale and offset of %.6g and %.6g, not %.6g and %.6g",
			      scan->options->calibration, colour_names[colour],
			      settings->law.scale_mv, settings->law.offset, law.scale_mv,
			      law.offset);

	return 0;
}

static int apply(const struct scan *scan)
{
	const struct calibration *calibration = &scan->calibration;
	struct afe *afe = scan->afe;

	/* The line's time is the exposure, unless the sensor has a shutter. */
	if (settings_use_rate(afe, scan->options->rate_hz ?: (int)calibration->rate_hz) ||
	    settings_idle_digital_stage(afe, calibration->channels))
		return -1;
	if (calibration->has_clamp &&
	    (setting_set(afe, AFE_CLAMP, "scale", calibration->clamp_scale_mv) ||
	     setting_set(afe, AFE_CLAMP, "raw", calibration->clamp_raw)))
		return -1;

	for (unsigned int c = 0; c < calibration->channels.count; c++) {
		if (apply_channel(scan, calibration->channels.first + c, &calibration->settings[c]))
			return -1;
	}

	return 0;
}

/* The cursor goes back to the start, where an error's longer message overwrites this. */
static void show_progress(unsigned int done, unsigned int total, int64_t *shown_ms)
{
	int64_t ms = now_ms();

	if (done < total && ms - *shown_ms < PROGRESS_MS)
		return;

	*shown_ms = ms;
	fprintf(stderr, "Scanning: %3.0f%%%c", floor(100.0 * done / total),
		done < total ? '\r' : '\n');
}

static int stream(const struct scan *scan, struct render *render, struct image *image)
{
	const struct options *options = scan->options;
	bool progress = !options->quiet && isatty(STDERR_FILENO);
	unsigned int skip_lines = options->skip_lines;
	const struct capture capture = {
		.channels = scan->render.channels,
		.line_length = scan->calibration.line_length,
		.lines = skip_lines + render_delay(render) + options->lines,
		.slack_ms = options->slack_ms,
	};
	int64_t shown_ms = 0;
	int ret = 0;

	if (capture_start(scan->afe, &capture))
		return -1;

	for (unsigned int number = 0; number < capture.lines && !ret; number++) {
		const uint8_t *line = afe_next_line(scan->afe);
		void *row;

		if (!line || stop_signal) {
			ret = capture_failed(errno, number);
			break;
		}

		row = number < skip_lines ? NULL : render_line(render, line);
		if (row)
			ret = image_write_row(image, row);
		if (progress && !ret)
			show_progress(number + 1, capture.lines, &shown_ms);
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

	if (lamp_open(&lamp, options->lamp, options->warm_up_ms, scan->afe->remote))
		return -1;

	image = image_open(options->output, &scan->image);
	if (!image)
		return -1;

	ret = (options->lamp ? lamp_switch(&lamp, true) : 0) ?: stream(scan, render, image);
	lamp_restore(&lamp);

	return image_close(image, ret);
}

int command_scan(struct afe *afe, const struct options *options)
{
	struct scan scan = { .afe = afe, .options = options };
	struct render *render = NULL;
	int ret = -1;

	if (load(&scan.calibration, options->calibration))
		return -1;

	if (!check_board(&scan) && !plan(&scan) && !apply(&scan))
		render = render_create(&scan.render);
	if (render) {
		ret = scan_to_file(&scan, render);
		render_destroy(render);
	}
	free(scan.calibration.shading);

	return ret;
}
