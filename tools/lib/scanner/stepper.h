/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The reference port's motor: the IIO device wmafe-motion. It has power only
 * while its lease is renewed, so it stops if this program dies. A failure that
 * the driver reports leaves it off.
 */
#ifndef SCANNER_STEPPER_H
#define SCANNER_STEPPER_H

#include "device/afe.h"

struct iio_device;

struct stepper {
	const struct iio_device *device;
	long steps_per_inch;
	long max_speed;
	/* 0 without a home switch. */
	long travel;
	/* The sensor's resolution. A row is one line of the sensor's pitch. */
	int dpi;
	/* When the lease was last renewed, or 0 if it is not ours to end. */
	int64_t leased_ms;
};

/* @needs is the attribute that tells a mechanism of the wanted @kind. */
int stepper_open(struct stepper *stepper, struct afe *afe, int dpi, const char *kind,
		 const char *needs);
void stepper_off(struct stepper *stepper);

long stepper_steps(const struct stepper *stepper, double rows);
int stepper_position(struct stepper *stepper, struct job *job, long *position);
/* Whether there is paper at the switch, and the position since which that is so. */
int stepper_paper(struct stepper *stepper, struct job *job, bool *present, long *since);

/* These end any earlier move, and return when theirs is over. */
int stepper_home(struct stepper *stepper, struct job *job);
/* The same, for a carriage that may have been pushed towards home. */
int stepper_find_home(struct stepper *stepper, struct job *job);
int stepper_move_to(struct stepper *stepper, struct job *job, long position);
/* Returns at once, with a lease just long enough. Records no failure. */
void stepper_send_home(struct stepper *stepper);

/*
 * The next capture moves by @rows_per_line for at most @lines, and for at most
 * @tail_rows once the paper switch has let go, unless that is 0.
 */
int stepper_arm(struct stepper *stepper, struct job *job, unsigned int lines,
		unsigned int rows_per_line, unsigned int tail_rows);
/* Call it often during that capture: it renews the lease when that is due. */
int stepper_keep(struct stepper *stepper, struct job *job);
/* Fails if the latest move or capture went wrong. */
int stepper_check(struct stepper *stepper, struct job *job);

/* The most rows that a line may move, from 1 to @wanted. */
unsigned int stepper_top_gear(const struct stepper *stepper, struct afe *afe, unsigned int wanted);

#endif
