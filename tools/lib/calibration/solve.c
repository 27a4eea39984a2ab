// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the gains and offsets. A probe at the lowest gain gives black and white
 * in mV, the one law gives the settings, and a second look verifies them.
 */

#include <math.h>

#include "calibration/survey.h"

/* These are heights. At the lowest gain, less than NO_SIGNAL is not light. */
#define PROBE_BLACK	0.03
#define NO_SIGNAL	0.01
#define WHITE_CEILING	0.98
#define WHITE_TOLERANCE	0.02
#define PASSES_MAX	6

static double black_target(const struct survey *survey)
{
	return survey->options->black_percent / 100.0;
}

static double white_target(const struct survey *survey)
{
	return survey->options->white_percent / 100.0;
}

static bool uses_shielded(const struct survey *survey)
{
	return survey->options->shielded.count;
}

static bool is_clipped(double height)
{
	return height <= 0 || height >= 1;
}

/* From an input as the solver sees it to video minus reference. */
static double true_mv(const struct survey_channel *channel, double input_mv)
{
	return channel->knobs.law.scale_mv < 0 ? -input_mv : input_mv;
}

/* The height from black to white at the present gain. */
static double swing(const struct survey_channel *channel)
{
	return knobs_height(&channel->knobs, channel->white_mv) -
	       knobs_height(&channel->knobs, channel->black_mv);
}

static int beyond_dac(const struct survey_channel *channel)
{
	return refuse(channel->knobs.afe->job, STATUS_SIGNAL,
		      "Check the clamp level and wlf,video-polarity, and keep stray light out",
		      "offset beyond the DAC: %s black is at %s%.0f mV", channel_name(channel),
		      is_clipped(channel->black) ? "or past " : "",
		      true_mv(channel, channel->black_mv));
}

static int too_bright(const struct survey_channel *channel)
{
	return refuse(channel->knobs.afe->job, STATUS_SIGNAL,
		      "Dim the lamp, or shorten the exposure",
		      "signal saturated at the lowest gain: %s swings %s%.0f mV",
		      channel_name(channel), is_clipped(channel->white) ? "over " : "",
		      channel->white_mv - channel->black_mv);
}

static int check_light(struct survey *survey)
{
	const struct survey_channel *dead = NULL;
	bool any_light = false;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		double fall = knobs_height(&channel->knobs, channel->black_mv) -
			      knobs_height(&channel->knobs, channel->dim_mv);

		if (swing(channel) >= NO_SIGNAL)
			any_light = true;
		else if (fall >= NO_SIGNAL)
			return refuse(survey->afe->job, STATUS_SIGNAL,
				      "Check wlf,video-polarity and wlf,invert-output",
				      "wrong polarity: light lowers the %s codes",
				      channel_name(channel));
		else
			dead = dead ?: channel;
	}

	if (!any_light)
		return refuse(survey->afe->job, STATUS_SIGNAL,
			      uses_shielded(survey) ?
				      "Check the lamp, the strip and --shielded" :
				      "Check the strip, and that the lamp goes on and off",
			      "lamp off: white is no brighter than black");
	if (dead)
		return refuse(survey->afe->job, STATUS_SIGNAL,
			      "Check its input, or use --channel for a one-colour sensor",
			      "dead channel: %s does not respond to light", channel_name(dead));

	return 0;
}

/*
 * The first capture has 0 mV as near to mid-scale as it goes, to see black
 * wherever the DAC could reach it. White gets all the room above black: in the
 * next capture, or with shielded pixels in a second one if the first clipped.
 */
static int probe(struct survey *survey)
{
	bool reached[COLOURS], again = !uses_shielded(survey);

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (knobs_place(&channel->knobs, 0, 0.5, reached))
			return -1;
	}
	if (uses_shielded(survey) ? survey_white(survey) : survey_dark(survey))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (is_clipped(channel->black))
			return beyond_dac(channel);
		again |= channel->white >= 1;
	}
	if (!again)
		return check_light(survey);

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (knobs_place(&channel->knobs, channel->black_mv, PROBE_BLACK,
				&reached[channel - survey->channels]))
			return -1;
	}
	if (survey_white(survey) || check_light(survey))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (channel->white >= 1)
			return reached[channel - survey->channels] ? too_bright(channel) :
								     beyond_dac(channel);
	}

	return 0;
}

static double wanted_gain(const struct survey *survey, const struct survey_channel *channel)
{
	return channel->knobs.gain * (white_target(survey) - black_target(survey)) / swing(channel);
}

static int solve_gain(const struct survey *survey, struct survey_channel *channel)
{
	double wanted = wanted_gain(survey, channel), target = white_target(survey), white;
	struct knobs *knobs = &channel->knobs;

	if (knobs_set_gain(knobs, wanted))
		return -1;
	/* The WM8144-10's steps are so coarse that the nearest gain can clip. */
	if (black_target(survey) + swing(channel) > WHITE_CEILING && knobs_step_gain(knobs, false))
		return -1;

	white = black_target(survey) + swing(channel);
	if (fabs(white - target) <= WHITE_TOLERANCE * target)
		return 0;
	if (wanted < knobs->gain_min)
		return too_bright(channel);
	if (wanted > knobs->gain_max)
		return refuse(survey->afe->job, STATUS_SIGNAL,
			      "Give it more light, or accept that with --white",
			      "signal too weak: at the highest gain %s white reaches %.0f%%",
			      channel_name(channel), floor(100 * white));

	return 0;
}

static int solve_channel(const struct survey *survey, struct survey_channel *channel)
{
	bool reached;

	if (swing(channel) <= 0)
		return fail(survey->afe->job, STATUS_SIGNAL,
			    "the %s signal vanished between two captures", channel_name(channel));
	if (solve_gain(survey, channel) ||
	    knobs_place(&channel->knobs, channel->black_mv, black_target(survey), &reached))
		return -1;

	return reached ? 0 : beyond_dac(channel);
}

static int verify_black(const struct survey *survey, struct survey_channel *channel, bool *good)
{
	double lsb = 1.0 / ((1U << survey->afe->bits) - 1), step;

	if (knobs_dac_step(&channel->knobs, &step))
		return -1;

	*good = !is_clipped(channel->black) &&
		fabs(channel->black - black_target(survey)) <= fmax(step, lsb);

	return 0;
}

static int verify_white(const struct survey *survey, struct survey_channel *channel, bool *good)
{
	double gain = channel->knobs.gain, target = white_target(survey), wanted;

	*good = fabs(channel->white - target) <= WHITE_TOLERANCE * target;
	if (*good || is_clipped(channel->white) || swing(channel) <= 0)
		return 0;

	wanted = wanted_gain(survey, channel);
	if (knobs_step_gain(&channel->knobs, wanted > gain))
		return -1;

	*good = fabs(wanted - gain) <= fabs(channel->knobs.gain - gain);

	return knobs_set_gain(&channel->knobs, gain);
}

/* Corrects the channels that missed their targets, or with !@may_trim fails. */
static int verify(struct survey *survey, bool may_trim, bool *trimmed)
{
	*trimmed = false;
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		bool black_good, white_good;

		if (verify_black(survey, channel, &black_good) ||
		    verify_white(survey, channel, &white_good))
			return -1;
		if (black_good && white_good)
			continue;
		if (!may_trim)
			return refuse(survey->afe->job, STATUS_SIGNAL,
				      "Try a longer --warm-up, and check --line-length",
				      "unsteady signal: %s black is at %.1f%% and white at %.1f%%",
				      channel_name(channel), 100 * channel->black,
				      100 * channel->white);
		if (solve_channel(survey, channel))
			return -1;
		*trimmed = true;
	}

	return 0;
}

static bool any_clipped(struct survey *survey)
{
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (is_clipped(channel->black) || is_clipped(channel->white))
			return true;
	}

	return false;
}

int solve_levels(struct survey *survey)
{
	bool may_trim = true, trimmed = true;

	if (probe(survey) || (!survey->options->active.count && survey_find_active(survey)))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (solve_channel(survey, channel))
			return -1;
	}

	/*
	 * A real chip strays from the law, so one trim is allowed. A clipped
	 * capture shows only which way to go, and does not use it up.
	 */
	for (int pass = 1; trimmed; pass++) {
		if (survey_white(survey) || (!uses_shielded(survey) && survey_dark(survey)) ||
		    verify(survey, may_trim, &trimmed))
			return -1;
		may_trim = any_clipped(survey) && pass + 1 < PASSES_MAX;
	}

	return 0;
}
