// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the gains and offsets. A probe at the lowest gain gives black and white
 * in mV, the one law gives the settings, and a second look verifies them.
 */

#include <math.h>

#include "calibration/clamp.h"
#include "calibration/survey.h"

/* These are heights. At the lowest gain, less than NO_SIGNAL is not light. */
#define PROBE_BLACK	0.03
#define NO_SIGNAL	0.01
#define WHITE_CEILING	0.98
#define WHITE_TOLERANCE	0.02
#define PASSES_MAX	6
/* Of black's target: the least for the darkest pixel, and what a trimmed black may miss by. */
#define FLOOR_FRACTION	(2.0 / 3)
#define MISS_FRACTION	(1.0 / 6)

/* Unlike -1 it has recorded nothing, since another clamp level may help. */
#define BEYOND_DAC	1

static double plain_black_target(const struct survey *survey)
{
	return survey->options->black_percent / 100.0;
}

/* The height of @mv at the present gain. */
static double rise(const struct survey_channel *channel, double mv)
{
	return knobs_height(&channel->knobs, mv) - knobs_height(&channel->knobs, 0);
}

/* For the mean pixel. It is raised as far as the darkest one needs. */
static double black_target(const struct survey *survey, const struct survey_channel *channel)
{
	double plain = plain_black_target(survey);

	return fmax(plain, FLOOR_FRACTION * plain + rise(channel, channel->spread_mv));
}

static double white_target(const struct survey *survey)
{
	return survey->options->white_percent / 100.0;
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
	return rise(channel, channel->white_mv - channel->black_mv);
}

static int beyond_dac(struct survey *survey, const struct survey_channel *channel)
{
	survey->stray = channel;

	return BEYOND_DAC;
}

static int too_bright(const struct survey_channel *channel)
{
	return refuse(channel->knobs.afe->job, STATUS_SIGNAL,
		      "Dim the lamp or shorten the exposure, or move --black and --white apart",
		      "signal saturated at the lowest gain: %s swings %s%.0f mV",
		      channel_name(channel), is_clipped(channel->white) ? "over " : "",
		      channel->white_mv - channel->black_mv);
}

static int check_light(struct survey *survey)
{
	const struct survey_channel *dead = NULL;
	bool any_light = false;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (rise(channel, channel->bright_mv) >= NO_SIGNAL)
			any_light = true;
		else if (rise(channel, channel->dim_mv) <= -NO_SIGNAL)
			return refuse(survey->afe->job, STATUS_SIGNAL,
				      "Check wlf,video-polarity and wlf,invert-output",
				      "wrong polarity: light lowers the %s codes",
				      channel_name(channel));
		else
			dead = dead ?: channel;
	}

	if (!any_light)
		return refuse(survey->afe->job, STATUS_SIGNAL,
			      survey->switches_lamp ?
			      "Check that the lamp switches, the strip, --lamp and --channel" :
			      "Check the lamp, the strip, --shielded and --channel",
			      "lamp off: white is no brighter than black");
	if (dead)
		return refuse(survey->afe->job, STATUS_SIGNAL,
			      "Check its input, or use --channel for a one-colour sensor",
			      "dead channel: %s does not respond to light", channel_name(dead));

	/* Otherwise that takes two captures with the same settings. */
	return survey->switches_lamp ? 0 : pixels_check_shielded(survey);
}

/*
 * The first capture has 0 mV as near to mid-scale as it goes, to see black
 * wherever the DAC could reach it. White gets all the room above black: in the
 * next capture, or with shielded pixels in a second one if the first clipped.
 */
static int probe(struct survey *survey)
{
	bool reached[COLOURS], again = survey->switches_lamp || exposure_is_free(survey);

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (knobs_set_gain(&channel->knobs, channel->knobs.gain_min) ||
		    knobs_place(&channel->knobs, 0, 0.5, reached))
			return -1;
	}
	if (survey->switches_lamp ? survey_dark(survey) : survey_white(survey))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (is_clipped(channel->black))
			return beyond_dac(survey, channel);
		again |= channel->white >= 1;
	}
	if (!again)
		return check_light(survey);

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (knobs_place(&channel->knobs, channel->black_mv - channel->spread_mv,
				PROBE_BLACK, &reached[channel - survey->channels]))
			return -1;
	}
	if (survey_white(survey) || check_light(survey) ||
	    (exposure_is_free(survey) && exposure_solve(survey)))
		return -1;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (channel->white >= 1)
			return reached[channel - survey->channels] ? too_bright(channel) :
								     beyond_dac(survey, channel);
	}

	return 0;
}

static double wanted_gain(const struct survey *survey, const struct survey_channel *channel)
{
	double black = plain_black_target(survey), white = white_target(survey);

	return channel->knobs.gain *
	       fmin((white - black) / swing(channel),
		    (white - FLOOR_FRACTION * black) /
		    (swing(channel) + rise(channel, channel->spread_mv)));
}

static int solve_gain(const struct survey *survey, struct survey_channel *channel)
{
	double wanted = wanted_gain(survey, channel), target = white_target(survey), white;
	struct knobs *knobs = &channel->knobs;

	if (knobs_set_gain(knobs, wanted))
		return -1;
	/* The WM8144-10's steps are so coarse that the nearest gain can clip. */
	if (black_target(survey, channel) + swing(channel) > WHITE_CEILING &&
	    knobs_step_gain(knobs, false))
		return -1;

	white = black_target(survey, channel) + swing(channel);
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

static int solve_channel(struct survey *survey, struct survey_channel *channel)
{
	bool reached;

	if (swing(channel) <= 0)
		return fail(survey->afe->job, STATUS_SIGNAL,
			    "the %s signal vanished between two captures", channel_name(channel));
	if (solve_gain(survey, channel) || knobs_place(&channel->knobs, channel->black_mv,
						       black_target(survey, channel), &reached))
		return -1;

	return reached ? 0 : beyond_dac(survey, channel);
}

static int verify_black(const struct survey *survey, struct survey_channel *channel, bool may_trim,
			bool *good)
{
	double most = 1.0 / ((1U << survey->afe->bits) - 1), step;

	if (knobs_dac_step(&channel->knobs, &step))
		return -1;

	/* A black that wanders from line to line may miss twice. */
	if (!may_trim)
		most = fmax(most, MISS_FRACTION * plain_black_target(survey) + step / 2);
	*good = !is_clipped(channel->black) && !channel->floor_is_clipped &&
		fabs(channel->black - black_target(survey, channel)) <= fmax(step, most);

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
		int ret;

		if (verify_black(survey, channel, may_trim, &black_good) ||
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

		ret = solve_channel(survey, channel);
		if (ret)
			return ret;
		*trimmed = true;
	}

	return 0;
}

static bool any_clipped(struct survey *survey)
{
	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		if (is_clipped(channel->black) || channel->floor_is_clipped ||
		    is_clipped(channel->white))
			return true;
	}

	return false;
}

static int solve_at_this_clamp(struct survey *survey)
{
	const struct layout *layout = &survey->layout;
	bool may_trim = true, trimmed = true;
	int ret;

	survey->active = layout->active.count ? layout->active :
						(struct span) { 0, layout->capture.line_length };
	ret = probe(survey) ?: layout->active.count ? 0 : pixels_find_active(survey);
	for (struct survey_channel *each = survey->channels; each < survey->end && !ret; each++)
		ret = solve_channel(survey, each);

	/*
	 * A real chip strays from the law, so one trim is allowed. A clipped
	 * capture shows only which way to go, and does not use it up.
	 */
	for (int pass = 1; trimmed && !ret; pass++) {
		ret = survey_white(survey) ?: (survey->switches_lamp ? survey_dark(survey) : 0) ?:
		      verify(survey, may_trim, &trimmed);
		may_trim = any_clipped(survey) && pass + 1 < PASSES_MAX;
	}

	return ret ?: survey->switches_lamp ? pixels_check_shielded(survey) : 0;
}

/* How far the blacks lie, on the whole, above where they would need no offset. */
static int find_excess(struct survey *survey, double *excess_mv)
{
	double least = INFINITY, most = -INFINITY;

	for (struct survey_channel *channel = survey->channels; channel < survey->end; channel++) {
		double mv = channel->black_mv;

		if (knobs_centre_dac(&channel->knobs))
			return -1;
		if (is_clipped(channel->black))
			mv += channel->black > 0 ? CLAMP_LEAP_MV : -CLAMP_LEAP_MV;

		mv -= knobs_input_mv(&channel->knobs, plain_black_target(survey));
		least = fmin(least, mv);
		most = fmax(most, mv);
	}
	*excess_mv = (least + most) / 2;

	return 0;
}

int solve_levels(struct survey *survey)
{
	const struct survey_channel *first = survey->channels, *stray;
	double moved_mv = 0, last_mv = 0, excess_mv;

	for (int moves = 0;; moves++) {
		int ret = solve_at_this_clamp(survey);

		if (ret != BEYOND_DAC)
			return ret;
		/* With CDS, black does not follow the clamp level. */
		if (moves == CLAMP_MOVES_MAX ||
		    (!is_clipped(first->black) &&
		     fabs(first->black_mv - last_mv) < fabs(moved_mv) / 4))
			break;

		last_mv = first->black_mv;
		if (find_excess(survey, &excess_mv) ||
		    clamp_move(&first->knobs, excess_mv, &moved_mv))
			return -1;
		if (!moved_mv)
			break;
	}

	stray = survey->stray;

	return refuse(survey->afe->job, STATUS_SIGNAL,
		      option_given(survey->options, "black") ?
		      "Try a --black nearer to 3" :
		      "Check that the lamp goes off, stray light, wlf,video-polarity and any vrlc-supply",
		      "offset beyond the DAC: %s black is at %s%.0f mV", channel_name(stray),
		      is_clipped(stray->black) ? "or past " : "", true_mv(stray, stray->black_mv));
}
