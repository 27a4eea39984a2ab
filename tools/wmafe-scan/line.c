// SPDX-License-Identifier: GPL-2.0
/* The line command: one line as CSV, in mV. */

#include <math.h>
#include <stdlib.h>

#include "base/output.h"
#include "calibration/measure.h"
#include "commands.h"

static int write_csv(const struct measurement *measurement, struct output *output)
{
	struct channels channels = measurement->channels;
	const double *mv = measurement->mv;
	int ret = output_printf(output, "pixel");

	for (unsigned int c = 0; c < channels.count && !ret; c++)
		ret = output_printf(output, ",%s_mv", colour_names[channels.first + c]);

	for (unsigned int i = 0; i < measurement->pixels.count && !ret; i++) {
		ret = output_printf(output, "\n%u", measurement->pixels.first + i);
		/* Adding 0 turns -0 into 0. */
		for (unsigned int c = 0; c < channels.count && !ret; c++)
			ret = output_printf(output, ",%.3f", rint(*mv++ * 1000) / 1000 + 0);
	}

	return ret ?: output_printf(output, "\n");
}

static int run(struct afe *afe, const struct options *options)
{
	struct output *output = output_open(afe->job, options->output);
	struct measurement measurement;
	struct lamp lamp;
	int ret;

	if (!output)
		return -1;

	ret = lamp_open(&lamp, afe, options->lamp, options->warm_up_ms) ?:
	      measure_line(afe, options, &lamp, &measurement);
	lamp_restore(&lamp);
	if (!ret) {
		ret = write_csv(&measurement, output);
		free(measurement.mv);
	}

	return output_close(output, ret);
}

static int prepare(struct job *job, struct options *options)
{
	(void)job;
	options->lines = options->lines ?: 16;
	options->output = options->output ?: "-";

	return 0;
}

const struct command line_command = {
	.name = "line",
	.help = "write one line as CSV, in mV: averaged, and less its dark level",
	.options = FOR_LINE,
	.prepare = prepare,
	.run = run,
};
