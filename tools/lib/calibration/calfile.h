/* SPDX-License-Identifier: GPL-2.0 */
/* The calibration and its file. Documentation/iio/wmafe/calibration.rst has the format. */
#ifndef CALIBRATION_CALFILE_H
#define CALIBRATION_CALFILE_H

#include <stdio.h>

#include "base/output.h"
#include "device/settings.h"

/* One channel of one pixel, in levels. It is dead unless white is above dark. */
struct shading {
	uint16_t dark;
	uint16_t white;
};

struct calibration {
	char chip[32];
	unsigned int bits;
	unsigned int rate_hz;
	unsigned int line_length;
	struct span active;
	int row_gap;
	bool has_clamp;
	int clamp_raw;
	double clamp_scale_mv;
	struct channels channels;
	/* From the first captured channel, as is the shading of each active pixel. */
	struct channel_settings {
		double gain;
		int calibbias;
		struct law law;
	} settings[COLOURS];
	struct shading *shading;
};

/* On success the caller frees calibration->shading. */
int calfile_read(struct job *job, struct calibration *calibration, FILE *file, const char *name);
int calfile_load(struct job *job, struct calibration *calibration, const char *path);
int calfile_write(const struct calibration *calibration, struct output *output);

#endif
