// SPDX-License-Identifier: GPL-2.0
/* sRGB's curve and primaries. */

#include <lcms2.h>
#include <math.h>

#include "base/srgb.h"

/* ICC's parametric curve with a straight foot, by lcms2's number. */
#define CURVE_WITH_FOOT 4

static const cmsCIExyYTRIPLE primaries = {
	{ 0.64, 0.33, 1 }, { 0.30, 0.60, 1 }, { 0.15, 0.06, 1 }
};

static const cmsCIExyY d65 = { 0.3127, 0.3290, 1 };
static const double decoding[] = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
static const char *const names[][2] = {
	{ "sRGB", "Linear sRGB" }, { "Grey with sRGB's curve", "Linear grey" }
};

double srgb_encode(double light)
{
	return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static bool describe(cmsHPROFILE profile, const char *text)
{
	cmsMLU *description = cmsMLUalloc(NULL, 1);
	bool done = description && cmsMLUsetASCII(description, "en", "US", text) &&
		    cmsWriteTag(profile, cmsSigProfileDescriptionTag, description);

	cmsMLUfree(description);

	return done;
}

void *srgb_profile(unsigned int channels, bool linear)
{
	cmsToneCurve *curve = linear ? cmsBuildGamma(NULL, 1) :
				       cmsBuildParametricToneCurve(NULL, CURVE_WITH_FOOT, decoding);
	cmsToneCurve *curves[] = { curve, curve, curve };
	cmsHPROFILE profile;

	if (!curve)
		return NULL;

	profile = channels == 1 ? cmsCreateGrayProfile(cmsD50_xyY(), curve) :
				  cmsCreateRGBProfile(&d65, &primaries, curves);
	cmsFreeToneCurve(curve);
	if (profile && !describe(profile, names[channels == 1][linear])) {
		cmsCloseProfile(profile);
		return NULL;
	}

	return profile;
}
