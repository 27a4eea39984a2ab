/* SPDX-License-Identifier: GPL-2.0 */
/* What a calibration has measured so far. */
#ifndef CALIBRATION_SURVEY_H
#define CALIBRATION_SURVEY_H

#include "calibration/knobs.h"
#include "device/lamp.h"
#include "options/options.h"

struct survey_channel {
	struct knobs knobs;
	/* Each pixel's level, in the latest captures. */
	float *dark_profile;
	float *white_profile;
	/* Of the whole channel, as heights in those captures and as inputs. */
	double black, white;
	double black_mv, white_mv;
	/* The dim end of the lit line: light takes it below black if the polarity is wrong. */
	double dim_mv;
};

struct survey {
	struct afe *afe;
	const struct options *options;
	struct capture capture;
	struct lamp *lamp;
	struct span active;
	unsigned int captures;
	/* The captured ones come first, and end at @end. */
	struct survey_channel channels[COLOURS], *end;
	/* Room to sort a profile. */
	float *scratch;
};

static inline const char *channel_name(const struct survey_channel *channel)
{
	return colour_names[channel->knobs.colour];
}

int survey_init(struct survey *survey);
void survey_free(struct survey *survey);
int survey_dark(struct survey *survey);
int survey_white(struct survey *survey);
int survey_find_active(struct survey *survey);
bool survey_is_weak(const struct survey *survey, const struct survey_channel *channel,
		    unsigned int x);

/* Leaves the gains and offsets set, and both profiles measured with them. */
int solve_levels(struct survey *survey);

#endif
