/* SPDX-License-Identifier: GPL-2.0 */
/* Finds faults of the pixel bus. */
#ifndef CALIBRATION_DIAGNOSE_H
#define CALIBRATION_DIAGNOSE_H

#include "device/frame.h"

struct diagnosis {
	unsigned int count;
	/* A sentence for each: at most one for each bit of a sample. */
	char faults[16][160];
};

void diagnose(const struct frame *frame, struct diagnosis *diagnosis);

#endif
