/* SPDX-License-Identifier: GPL-2.0 */
/* What the check command makes of a frame. */
#ifndef DIAGNOSE_H
#define DIAGNOSE_H

#include "frame.h"

/* Prints a line for each fault of the pixel bus, and returns their number. */
unsigned int diagnose(const struct frame *frame);
int plot_first_line(const struct frame *frame, const char *path);

#endif
