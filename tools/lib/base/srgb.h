/* SPDX-License-Identifier: GPL-2.0 */
/* sRGB, as IEC 61966-2-1 defines it. */
#ifndef BASE_SRGB_H
#define BASE_SRGB_H

#include <stdbool.h>

/* Both run from 0 to 1. */
double srgb_encode(double light);
/*
 * An lcms2 profile for grey or colour, with sRGB's curve or a @linear one.
 * NULL, with no failure recorded, means that there was no memory.
 */
void *srgb_profile(unsigned int channels, bool linear);

#endif
