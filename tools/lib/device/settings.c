// SPDX-License-Identifier: GPL-2.0
/* The front end's attributes as numbers, and putting them back as they were. */

#include <errno.h>
#include <math.h>
#include <string.h>

#include "device/settings.h"

#define ATTRIBUTE_BYTES	4097
/* Wider than any chip's range, and finer than its smallest step. */
#define SEARCH_FACTOR	64.0
#define SEARCH_STEPS	13

static const char *owner_name(int owner)
{
	if (owner < COLOURS)
		return colour_names[owner];

	return owner == AFE_CLAMP ? "vrlc" : "device";
}

int setting_get(struct afe *afe, int owner, const char *name, double *value)
{
	char text[64];
	int ret;

	ret = afe_read(afe, owner, name, text, sizeof(text));
	if (ret)
		return fail(afe->job, status_of_errno(-ret), "cannot read the %s %s: %s",
			    owner_name(owner), name, strerror(-ret));
	if (!parse_decimal(text, value))
		return fail(afe->job, STATUS_IO, "the %s %s is '%s', not a number",
			    owner_name(owner), name, text);

	return 0;
}

int setting_try(struct afe *afe, int owner, const char *name, double value)
{
	char text[64];

	/* Integer attributes refuse a fraction, even of zeros. */
	format_text(text, sizeof(text), "%.*f", value == rint(value) ? 0 : 9, value);

	return afe_write(afe, owner, name, text);
}

int setting_set(struct afe *afe, int owner, const char *name, double value)
{
	int ret = setting_try(afe, owner, name, value);

	if (ret)
		return fail(afe->job, status_of_errno(-ret), "cannot set the %s %s to %.9g: %s",
			    owner_name(owner), name, value, strerror(-ret));

	return 0;
}

/* Finds the last value that is taken, going from the present one by @factor. */
static int search_limit(struct afe *afe, int owner, const char *name, double factor, double *limit)
{
	double taken;

	if (setting_get(afe, owner, name, &taken))
		return -1;

	for (int step = 0; step < SEARCH_STEPS; step++) {
		factor = sqrt(factor);
		if (!setting_try(afe, owner, name, taken * factor))
			taken *= factor;
	}

	return setting_get(afe, owner, name, limit);
}

/* May move the setting. */
int setting_range(struct afe *afe, int owner, const char *name, double *min, double *max)
{
	char available[64], text[ATTRIBUTE_BYTES], *rest;
	const char *first, *last = NULL;
	int ret;

	format_text(available, sizeof(available), "%s_available", name);
	ret = afe_read(afe, owner, available, text, sizeof(text));
	/* iiod cannot send over 1023 bytes of a channel's attribute, and gain lists are longer. */
	if (ret == -EFBIG)
		return search_limit(afe, owner, name, 1 / SEARCH_FACTOR, min) ?:
		       search_limit(afe, owner, name, SEARCH_FACTOR, max);
	if (ret)
		return fail(afe->job, status_of_errno(-ret), "cannot read the %s %s: %s",
			    owner_name(owner), available, strerror(-ret));

	/* Both "[min step max]" and a list have the limits at their ends. */
	first = strtok_r(text, "[] ", &rest);
	for (const char *word = first; word; word = strtok_r(NULL, "[] ", &rest))
		last = word;
	if (!first || !parse_decimal(first, min) || !parse_decimal(last, max))
		return fail(afe->job, STATUS_IO, "the %s %s is not a range", owner_name(owner),
			    available);

	return 0;
}

int law_get(struct afe *afe, int colour, struct law *law)
{
	return setting_get(afe, colour, "scale", &law->scale_mv) ?:
	       setting_get(afe, colour, "offset", &law->offset);
}

/* A rate of 0 keeps the present one. */
int settings_use_rate(struct afe *afe, unsigned int rate_hz)
{
	double present_hz, min_hz, max_hz;
	int ret;

	if (setting_get(afe, AFE_DEVICE, "sampling_frequency", &present_hz))
		return -1;
	/* The board's own rate need not be one that can be written. */
	if (!rate_hz || rate_hz == rint(present_hz))
		return 0;

	ret = setting_try(afe, AFE_DEVICE, "sampling_frequency", rate_hz);
	if (ret == -EINVAL &&
	    !setting_range(afe, AFE_DEVICE, "sampling_frequency", &min_hz, &max_hz))
		return fail(afe->job, STATUS_INVALID,
			    "a rate of %u Hz is outside this board's %.0f to %.0f Hz", rate_hz,
			    min_hz, max_hz);

	return ret ? fail(afe->job, status_of_errno(-ret), "cannot set a rate of %u Hz: %s",
			  rate_hz, strerror(-ret)) :
		     0;
}

/* Only a line-by-line board knows its line length. It fills in a 0 and is told any other. */
int settings_use_line_length(struct afe *afe, unsigned int *line_length)
{
	double present;

	if (!afe_has(afe, AFE_DEVICE, "line_length"))
		return *line_length ?
			       0 :
			       fail(afe->job, STATUS_INVALID, "this board needs --line-length");
	if (*line_length)
		return setting_set(afe, AFE_DEVICE, "line_length", *line_length);
	if (setting_get(afe, AFE_DEVICE, "line_length", &present))
		return -1;

	*line_length = present;

	return 0;
}

/* The WM8144-10's multiplier and adder would hide where its ADC clips. */
int settings_idle_digital_stage(struct afe *afe, struct channels channels)
{
	for (unsigned int c = channels.first; c < channels.first + channels.count; c++) {
		if (afe_has(afe, c, "calibscale") && setting_set(afe, c, "calibscale", 1))
			return -1;
		if (afe_has(afe, c, "pixel_offset") && setting_set(afe, c, "pixel_offset", 0))
			return -1;
	}

	return 0;
}

static int save_one(struct afe *afe, struct saved_settings *saved, int owner, const char *name)
{
	struct saved_setting *item;

	if (!afe_has(afe, owner, name))
		return 0;

	item = &saved->items[saved->count++];
	item->owner = owner;
	item->name = name;

	return setting_get(afe, owner, name, &item->value);
}

/* Saves all that any command changes. */
int settings_save(struct afe *afe, struct saved_settings *saved)
{
	static const char *const per_colour[] = {
		"hardwaregain", "calibbias", "calibscale", "pixel_offset",
	};

	_Static_assert(COLOURS * COUNT_OF(per_colour) + 4 <= SAVED_MAX, "no room to save");

	saved->count = 0;
	for (int colour = 0; colour < COLOURS; colour++) {
		for (size_t i = 0; i < COUNT_OF(per_colour); i++) {
			if (save_one(afe, saved, colour, per_colour[i]))
				return -1;
		}
	}

	return save_one(afe, saved, AFE_CLAMP, "scale") ?:
	       save_one(afe, saved, AFE_CLAMP, "raw") ?:
	       save_one(afe, saved, AFE_DEVICE, "sampling_frequency") ?:
	       save_one(afe, saved, AFE_DEVICE, "line_length");
}

int settings_restore(struct afe *afe, const struct saved_settings *saved)
{
	for (unsigned int i = 0; i < saved->count; i++) {
		const struct saved_setting *item = &saved->items[i];
		double value;

		if (setting_get(afe, item->owner, item->name, &value) ||
		    (value != item->value &&
		     setting_set(afe, item->owner, item->name, item->value))) {
			job_warn(afe->job, "the settings could not all be put back");
			return -1;
		}
	}

	return 0;
}
