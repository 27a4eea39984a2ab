// SPDX-License-Identifier: GPL-2.0
/* The terms in which a line of pixels is described. */

#include "base/line.h"

const char *const colour_names[COLOURS] = { "red", "green", "blue" };
