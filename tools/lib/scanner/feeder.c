// SPDX-License-Identifier: GPL-2.0
/*
 * A sheet feeder on the reference port. The sensor is options->skip_lines rows
 * past the paper switch, and sees a white backing while there is no sheet.
 */

#include <math.h>

#include "scanner/motion.h"
#include "scanner/stepper.h"

/* Outside a capture the rollers turn by this much, and then the switch is read. */
#define NUDGE_MM 1.0

struct feeder {
	struct motion motion;
	struct stepper stepper;
	/* Positions: the sheet's front at the switch, and the start of its capture. */
	long front, start;
	/* The sheet's end has been seen at the switch, and at what position. */
	bool passed;
	long end;
};

static struct feeder *to_feeder(struct motion *motion)
{
	return (struct feeder *)motion;
}

static long steps_of_mm(const struct feeder *feeder, double mm)
{
	return fmax(1, round(mm / MM_PER_INCH * feeder->stepper.steps_per_inch));
}

static long sensor_position(const struct feeder *feeder)
{
	return feeder->front + stepper_steps(&feeder->stepper, feeder->motion.options->skip_lines);
}

static int feeder_open(struct motion *motion)
{
	const struct options *options = motion->options;

	return stepper_open(&to_feeder(motion)->stepper, motion->afe, options->dpi, "feeder",
			    "paper");
}

/* Feeds until the switch shows @wanted, or up to @limit. */
static int feed_until(struct feeder *feeder, struct job *job, bool wanted, long limit,
		      bool *present, long *since)
{
	struct stepper *stepper = &feeder->stepper;
	long position;

	if (stepper_position(stepper, job, &position))
		return -1;

	while (!stepper_paper(stepper, job, present, since)) {
		if (*present == wanted || position >= limit)
			return 0;

		position += steps_of_mm(feeder, NUDGE_MM);
		if (stepper_move_to(stepper, job, position))
			break;
	}

	return -1;
}

/* Takes the rest of the sheet past the sensor. */
static int feed_out(struct feeder *feeder, struct job *job)
{
	const struct options *options = feeder->motion.options;
	long limit = sensor_position(feeder) + stepper_steps(&feeder->stepper, options->lines);
	bool present;

	if (feed_until(feeder, job, false, limit, &present, &feeder->end))
		return -1;
	if (present)
		return refuse(job, STATUS_JAMMED,
			      "Clear the jam, or raise lines for a longer sheet",
			      "the sheet is still at the paper switch after %d lines",
			      options->skip_lines + options->lines);

	return stepper_move_to(&feeder->stepper, job,
			       feeder->end + sensor_position(feeder) - feeder->front);
}

static int feeder_to_strip(struct motion *motion, bool load)
{
	struct feeder *feeder = to_feeder(motion);
	struct job *job = motion->afe->job;
	long position;
	bool present;

	if (load && !motion->options->lines)
		return fail(job, STATUS_INVALID, "a feeder needs lines, its longest sheet");
	if (stepper_position(&feeder->stepper, job, &position) ||
	    feed_until(feeder, job, true,
		       load ? position + steps_of_mm(feeder, motion->options->pick_mm) : position,
		       &present, &feeder->front))
		return -1;
	if (!present)
		return load ? fail(job, STATUS_NO_PAPER, "there is no sheet in the feeder") : 0;
	if (position <= sensor_position(feeder))
		return 0;

	/* To go on to the next sheet would lose this one in silence. */
	feeder->front = position;

	return (motion->options->lines ? feed_out(feeder, job) : 0) ?:
	       refuse(job, STATUS_JAMMED, "Put it back in the tray",
		      "a sheet had stopped half way past the sensor");
}

static int feeder_plan(struct motion *motion, struct page_request *request, bool preview)
{
	struct feeder *feeder = to_feeder(motion);
	struct stepper *stepper = &feeder->stepper;
	long position, sensor = sensor_position(feeder);

	(void)preview;
	if (stepper_position(stepper, motion->afe->job, &position))
		return -1;

	request->skip_lines = fmax(0, floor(1.0 * (sensor - position) * stepper->dpi /
					    stepper->steps_per_inch));
	feeder->start = sensor - stepper_steps(stepper, request->skip_lines);

	return 0;
}

static int feeder_start(struct motion *motion)
{
	struct feeder *feeder = to_feeder(motion);
	struct job *job = motion->afe->job;
	const struct page_size *size = page_size(motion->page);

	/* The driver ends the feed with the sheet, however late this program is. */
	return stepper_move_to(&feeder->stepper, job, feeder->start) ?:
	       stepper_arm(&feeder->stepper, job, size->capture_lines, 1,
			   motion->options->skip_lines + size->gap_lines + 1);
}

/* The sheet's end passes the switch so far ahead that a look at half that distance is in time. */
static int feeder_captured(struct motion *motion, struct job *job, unsigned int lines)
{
	unsigned int skip_lines = motion->options->skip_lines;
	struct feeder *feeder = to_feeder(motion);
	struct stepper *stepper = &feeder->stepper;
	bool present;
	long since;

	if (stepper_keep(stepper, job))
		return -1;
	if (feeder->passed || lines % (skip_lines / 2 + 1))
		return 0;
	if (stepper_paper(stepper, job, &present, &since))
		return -1;
	if (present && since != feeder->front)
		return refuse(job, STATUS_JAMMED, "Leave more room between the sheets",
			      "the next sheet came before the end of this one was seen");
	if (present)
		return 0;

	feeder->passed = true;
	feeder->end = since;
	page_finish_at(motion->page, lround(1.0 * (since - feeder->start) * stepper->dpi /
					    stepper->steps_per_inch) +
				     skip_lines + page_size(motion->page)->gap_lines);

	return 0;
}

static int feeder_stopped(struct motion *motion, struct job *job)
{
	struct feeder *feeder = to_feeder(motion);
	int ret = stepper_check(&feeder->stepper, job) ?: job_check(job);

	if (!ret && !feeder->passed)
		ret = feed_out(feeder, job);
	stepper_off(&feeder->stepper);

	return ret;
}

static void feeder_close(struct motion *motion)
{
	struct feeder *feeder = to_feeder(motion);
	long longest = stepper_steps(&feeder->stepper, motion->options->lines);

	stepper_off(&feeder->stepper);
	if (feeder->passed && feeder->end - feeder->front > longest + steps_of_mm(feeder, NUDGE_MM))
		job_warn(motion->afe->job,
			 "the sheet is longer than %d lines, so its end is cut off. Raise lines",
			 motion->options->lines);
}

const struct mechanism feeder_mechanism = {
	.size = sizeof(struct feeder),
	.open = feeder_open,
	.to_strip = feeder_to_strip,
	.plan = feeder_plan,
	.start = feeder_start,
	.captured = feeder_captured,
	.stopped = feeder_stopped,
	.close = feeder_close,
};
