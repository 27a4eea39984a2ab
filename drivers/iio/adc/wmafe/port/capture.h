/* SPDX-License-Identifier: GPL-2.0 */
/* The operations that the port offers the chip's driver. */
#ifndef WMAFE_PORT_CAPTURE_H
#define WMAFE_PORT_CAPTURE_H

#include <linux/iio/adc/wmafe-port.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "clocks.h"
#include "program.h"
#include "sensor.h"

struct regmap;
struct wmafe_motor;

/**
 * struct wmafe_reference_port - the device
 * @port: what the chip's driver sees
 * @regmap: the core's registers; accesses may sleep
 * @irq: the overflow's interrupt, or 0
 * @sensor: from the device tree
 * @link: likewise
 * @clocks: MCLK and VSMP
 * @motor: NULL if there is none
 * @ramp: set through debugfs, to capture the test ramp
 * @watch: looks for an overflow. It runs only while @config cannot change.
 * @lock: guards the rest, and is taken before the motor's
 * @exposure_ns: as asked for, so that a change of rate and back loses nothing
 * @config: the capture that is loaded
 * @program: its registers and tables
 * @loaded: the core holds all of @program
 * @running: between start and stop; the interrupt reads it without the lock
 * @cautioned: the last caution that was logged
 */
struct wmafe_reference_port {
	struct wmafe_port port;
	struct regmap *regmap;
	int irq;
	struct wmafe_sensor sensor;
	struct wmafe_link link;
	struct wmafe_port_clocks clocks;
	struct wmafe_motor *motor;
	bool ramp;
	struct delayed_work watch;

	struct mutex lock; /* guards the rest */
	u32 exposure_ns[WMAFE_PORT_COLOURS];
	struct wmafe_port_config config;
	struct wmafe_program program;
	bool loaded;
	bool running;
	struct wmafe_why cautioned;
};

int wmafe_port_capture_init(struct wmafe_reference_port *ref);
int wmafe_port_capture_rest(struct wmafe_reference_port *ref);

#endif
