// SPDX-License-Identifier: GPL-2.0
/* The reference port's motor, through the attributes of wmafe-motion. */

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "device/libiio.h"
#include "device/settings.h"
#include "scanner/stepper.h"

#define DEVICE_NAME	"wmafe-motion"
#define LEASE_MS	3000
#define LEASE_MAX_MS	10000
#define RENEW_MS	250
#define POLL_MS		4
#define TEXT_SIZE	64

static const struct {
	const char *state;
	enum status_kind kind;
	const char *message, *advice;
} faults[] = {
	{ "no-home", STATUS_JAMMED, "the carriage did not find its home switch",
	  "Check for a jam, the switch and the motor's direction. If it was pushed, try again" },
	{ "slipped", STATUS_JAMMED,
	  "the carriage came home too soon: it jammed, or its motor lost steps",
	  "Free the carriage, or lower the motor's top speed in the device tree" },
	{ "expired", STATUS_IO, "the motor stopped, since this program was held up for too long",
	  NULL },
	{ "failed", STATUS_IO, "the motor's driver could not reach the port or a GPIO",
	  "See the kernel log" },
};

static int get(struct stepper *stepper, struct job *job, const char *name, char *text)
{
	int ret = libiio_read(stepper->device, NULL, name, text, TEXT_SIZE);

	if (ret)
		return fail(job, status_of_errno(-ret), "cannot read the motor's %s: %s", name,
			    strerror(-ret));

	return 0;
}

static int get_number(struct stepper *stepper, struct job *job, const char *name, long *number)
{
	char text[TEXT_SIZE];

	if (get(stepper, job, name, text))
		return -1;
	if (!parse_integer(text, LONG_MIN, LONG_MAX, number))
		return fail(job, STATUS_IO, "the motor's %s is '%s', not a number", name, text);

	return 0;
}

PRINTF_LIKE(4, 5)
static int put(struct stepper *stepper, struct job *job, const char *name, const char *format, ...)
{
	char text[TEXT_SIZE];
	va_list arguments;
	int ret;

	va_start(arguments, format);
	format_list(text, sizeof(text), format, arguments);
	va_end(arguments);

	ret = libiio_write(stepper->device, NULL, name, text);
	/* For the driver EPERM is a lease that has run out, not a matter of rights. */
	if (ret)
		return fail(job, ret == -EPERM ? STATUS_IO : status_of_errno(-ret),
			    "cannot set the motor's %s to '%s': %s", name, text, strerror(-ret));

	return 0;
}

static const struct iio_device *find_motor(struct afe *afe)
{
	const struct iio_context *context;
	char port[TEXT_SIZE];

	if (afe_read(afe, AFE_DEVICE, "port_name", port, sizeof(port)))
		return NULL;

	context = afe_context(afe);
	for (unsigned int i = 0; i < iio_context_get_devices_count(context); i++) {
		const struct iio_device *device = iio_context_get_device(context, i);

		if (!strcmp(iio_device_get_name(device) ?: "", DEVICE_NAME) &&
		    !strcmp(iio_device_get_label(device) ?: "", port))
			return device;
	}

	return NULL;
}

int stepper_open(struct stepper *stepper, struct afe *afe, int dpi, const char *kind,
		 const char *needs)
{
	struct job *job = afe->job;

	*stepper = (struct stepper) { .device = find_motor(afe), .dpi = dpi };
	if (!stepper->device)
		return refuse(job, STATUS_UNSUPPORTED,
			      "Give the port's device tree node a motor, or choose another motion",
			      "a %s needs a motor on the reference port, and the %s has none", kind,
			      afe->chip);
	if (!libiio_has(stepper->device, NULL, needs))
		return refuse(job, STATUS_UNSUPPORTED,
			      "Add it to the motor's device tree node, or choose another motion",
			      "a %s needs a %s switch, and the motor has none", kind,
			      strcmp(needs, "paper") ? "home" : needs);
	if (!dpi)
		return fail(job, STATUS_INVALID, "a %s needs dpi, the sensor's resolution", kind);

	return get_number(stepper, job, "steps_per_inch", &stepper->steps_per_inch) ?:
	       get_number(stepper, job, "max_speed", &stepper->max_speed) ?:
	       (libiio_has(stepper->device, NULL, "travel") ?
		get_number(stepper, job, "travel", &stepper->travel) : 0);
}

/* If even this fails, the lease runs out. */
void stepper_off(struct stepper *stepper)
{
	if (stepper->leased_ms)
		libiio_write(stepper->device, NULL, "lease", "0");
	stepper->leased_ms = 0;
}

long stepper_steps(const struct stepper *stepper, double rows)
{
	return lround(fmin(rows * stepper->steps_per_inch / stepper->dpi, INT_MAX));
}

int stepper_position(struct stepper *stepper, struct job *job, long *position)
{
	return get_number(stepper, job, "position", position);
}

int stepper_paper(struct stepper *stepper, struct job *job, bool *present, long *since)
{
	char text[TEXT_SIZE];

	if (get(stepper, job, "paper", text))
		return -1;
	if (strlen(text) < 3 || !parse_integer(text + 2, LONG_MIN, LONG_MAX, since))
		return fail(job, STATUS_IO, "the paper switch reads '%s', not two numbers", text);

	*present = *text == '1';

	return 0;
}

static int renew(struct stepper *stepper, struct job *job)
{
	stepper->leased_ms = now_ms();

	return put(stepper, job, "lease", "%d", LEASE_MS);
}

static int get_state(struct stepper *stepper, struct job *job, bool *moving)
{
	char state[TEXT_SIZE];

	if (get(stepper, job, "state", state))
		return -1;

	for (size_t i = 0; i < COUNT_OF(faults); i++) {
		if (!strcmp(state, faults[i].state)) {
			stepper_off(stepper);
			return refuse(job, faults[i].kind, faults[i].advice, "%s",
				      faults[i].message);
		}
	}
	*moving = !strcmp(state, "moving");

	return 0;
}

int stepper_check(struct stepper *stepper, struct job *job)
{
	bool moving;

	return get_state(stepper, job, &moving);
}

int stepper_keep(struct stepper *stepper, struct job *job)
{
	if (now_ms() - stepper->leased_ms < RENEW_MS)
		return 0;

	return stepper_check(stepper, job) ?: renew(stepper, job);
}

static int take_over(struct stepper *stepper, struct job *job)
{
	return renew(stepper, job) ?: put(stepper, job, "move", "stop");
}

static int wait_for_move(struct stepper *stepper, struct job *job)
{
	bool moving;

	do {
		if (job_sleep_ms(job, POLL_MS) || stepper_keep(stepper, job) ||
		    get_state(stepper, job, &moving))
			return -1;
	} while (moving);

	return 0;
}

int stepper_home(struct stepper *stepper, struct job *job)
{
	return take_over(stepper, job) ?: put(stepper, job, "move", "home") ?:
	       wait_for_move(stepper, job);
}

/* After "no-home" a second try would drive the whole travel, perhaps into the end. */
int stepper_find_home(struct stepper *stepper, struct job *job)
{
	struct job first = *job;
	char state[TEXT_SIZE];

	if (!stepper_home(stepper, &first))
		return 0;
	if (!get(stepper, &first, "state", state) && !strcmp(state, "slipped"))
		return stepper_home(stepper, job);

	job->status = first.status;

	return -1;
}

int stepper_move_to(struct stepper *stepper, struct job *job, long position)
{
	long now;

	if (take_over(stepper, job) || stepper_position(stepper, job, &now))
		return -1;
	if (position == now)
		return 0;

	return put(stepper, job, "move", "%ld", position - now) ?: wait_for_move(stepper, job);
}

void stepper_send_home(struct stepper *stepper)
{
	struct job job = { };
	long position;

	if (take_over(stepper, &job) || stepper_position(stepper, &job, &position) ||
	    position <= 0 || put(stepper, &job, "move", "home") ||
	    put(stepper, &job, "lease", "%.0f",
		fmin(LEASE_MAX_MS, 1000 + 1500.0 * position / stepper->max_speed)))
		stepper_off(stepper);
	stepper->leased_ms = 0;
}

static long common_factor(long a, long b)
{
	return b ? common_factor(b, a % b) : a;
}

int stepper_arm(struct stepper *stepper, struct job *job, unsigned int lines,
		unsigned int rows_per_line, unsigned int tail_rows)
{
	long steps = rows_per_line * stepper->steps_per_inch;
	long factor = common_factor(steps, stepper->dpi);
	char tail[TEXT_SIZE] = "";

	if (tail_rows)
		format_text(tail, sizeof(tail), " %ld", stepper_steps(stepper, tail_rows));

	return renew(stepper, job) ?:
	       put(stepper, job, "feed", "%ld %ld %ld%s",
		   stepper_steps(stepper, (double)lines * rows_per_line) ?: 1, steps / factor,
		   stepper->dpi / factor, tail);
}

/* A line takes at least the time of its pixels, so this errs on the slow side. */
unsigned int stepper_top_gear(const struct stepper *stepper, struct afe *afe, unsigned int wanted)
{
	double rate_hz, length, rows_hz = 1.0 * stepper->max_speed * stepper->dpi;

	if (wanted <= 1 || setting_get(afe, AFE_DEVICE, "sampling_frequency", &rate_hz) ||
	    setting_get(afe, AFE_DEVICE, "line_length", &length))
		return 1;

	return fmax(1, fmin(wanted, rows_hz / stepper->steps_per_inch * length / rate_hz));
}
