/* SPDX-License-Identifier: GPL-2.0 */
/* The scanner's lamp: an LED class device, or else the user. */
#ifndef DEVICE_LAMP_H
#define DEVICE_LAMP_H

#include <limits.h>

#include "device/afe.h"

struct lamp {
	struct job *job;
	/* Empty if the user switches the lamp. */
	char folder[PATH_MAX];
	unsigned int warm_up_ms;
	long first_brightness;
	long on_brightness;
	enum { LAMP_UNKNOWN, LAMP_OFF, LAMP_ON } state;
};

int lamp_open(struct lamp *lamp, struct afe *afe, const char *name, unsigned int warm_up_ms);
int lamp_switch(struct lamp *lamp, bool on);
void lamp_restore(struct lamp *lamp);

#endif
