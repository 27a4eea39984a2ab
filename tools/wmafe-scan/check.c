// SPDX-License-Identifier: GPL-2.0
/* The check command: what a board gives with its present gains and offsets. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "calibration/diagnose.h"
#include "commands.h"
#include "device/lamp.h"
#include "device/settings.h"

struct summary {
	unsigned int low, high;
	double mean;
	double at_bottom, at_top;
};

/* In codes, and in fractions of the samples. */
static struct summary summarise(const struct frame *frame, unsigned int c)
{
	double count = (double)frame->lines * frame->line_length;
	unsigned int lsb = level_lsb(frame->bits), top = level_max(frame->bits) / lsb;
	struct summary summary = { .low = top };

	for (unsigned int line = 0; line < frame->lines; line++) {
		for (unsigned int x = 0; x < frame->line_length; x++) {
			unsigned int code = frame_level(frame, line, x, c) / lsb;

			summary.low = code < summary.low ? code : summary.low;
			summary.high = code > summary.high ? code : summary.high;
			summary.mean += code;
			summary.at_bottom += !code;
			summary.at_top += code == top;
		}
	}
	summary.mean /= count;
	summary.at_bottom /= count;
	summary.at_top /= count;

	return summary;
}

static int report(struct afe *afe, const struct frame *frame)
{
	struct diagnosis diagnosis;
	unsigned int changing = 0;

	printf("%s: %u lines of %u pixels, in codes of %u bits\n", afe->chip, frame->lines,
	       frame->line_length, frame->bits);
	puts("channel  lowest     mean  highest   mean mV  noise rms  at 0 %  at top %");
	for (unsigned int c = 0; c < frame->channels.count; c++) {
		struct summary summary = summarise(frame, c);
		int colour = frame->channels.first + c;
		struct law law;

		if (law_get(afe, colour, &law))
			return -1;

		printf("%-7s %7u %8.1f %8u %9.1f %10.2f %7.2f %9.2f\n", colour_names[colour],
		       summary.low, summary.mean, summary.high,
		       (summary.mean + law.offset) * law.scale_mv,
		       frame_noise(frame, c) / level_lsb(frame->bits), 100 * summary.at_bottom,
		       100 * summary.at_top);
		changing += summary.low != summary.high;
	}

	if (!changing) {
		puts("The data never changes: the signal is clipped, or the bus is not driven");
		return EXIT_BAD_DATA;
	}

	diagnose(frame, &diagnosis);
	for (unsigned int i = 0; i < diagnosis.count; i++)
		puts(diagnosis.faults[i]);
	if (diagnosis.count)
		return EXIT_BAD_DATA;

	puts("No sign of swapped bytes, shifted nibbles or stuck bits");

	return 0;
}

static int run(struct afe *afe, const struct options *options)
{
	struct capture capture = {
		.channels = { options->channels.first, options->channels.count ?: COLOURS },
		.line_length = options->line_length,
		.lines = options->lines,
	};
	struct frame frame;
	struct lamp lamp;
	int ret;

	if (settings_use_line_length(afe, &capture.line_length) ||
	    settings_use_rate(afe, options->rate_hz) ||
	    lamp_open(&lamp, afe, options->lamp, options->warm_up_ms))
		return -1;

	ret = (options->lamp ? lamp_switch(&lamp, true) : 0) ?:
	      frame_capture(&frame, afe, &capture, options->skip_lines);
	lamp_restore(&lamp);
	if (ret)
		return -1;

	ret = report(afe, &frame);
	if (fflush(stdout))
		ret = fail_errno(afe->job, "cannot write the report: %m");
	if (ret >= 0 && options->output && plot_first_line(afe->job, &frame, options->output))
		ret = -1;
	free(frame.samples);

	return ret;
}

static int prepare(struct job *job, struct options *options)
{
	options->lines = options->lines ?: 16;
	if (options->output && !strcmp(options->output, "-"))
		return fail(job, STATUS_INVALID,
			    "the plot must go to a file: the report is on standard output");

	return 0;
}

const struct command check_command = {
	.name = "check",
	.help = "show each channel's level and noise, and look for wiring faults",
	.options = FOR_CHECK,
	.prepare = prepare,
	.run = run,
};
