// SPDX-License-Identifier: GPL-2.0
/* The profile that tells other programs what an image's numbers mean. */

#include <lcms2.h>
#include <stdlib.h>
#include <string.h>

#include "base/srgb.h"
#include "image/spec.h"

#define ICC_DATE_OFFSET 24

uint8_t *image_profile(struct job *job, const struct image_spec *spec, uint32_t *size)
{
	/* A fixed date, so that the same page is always the same file. */
	static const uint8_t date[12] = { 2026 >> 8, 2026 & 0xff, 0, 1, 0, 1 };
	cmsHPROFILE profile = srgb_profile(spec->channels, spec->linear);
	uint8_t *bytes = NULL;

	if (profile && cmsSaveProfileToMem(profile, NULL, size))
		bytes = malloc(*size);
	if (bytes && cmsSaveProfileToMem(profile, bytes, size)) {
		memcpy(bytes + ICC_DATE_OFFSET, date, sizeof(date));
	} else {
		job_record(job, STATUS_NO_MEMORY, NULL, "out of memory");
		free(bytes);
		bytes = NULL;
	}
	if (profile)
		cmsCloseProfile(profile);

	return bytes;
}
