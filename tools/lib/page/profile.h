/* SPDX-License-Identifier: GPL-2.0 */
/* Converts the light that the sensor saw to light in sRGB's primaries, by an ICC profile. */
#ifndef PAGE_PROFILE_H
#define PAGE_PROFILE_H

#include "base/status.h"

struct profile;

/* For free(). The profile is of scans that have sRGB's curve, as they do by default. */
struct profile *profile_load(struct job *job, const char *path);
void profile_row(const struct profile *profile, uint16_t *row, size_t width);

#endif
