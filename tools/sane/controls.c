// SPDX-License-Identifier: GPL-2.0
/* SANE's standard options, and the page that they ask for. */

#include <math.h>
#include <sane/saneopts.h>
#include <stdlib.h>
#include <string.h>

#include "controls.h"
#include "log.h"

#define DEFAULT_DPI	300
#define STRING_SIZE	32
/* SANE_Fixed ends just short of 32768. */
#define LENGTH_MAX_MM	32767

static const SANE_String_Const flatbed[] = { "Flatbed", NULL };
static const SANE_String_Const feeder[] = { "Automatic Document Feeder", NULL };
/* In the order of enum page_mode. */
static const SANE_String_Const modes[] = {
	SANE_VALUE_SCAN_MODE_COLOR, SANE_VALUE_SCAN_MODE_GRAY, SANE_VALUE_SCAN_MODE_LINEART, NULL,
};

static const SANE_Word depths[] = { 2, 8, 16 };
static const SANE_Word usual_dpi[] = { 75, 100, 150, 200, 300, 400, 600, 1200, 2400, 4800 };
static const SANE_Range percent = { -100, 100, 1 };
static const SANE_Range gammas = { SANE_FIX(0.25), SANE_FIX(4), 0 };

#define GROUP(id) .name = "", .title = SANE_TITLE_##id, .desc = "", .type = SANE_TYPE_GROUP
#define NAMED(id, kind) \
	.name = SANE_NAME_##id, .title = SANE_TITLE_##id, .desc = SANE_DESC_##id, \
	.type = SANE_TYPE_##kind, .cap = SANE_CAP_SOFT_SELECT | SANE_CAP_SOFT_DETECT, \
	.size = SANE_TYPE_##kind == SANE_TYPE_STRING ? STRING_SIZE : sizeof(SANE_Word)
#define IN(what) .unit = SANE_UNIT_##what
#define RANGE(values) .constraint_type = SANE_CONSTRAINT_RANGE, .constraint.range = values
#define WORDS(values) .constraint_type = SANE_CONSTRAINT_WORD_LIST, .constraint.word_list = values
#define STRINGS(values) \
	.constraint_type = SANE_CONSTRAINT_STRING_LIST, .constraint.string_list = values

static void describe(struct controls *controls, const struct glass *glass)
{
	const SANE_Option_Descriptor descriptors[CONTROLS] = {
		[CONTROL_COUNT] = { NAMED(NUM_OPTIONS, INT) },
		[GROUP_STANDARD] = { GROUP(STANDARD) },
		[SOURCE] = { NAMED(SCAN_SOURCE, STRING),
			     STRINGS(glass->fed ? feeder : flatbed) },
		[MODE] = { NAMED(SCAN_MODE, STRING),
			   STRINGS(modes + (glass->channels.count == 1)) },
		[DEPTH] = { NAMED(BIT_DEPTH, INT), IN(BIT), WORDS(depths) },
		[RESOLUTION] = { NAMED(SCAN_RESOLUTION, INT), IN(DPI),
				 WORDS(controls->resolutions) },
		[PREVIEW] = { NAMED(PREVIEW, BOOL) },
		[GROUP_GEOMETRY] = { GROUP(GEOMETRY) },
		[LEFT] = { NAMED(SCAN_TL_X, FIXED), IN(MM), RANGE(&controls->across) },
		[TOP] = { NAMED(SCAN_TL_Y, FIXED), IN(MM), RANGE(&controls->along) },
		[RIGHT] = { NAMED(SCAN_BR_X, FIXED), IN(MM), RANGE(&controls->across) },
		[BOTTOM] = { NAMED(SCAN_BR_Y, FIXED), IN(MM), RANGE(&controls->along) },
		[GROUP_ENHANCEMENT] = { GROUP(ENHANCEMENT) },
		[BRIGHTNESS] = { NAMED(BRIGHTNESS, INT), IN(PERCENT), RANGE(&percent) },
		[CONTRAST] = { NAMED(CONTRAST, INT), IN(PERCENT), RANGE(&percent) },
		[GAMMA] = { NAMED(ANALOG_GAMMA, FIXED), RANGE(&gammas) },
	};

	memcpy(controls->descriptors, descriptors, sizeof(descriptors));
	controls->descriptors[CONTROL_COUNT].cap = SANE_CAP_SOFT_DETECT;
	/* SANE names only an analogue gamma, and tables. */
	controls->descriptors[GAMMA].name = "gamma";
	controls->descriptors[GAMMA].title = "Gamma";
	controls->descriptors[GAMMA].desc = "Lightens the middle tones if above 1.";
}

static SANE_Word nearest(const SANE_Word *list, SANE_Word wanted)
{
	SANE_Word best = list[1];

	for (int i = 2; i <= list[0]; i++) {
		if (llabs((long long)list[i] - wanted) <= llabs((long long)best - wanted))
			best = list[i];
	}

	return best;
}

static enum page_mode chosen_mode(const struct controls *controls)
{
	return controls->descriptors[MODE].constraint.string_list - modes + controls->values[MODE];
}

static SANE_Range lengths(unsigned int count, int dpi)
{
	return (SANE_Range) { .max = SANE_FIX(fmin(count * MM_PER_INCH / dpi, LENGTH_MAX_MM)) };
}

void controls_init(struct controls *controls, const struct options *options,
		   const struct glass *glass)
{
	SANE_Word *values = controls->values, *list = controls->resolutions;

	*controls = (struct controls) {
		.across = lengths(glass->pixels, options->dpi),
		.along = lengths(glass->lines, options->dpi),
	};
	describe(controls, glass);

	for (size_t i = 0; i < COUNT_OF(usual_dpi) && usual_dpi[i] < options->dpi; i++)
		list[++list[0]] = usual_dpi[i];
	list[++list[0]] = options->dpi;

	values[CONTROL_COUNT] = CONTROLS;
	values[MODE] = options->grey && glass->channels.count > 1;
	values[DEPTH] = options->depth;
	values[RESOLUTION] = nearest(list, options->resolution_dpi ?: DEFAULT_DPI);
	values[RIGHT] = controls->across.max;
	values[BOTTOM] = controls->along.max;
	values[GAMMA] = SANE_FIX(1);
}

SANE_Status controls_get(const struct controls *controls, enum control control, void *value)
{
	const SANE_Option_Descriptor *descriptor = &controls->descriptors[control];

	if (!(descriptor->cap & SANE_CAP_SOFT_DETECT) || !SANE_OPTION_IS_ACTIVE(descriptor->cap))
		return log_refusal(SANE_STATUS_INVAL, "'%s' has no value now", descriptor->title);

	if (descriptor->type == SANE_TYPE_STRING)
		format_text(value, descriptor->size, "%s",
			    descriptor->constraint.string_list[controls->values[control]]);
	else
		*(SANE_Word *)value = controls->values[control];

	return SANE_STATUS_GOOD;
}

/* The buffer may be no longer than the string in it, so only letter case may differ. */
static SANE_Status choose_string(const SANE_Option_Descriptor *descriptor, char *text,
				 SANE_Word *index, SANE_Int *info)
{
	const SANE_String_Const *list = descriptor->constraint.string_list;

	for (*index = 0; list[*index]; ++*index) {
		if (!same_word(list[*index], text))
			continue;

		if (strcmp(list[*index], text)) {
			memcpy(text, list[*index], strlen(text));
			*info |= SANE_INFO_INEXACT;
		}
		return SANE_STATUS_GOOD;
	}

	return log_refusal(SANE_STATUS_INVAL, "%s cannot be '%.*s'", descriptor->name,
			   descriptor->size, text);
}

static SANE_Status choose_word(const SANE_Option_Descriptor *descriptor, SANE_Word *value,
			       SANE_Word *chosen, SANE_Int *info)
{
	const SANE_Range *range = descriptor->constraint.range;

	*chosen = *value;
	if (descriptor->constraint_type == SANE_CONSTRAINT_WORD_LIST)
		*chosen = nearest(descriptor->constraint.word_list, *value);
	else if (descriptor->constraint_type == SANE_CONSTRAINT_RANGE)
		*chosen = fmax(range->min, fmin(*value, range->max));
	else if (*value != SANE_TRUE && *value != SANE_FALSE)
		return log_refusal(SANE_STATUS_INVAL, "%s is 0 or 1, not %d", descriptor->name,
				   *value);

	if (*chosen != *value) {
		*value = *chosen;
		*info |= SANE_INFO_INEXACT;
	}

	return SANE_STATUS_GOOD;
}

SANE_Status controls_set(struct controls *controls, enum control control, void *value,
			 SANE_Int *info)
{
	const SANE_Option_Descriptor *descriptor = &controls->descriptors[control];
	bool was_lineart = chosen_mode(controls) == PAGE_LINEART;
	SANE_Status status;
	SANE_Word chosen;

	if (!SANE_OPTION_IS_SETTABLE(descriptor->cap) || !SANE_OPTION_IS_ACTIVE(descriptor->cap))
		return log_refusal(SANE_STATUS_INVAL, "'%s' cannot be set now", descriptor->title);

	if (descriptor->type == SANE_TYPE_STRING)
		status = choose_string(descriptor, value, &chosen, info);
	else
		status = choose_word(descriptor, value, &chosen, info);
	if (status)
		return status;

	controls->values[control] = chosen;
	if (control < GROUP_ENHANCEMENT)
		*info |= SANE_INFO_RELOAD_PARAMS;
	if (was_lineart != (chosen_mode(controls) == PAGE_LINEART)) {
		controls->descriptors[DEPTH].cap ^= SANE_CAP_INACTIVE;
		*info |= SANE_INFO_RELOAD_OPTIONS;
	}

	return SANE_STATUS_GOOD;
}

/* Front ends drag one corner past the other. The far edge is a size of 0, which cannot round. */
static bool between(SANE_Fixed a, SANE_Fixed b, const SANE_Range *range, double *from_mm,
		    double *size_mm)
{
	*from_mm = SANE_UNFIX(a < b ? a : b);
	*size_mm = a == range->max || b == range->max ? 0 : SANE_UNFIX(abs(a - b));

	return a != b;
}

int controls_request(struct job *job, const struct controls *controls,
		     struct page_request *request)
{
	const SANE_Word *values = controls->values;
	struct area *area = &request->area;

	request->mode = chosen_mode(controls);
	request->depth = values[DEPTH];
	request->big_endian = false;
	request->x_dpi = values[RESOLUTION];
	request->y_dpi = values[RESOLUTION];
	request->brightness = values[BRIGHTNESS];
	request->contrast = values[CONTRAST];
	request->gamma = SANE_UNFIX(values[GAMMA]);

	if (!between(values[LEFT], values[RIGHT], &controls->across, &area->left_mm,
		     &area->width_mm) ||
	    !between(values[TOP], values[BOTTOM], &controls->along, &area->top_mm,
		     &area->height_mm))
		return fail(job, STATUS_INVALID, "the area to scan is empty: part its corners");

	return 0;
}
