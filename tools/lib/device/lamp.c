// SPDX-License-Identifier: GPL-2.0
/* The scanner's lamp: an LED class device, or else the user. */

#include <stdio.h>
#include <string.h>

#include "device/lamp.h"

static FILE *open_attribute(const struct lamp *lamp, const char *name, const char *mode)
{
	char path[PATH_MAX + 32];
	FILE *file;

	format_text(path, sizeof(path), "%s/%s", lamp->folder, name);
	file = fopen(path, mode);
	if (!file)
		job_record(lamp->job, status_of_errno(errno), NULL, "cannot use the lamp: %s: %m",
			   path);

	return file;
}

static int read_attribute(const struct lamp *lamp, const char *name, long *value)
{
	FILE *file = open_attribute(lamp, name, "re");
	int count;

	if (!file)
		return -1;

	count = fscanf(file, "%9ld", value);
	fclose(file);

	if (count != 1)
		return fail(lamp->job, STATUS_INVALID, "cannot use the lamp: no number in %s/%s",
			    lamp->folder, name);

	return 0;
}

static int set_brightness(const struct lamp *lamp, long brightness)
{
	FILE *file = open_attribute(lamp, "brightness", "we");
	char text[32];

	if (!file)
		return -1;

	fwrite(text, 1, format_text(text, sizeof(text), "%ld\n", brightness), file);
	if (fclose(file))
		return fail_errno(lamp->job, "cannot switch the lamp %s: %m", lamp->folder);

	return 0;
}

/* @name is an LED's name, the path of its folder, or NULL to ask the user. */
int lamp_open(struct lamp *lamp, struct afe *afe, const char *name, unsigned int warm_up_ms)
{
	bool is_path = name && strchr(name, '/');

	*lamp = (struct lamp) { .job = afe->job, .warm_up_ms = warm_up_ms };
	if (!name)
		return 0;
	if (afe->remote && !is_path)
		return fail(lamp->job, STATUS_UNSUPPORTED,
			    "iiod cannot switch the board's lamp: leave --lamp out");

	format_text(lamp->folder, sizeof(lamp->folder), "%s%s", is_path ? "" : "/sys/class/leds/",
		    name);

	return read_attribute(lamp, "brightness", &lamp->first_brightness) ?:
	       read_attribute(lamp, "max_brightness", &lamp->on_brightness);
}

static int ask_user(struct job *job, bool on)
{
	const char *request = on ? "Switch the lamp on, over the white strip" :
				   "Switch the lamp off";

	if (job->callbacks.prompt && job->callbacks.prompt(job->user, request))
		return 0;

	return job_check(job) ?:
	       fail(job, STATUS_INVALID,
		    "nobody answered: without a user, give --lamp or --shielded");
}

int lamp_switch(struct lamp *lamp, bool on)
{
	if (lamp->state == (on ? LAMP_ON : LAMP_OFF))
		return 0;

	lamp->state = on ? LAMP_ON : LAMP_OFF;
	if (!*lamp->folder)
		return job_check(lamp->job) ?: ask_user(lamp->job, on);

	return set_brightness(lamp, on ? lamp->on_brightness : 0) ?:
	       job_sleep_ms(lamp->job, lamp->warm_up_ms);
}

void lamp_restore(struct lamp *lamp)
{
	if (*lamp->folder && lamp->state != LAMP_UNKNOWN &&
	    set_brightness(lamp, lamp->first_brightness))
		job_warn(lamp->job, "the lamp could not be put back as it was");
	lamp->state = LAMP_UNKNOWN;
}
