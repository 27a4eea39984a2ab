// SPDX-License-Identifier: GPL-2.0
/* Calibrates a sensor: gains and offsets, then each pixel's dark and white levels. */

#include <math.h>
#include <stdlib.h>

#include "calibration/calibrate.h"
#include "calibration/survey.h"
#include "device/frame.h"

/* Of the channel's swing. Less would be amplified to a stripe of noise. */
#define DEAD_FRACTION		(1.0 / 16)
#define DEAD_PIXELS_FRACTION	0.1

static int check_span(const struct survey *survey, const char *option, struct span span)
{
	unsigned int line_length = survey->capture.line_length;

	if (!span_holds((struct span) { 0, line_length }, span))
		return fail(survey->afe->job, STATUS_INVALID,
			    "--%s %u:%u goes past the line's %u pixels", option, span.first,
			    span.count, line_length);

	return 0;
}

static int prepare(struct survey *survey)
{
	const struct options *options = survey->options;
	struct span active = options->active, shielded = options->shielded;
	struct capture *capture = &survey->capture;

	if (settings_use_line_length(survey->afe, &capture->line_length) ||
	    check_span(survey, "active", active) ||
	    check_span(survey, "shielded", shielded))
		return -1;
	if (spans_overlap(active, shielded))
		return fail(survey->afe->job, STATUS_INVALID, "--shielded and --active overlap");

	survey->active = active.count ? active : (struct span) { 0, capture->line_length };

	return settings_use_rate(survey->afe, options->rate_hz) ?:
	       settings_idle_digital_stage(survey->afe, capture->channels) ?:
	       survey_init(survey);
}

struct tally {
	unsigned int count;
	unsigned int first;
};

static void tally_add(struct tally *tally, unsigned int x)
{
	if (!tally->count++)
		tally->first = x;
}

/* Fills every @stride'th entry of @shading. */
static int shade_channel(const struct survey *survey, const struct survey_channel *channel,
			 struct shading *shading, unsigned int stride)
{
	double least = DEAD_FRACTION * (channel->white - channel->black) *
		       level_max(survey->afe->bits);
	struct span active = survey->active;
	struct tally dead = { }, weak = { };

	for (unsigned int x = active.first; x < active.first + active.count; x++) {
		shading->dark = lround(channel->dark_profile[x]);
		shading->white = lround(channel->white_profile[x]);
		if (shading->white - shading->dark < least) {
			shading->white = shading->dark;
			tally_add(&dead, x);
		} else if (survey_is_weak(survey, channel, x)) {
			tally_add(&weak, x);
		}
		shading += stride;
	}

	if (dead.count > DEAD_PIXELS_FRACTION * active.count)
		return refuse(survey->afe->job, STATUS_SIGNAL, "Check --active and --line-length",
			      "%u of the %u active %s pixels see no light, from pixel %u",
			      dead.count, active.count, channel_name(channel), dead.first);
	if (dead.count)
		job_warn(survey->afe->job,
			 "dead %s pixels: %u, from pixel %u. Scans copy a neighbour there",
			 channel_name(channel), dead.count, dead.first);
	if (weak.count)
		job_warn(survey->afe->job, "weak %s pixels: %u, from pixel %u. Is the strip clean?",
			 channel_name(channel), weak.count, weak.first);

	return 0;
}

static int record_channel(const struct survey_channel *channel, struct channel_settings *settings)
{
	const struct knobs *knobs = &channel->knobs;
	double calibbias;

	if (setting_get(knobs->afe, knobs->colour, "calibbias", &calibbias))
		return -1;

	*settings = (struct channel_settings) { knobs->gain, calibbias, knobs->law };

	return 0;
}

static int record(struct survey *survey, struct calibration *calibration)
{
	unsigned int channels = survey->capture.channels.count;
	struct afe *afe = survey->afe;
	double rate_hz, clamp_raw = 0;

	*calibration = (struct calibration){
		.bits = afe->bits,
		.line_length = survey->capture.line_length,
		.active = survey->active,
		.row_gap = survey->options->row_gap,
		.stagger = survey->options->stagger,
		.segments = survey->options->segments,
		.mirror = survey->options->mirror,
		.has_clamp = afe_has(afe, AFE_CLAMP, "raw"),
		.channels = survey->capture.channels,
		.shading =
			allocate(afe->job, survey->active.count * channels, sizeof(struct shading)),
	};
	format_text(calibration->chip, sizeof(calibration->chip), "%s", afe->chip);
	if (!calibration->shading || setting_get(afe, AFE_DEVICE, "sampling_frequency", &rate_hz))
		return -1;
	if (calibration->has_clamp &&
	    (setting_get(afe, AFE_CLAMP, "raw", &clamp_raw) ||
	     setting_get(afe, AFE_CLAMP, "scale", &calibration->clamp_scale_mv)))
		return -1;

	if (calibration->segments && calibration->active.count % calibration->segments)
		return fail(afe->job, STATUS_INVALID, "--segments %u does not divide --active %u:%u",
			    calibration->segments, survey->active.first, survey->active.count);

	calibration->rate_hz = lround(rate_hz);
	calibration->clamp_raw = clamp_raw;
	for (unsigned int c = 0; c < channels; c++) {
		if (record_channel(&survey->channels[c], &calibration->settings[c]) ||
		    shade_channel(survey, &survey->channels[c], calibration->shading + c, channels))
			return -1;
	}

	return 0;
}

static void summarise(const struct survey *survey, struct calibration_report *report)
{
	report->captures = survey->captures;
	for (unsigned int c = 0; c < survey->capture.channels.count; c++) {
		const struct survey_channel *channel = &survey->channels[c];

		report->channels[c].black = channel->black;
		report->channels[c].white = channel->white;
		report->channels[c].signal_mv = channel->white_mv - channel->black_mv;
	}
}

int calibrate(struct afe *afe, const struct options *options, struct lamp *lamp,
	      struct calibration *calibration, struct calibration_report *report)
{
	struct survey survey = {
		.afe = afe,
		.options = options,
		.lamp = lamp,
		.capture.channels = { options->channels.first, options->channels.count ?: COLOURS },
		.capture.line_length = options->line_length,
		.capture.lines = options->strip_lines,
	};
	int ret;

	*calibration = (struct calibration) { };
	survey.end = survey.channels + survey.capture.channels.count;
	ret = prepare(&survey) ?: solve_levels(&survey) ?: record(&survey, calibration);
	if (ret) {
		free(calibration->shading);
		calibration->shading = NULL;
	} else {
		summarise(&survey, report);
	}
	survey_free(&survey);

	return ret;
}
