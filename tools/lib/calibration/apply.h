/* SPDX-License-Identifier: GPL-2.0 */
/* Puts a board in the state that a calibration was made in. */
#ifndef CALIBRATION_APPLY_H
#define CALIBRATION_APPLY_H

#include "calibration/calfile.h"
#include "options/options.h"

/*
 * Fails with STATUS_STALE if it is not for this board or these options. After
 * a failure the caller puts the settings back.
 */
int calibration_apply(struct afe *afe, const struct calibration *calibration,
		      const struct options *options);
/* The LED that a scan must light, or NULL. */
const char *calibration_lamp(const struct afe *afe, const struct calibration *calibration,
			     const struct options *options);

#endif
