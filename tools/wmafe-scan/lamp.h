/* SPDX-License-Identifier: GPL-2.0 */
/* The scanner's lamp: an LED class device, or else the user. */
#ifndef LAMP_H
#define LAMP_H

#include <limits.h>

#include "util.h"

struct lamp {
	/* Empty if the user switches the lamp. */
	char folder[PATH_MAX];
	unsigned int warm_up_ms;
	long first_brightness;
	long on_brightness;
	enum { LAMP_UNKNOWN, LAMP_OFF, LAMP_ON } state;
};

int lamp_open(struct lamp *lamp, const char *name, unsigned int warm_up_ms, bool remote);
int lamp_switch(struct lamp *lamp, bool on);
void lamp_restore(struct lamp *lamp);

#endif
