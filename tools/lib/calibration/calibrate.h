/* SPDX-License-Identifier: GPL-2.0 */
/* Calibrates a sensor that looks at the white strip. */
#ifndef CALIBRATION_CALIBRATE_H
#define CALIBRATION_CALIBRATE_H

#include "calibration/calfile.h"
#include "device/lamp.h"
#include "options/options.h"

/* How it went, for the user. */
struct calibration_report {
	unsigned int captures;
	/* From the first captured channel. Black and white are fractions of full scale. */
	struct {
		double black, white;
		double signal_mv;
	} channels[COLOURS];
};

/*
 * Switches @lamp as it needs, and leaves the new settings applied. On success
 * the caller frees calibration->shading; on failure it puts the settings back.
 */
int calibrate(struct afe *afe, const struct options *options, struct lamp *lamp,
	      struct calibration *calibration, struct calibration_report *report);

#endif
