// SPDX-License-Identifier: GPL-2.0
/* The scanner's lamp: an LED class device, or else the user. */

#include <stdio.h>
#include <string.h>

#include "lamp.h"

static FILE *open_attribute(const struct lamp *lamp, const char *name, const char *mode)
{
	char path[PATH_MAX + 32];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", lamp->folder, name);
	file = fopen(path, mode);
	if (!file)
		warn("cannot use the lamp: %s: %m", path);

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

	return count == 1 ? 0 : fail("cannot use the lamp: no number in %s/%s", lamp->folder, name);
}

static int set_brightness(const struct lamp *lamp, long brightness)
{
	FILE *file = open_attribute(lamp, "brightness", "we");

	if (!file)
		return -1;

	fprintf(file, "%ld\n", brightness);

	return fclose(file) ? fail("cannot switch the lamp %s: %m", lamp->folder) : 0;
}

/* @name is an LED's name, the path of its folder, or NULL to ask the user. */
int lamp_open(struct lamp *lamp, const char *name, unsigned int warm_up_ms, bool remote)
{
	bool is_path = name && strchr(name, '/');

	*lamp = (struct lamp) { .warm_up_ms = warm_up_ms };
	if (!name)
		return 0;
	if (remote && !is_path)
		return fail("iiod cannot switch the board's lamp: leave --lamp out");

	snprintf(lamp->folder, sizeof(lamp->folder), "%s%s", is_path ? "" : "/sys/class/leds/",
		 name);

	return read_attribute(lamp, "brightness", &lamp->first_brightness) ?:
	       read_attribute(lamp, "max_brightness", &lamp->on_brightness);
}

static int ask_user(bool on)
{
	int key;

	fprintf(stderr, "%s, then press Enter.\n",
		on ? "Switch the lamp on, over the white strip" : "Switch the lamp off");
	do {
		key = getchar();
	} while (key != '\n' && key != EOF);

	if (key == EOF)
		return check_stop() ?:
		       fail("nobody answered: without a user, give --lamp or --shielded");

	return 0;
}

int lamp_switch(struct lamp *lamp, bool on)
{
	if (lamp->state == (on ? LAMP_ON : LAMP_OFF))
		return 0;

	lamp->state = on ? LAMP_ON : LAMP_OFF;
	if (!*lamp->folder)
		return check_stop() ?: ask_user(on);

	return set_brightness(lamp, on ? lamp->on_brightness : 0) ?: sleep_ms(lamp->warm_up_ms);
}

void lamp_restore(struct lamp *lamp)
{
	if (*lamp->folder && lamp->state != LAMP_UNKNOWN)
		set_brightness(lamp, lamp->first_brightness);
}
