/* SPDX-License-Identifier: GPL-2.0 */
/* One line as numbers, for a spectrometer. It needs no white strip and no calibration. */
#ifndef CALIBRATION_MEASURE_H
#define CALIBRATION_MEASURE_H

#include "calibration/layout.h"

struct measurement {
	struct channels channels;
	struct span pixels;
	/* For each of those pixels, each channel's mean input. Light raises it. */
	double *mv;
};

/* Switches @lamp as it needs, and leaves the settings changed. The caller frees the result's mv. */
int measure_line(struct afe *afe, const struct options *options, struct lamp *lamp,
		 struct measurement *measurement);

#endif
