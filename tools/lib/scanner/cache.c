// SPDX-License-Identifier: GPL-2.0
/* Where a scanner keeps its own calibrations, and whether one still holds. */

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "device/frame.h"
#include "scanner/cache.h"

/* The strip is compared in this many parts, and each may be off by so much of its signal. */
#define ZONES		8
#define TOLERANCE	0.0075

/* FNV-1a, with the zero at the end. */
static uint64_t hash_text(uint64_t hash, const char *text)
{
	do {
		hash = (hash ^ (uint8_t)*text) * 0x100000001b3;
	} while (*text++);

	return hash;
}

static uint64_t hash_options(const struct options *options)
{
	static const char *const unrelated[] = { "scanner", "calibration", "quiet", "skip" };
	uint64_t hash = 0xcbf29ce484222325;

	for (const struct option_spec *spec = option_table; spec->name; spec++) {
		const char *text = options->given[spec - option_table];

		if (text && spec->commands & FOR_CALIBRATE &&
		    find_name(unrelated, COUNT_OF(unrelated), spec->name) < 0)
			hash = hash_text(hash_text(hash, spec->name), text);
	}

	return hash;
}

bool cache_is_used(const struct options *options)
{
	return options->scanner && !option_given(options, "calibration");
}

int cache_path(struct job *job, const struct options *options, char *path)
{
	const char *cache = secure_getenv("XDG_CACHE_HOME"), *home = secure_getenv("HOME");
	bool chosen = cache && *cache == '/';

	if (!chosen && !(home && *home))
		return fail(job, STATUS_INVALID, "neither XDG_CACHE_HOME nor HOME is set");
	if (format_text(path, PATH_MAX, "%s%s/wmafe-scan/%s-%016" PRIx64 ".cal",
			chosen ? cache : home, chosen ? "" : "/.cache", options->scanner,
			hash_options(options)) >= PATH_MAX)
		return fail(job, STATUS_INVALID, "the path of the cache is too long");

	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		if (mkdir(path, 0700) && errno != EEXIST)
			return fail_errno(job, "cannot make the folder %s: %m", path);
		*slash = '/';
	}

	return 0;
}

/* A board with no clock of its own may wake in the past. */
bool cache_is_recent(const char *path, const struct options *options)
{
	struct stat file;

	return !stat(path, &file) &&
	       fabs(difftime(time(NULL), file.st_mtime)) < options->calibration_age_s;
}

int cache_store(struct job *job, const char *path, const struct calibration *calibration)
{
	struct output *output = output_open(job, path);

	return output ? output_close(output, calfile_write(calibration, output)) : -1;
}

static bool channel_holds(const struct calibration *calibration, unsigned int c,
			  const float *profile)
{
	double error[ZONES] = { }, signal[ZONES] = { };
	struct span active = calibration->active;

	for (unsigned int x = 0; x < active.count; x++) {
		struct shading shading = calibration->shading[x * calibration->channels.count + c];
		unsigned int zone = x * ZONES / active.count;

		if (shading.white > shading.dark) {
			error[zone] += profile[active.first + x] - shading.white;
			signal[zone] += shading.white - shading.dark;
		}
	}

	for (unsigned int zone = 0; zone < ZONES; zone++) {
		if (fabs(error[zone]) > TOLERANCE * signal[zone])
			return false;
	}

	return true;
}

int cache_verify(struct afe *afe, const struct calibration *calibration,
		 const struct options *options)
{
	const struct capture capture = {
		.channels = calibration->channels,
		.line_length = calibration->line_length,
		.lines = options->strip_lines,
	};
	float *profile = allocate(afe->job, calibration->line_length, sizeof(*profile));
	struct frame frame = { };
	int ret = profile ? frame_capture(&frame, afe, &capture, 0) : -1;

	for (unsigned int c = 0; c < capture.channels.count && !ret; c++) {
		frame_profile(&frame, c, true, profile);
		if (!channel_holds(calibration, c, profile))
			ret = fail(afe->job, STATUS_STALE, "the strip's %s has changed",
				   colour_names[capture.channels.first + c]);
	}
	free(frame.samples);
	free(profile);

	return ret;
}
