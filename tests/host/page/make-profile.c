// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: page-profile
 * Writes ICC profiles here: srgb.icc, grey.icc, and two of a scanner with wide
 * primaries. matrix.icc has curves and a matrix, and table.icc a lookup table.
 */

#include <lcms2.h>
#include <stdbool.h>

static cmsHPROFILE matrix_profile(void)
{
	static const cmsCIExyYTRIPLE primaries = {
		{ 0.68, 0.31, 1 }, { 0.22, 0.70, 1 }, { 0.14, 0.05, 1 }
	};
	cmsToneCurve * const curves[] = {
		cmsBuildGamma(NULL, 2.1), cmsBuildGamma(NULL, 2.2), cmsBuildGamma(NULL, 2.35)
	};
	cmsHPROFILE profile = cmsCreateRGBProfile(cmsD50_xyY(), &primaries, curves);

	for (int c = 0; c < 3; c++)
		cmsFreeToneCurve(curves[c]);
	cmsSetDeviceClass(profile, cmsSigInputClass);

	return profile;
}

static cmsHPROFILE table_profile(void)
{
	cmsHPROFILE matrix = matrix_profile(), lab = cmsCreateLab4Profile(NULL), table;
	cmsHTRANSFORM transform = cmsCreateTransform(matrix, TYPE_RGB_16, lab, TYPE_Lab_16,
						     INTENT_PERCEPTUAL, cmsFLAGS_FORCE_CLUT);

	table = cmsTransform2DeviceLink(transform, 2.4, cmsFLAGS_GUESSDEVICECLASS);
	cmsDeleteTransform(transform);
	cmsCloseProfile(matrix);
	cmsCloseProfile(lab);

	return table;
}

static bool save(cmsHPROFILE profile, const char *path)
{
	return cmsSaveProfileToFile(profile, path) && cmsCloseProfile(profile);
}

int main(void)
{
	cmsToneCurve *curve = cmsBuildGamma(NULL, 2.2);
	bool saved = save(cmsCreateGrayProfile(cmsD50_xyY(), curve), "grey.icc") &&
		     save(cmsCreate_sRGBProfile(), "srgb.icc") &&
		     save(matrix_profile(), "matrix.icc") && save(table_profile(), "table.icc");

	cmsFreeToneCurve(curve);

	return !saved;
}
