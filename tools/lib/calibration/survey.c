// SPDX-License-Identifier: GPL-2.0
/* Captures the dark and white references, and sums them up. */

#include <stdlib.h>
#include <string.h>

#include "device/frame.h"
#include "calibration/survey.h"

/* A pixel this far above nearly all the others is hot, and does not count as white. */
#define HOT_FACTOR	1.1
#define BRIGHT_QUANTILE	0.98
#define DIM_QUANTILE	0.25
#define LIT_FRACTION	(1.0 / 3)
/* Against the median of the pixels within WEAK_REACH. Sound sensors vary by a tenth. */
#define WEAK_FRACTION	0.75
#define WEAK_REACH	16

/* survey_free() is due even if this fails. */
int survey_init(struct survey *survey)
{
	unsigned int length = survey->capture.line_length;
	int colour = survey->capture.channels.first;

	survey->scratch = allocate(survey->afe->job, length, sizeof(float));
	if (!survey->scratch)
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		channel->dark_profile = allocate(survey->afe->job, length, sizeof(float));
		channel->white_profile = allocate(survey->afe->job, length, sizeof(float));
		if (!channel->dark_profile || !channel->white_profile ||
		    knobs_init(&channel->knobs, survey->afe, colour++))
			return -1;
	}

	return 0;
}

void survey_free(struct survey *survey)
{
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		free(channel->dark_profile);
		free(channel->white_profile);
	}
	free(survey->scratch);
}

/* Leaves the span sorted in survey->scratch. */
static double span_quantile(struct survey *survey, const float *profile, struct span span,
			    double fraction)
{
	memcpy(survey->scratch, profile + span.first, span.count * sizeof(*profile));

	return quantile(survey->scratch, span.count, fraction);
}

/* The mean without the highest and the lowest tenth. */
static double span_mean(struct survey *survey, const float *profile, struct span span)
{
	unsigned int trim = span.count / 10;
	double sum = 0;

	span_quantile(survey, profile, span, 0);
	for (unsigned int i = trim; i < span.count - trim; i++)
		sum += survey->scratch[i];

	return sum / (span.count - 2 * trim);
}

static double span_brightest(struct survey *survey, const float *profile, struct span span)
{
	double hot = HOT_FACTOR * span_quantile(survey, profile, span, BRIGHT_QUANTILE);
	unsigned int i = span.count - 1;

	while (survey->scratch[i] > hot)
		i--;

	return survey->scratch[i];
}

static int capture_profiles(struct survey *survey, bool lit)
{
	const struct options *options = survey->options;
	struct frame frame;

	/* With shielded pixels the user has nothing to switch. */
	if ((options->lamp || !options->shielded.count) && lamp_switch(survey->lamp, lit))
		return -1;
	if (frame_capture(&frame, survey->afe, &survey->capture, options->skip_lines))
		return -1;

	survey->captures++;
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++)
		frame_profile(&frame, channel - survey->channels, lit,
			      lit ? channel->white_profile : channel->dark_profile);
	free(frame.samples);

	return 0;
}

static void note_black(struct survey_channel *channel, double level)
{
	channel->black = level / level_max(channel->knobs.afe->bits);
	channel->black_mv = knobs_input_mv(&channel->knobs, channel->black);
}

int survey_dark(struct survey *survey)
{
	if (capture_profiles(survey, false))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++)
		note_black(channel, span_mean(survey, channel->dark_profile, survey->active));

	return 0;
}

static void note_shielded(struct survey *survey, struct survey_channel *channel)
{
	double level = span_mean(survey, channel->white_profile, survey->options->shielded);

	note_black(channel, level);
	for (unsigned int x = 0; x < survey->capture.line_length; x++)
		channel->dark_profile[x] = level;
}

/* With shielded pixels, this measures black too. */
int survey_white(struct survey *survey)
{
	double top = level_max(survey->afe->bits);

	if (capture_profiles(survey, true))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		const float *profile = channel->white_profile;
		double dim = span_quantile(survey, profile, survey->active, DIM_QUANTILE) / top;

		channel->white = span_brightest(survey, profile, survey->active) / top;
		channel->white_mv = knobs_input_mv(&channel->knobs, channel->white);
		channel->dim_mv = knobs_input_mv(&channel->knobs, dim);
		if (survey->options->shielded.count)
			note_shielded(survey, channel);
	}

	return 0;
}

static double signal_mv(const struct survey_channel *channel, unsigned int x)
{
	double height = channel->white_profile[x] / level_max(channel->knobs.afe->bits);

	return knobs_input_mv(&channel->knobs, height) - channel->black_mv;
}

/* Whether pixel @x sees much less light than its active neighbours. */
bool survey_is_weak(const struct survey *survey, const struct survey_channel *channel,
		    unsigned int x)
{
	unsigned int count = 0;
	float near[2 * WEAK_REACH + 1];

	for (int other = (int)x - WEAK_REACH; other <= (int)x + WEAK_REACH; other++) {
		if (other >= 0 && span_holds(survey->active, (struct span) { other, 1 }))
			near[count++] = signal_mv(channel, other);
	}

	return signal_mv(channel, x) < WEAK_FRACTION * quantile(near, count, 0.5);
}

static bool is_lit(struct survey *survey, unsigned int x, bool fully)
{
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		double least_mv = LIT_FRACTION * (channel->white_mv - channel->black_mv);

		if (signal_mv(channel, x) < least_mv ||
		    (fully && survey_is_weak(survey, channel, x)))
			return false;
	}

	return true;
}

static void trim_active(struct survey *survey, bool fully)
{
	struct span span = survey->active;

	while (span.count && !is_lit(survey, span.first, fully)) {
		span.first++;
		span.count--;
	}
	while (span.count && !is_lit(survey, span.first + span.count - 1, fully))
		span.count--;

	survey->active = span;
}

/* Drops the dark pixels at the ends of the line, and then the half-lit ones. */
int survey_find_active(struct survey *survey)
{
	trim_active(survey, false);
	trim_active(survey, true);

	if (!survey->active.count)
		return fail(survey->afe->job, STATUS_SIGNAL, "no pixel is lit in every colour");

	return 0;
}
