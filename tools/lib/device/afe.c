// SPDX-License-Identifier: GPL-2.0
/* The front end through libiio, on this machine or behind iiod. */

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "device/afe.h"
#include "device/hold.h"
#include "device/libiio.h"
#include "device/settings.h"
#include "device/watch.h"

/* A refill is short enough to keep Ctrl-C prompt and the data in the cache. */
#define REFILL_MS	50
#define REFILL_BYTES	(256 * 1024)
#define TIMEOUT_MS	10000
#define BUSY_TRIES	40
#define BUSY_PAUSE_MS	50

struct iio_afe {
	struct afe afe;
	struct iio_context *context;
	struct iio_device *device;
	struct iio_channel *channels[AFE_DEVICE + 1];
	struct hold hold;
	struct libiio_stream *stream;
	/* The driver's counts when the capture began. */
	long stalls, port_overflows;
	const uint8_t *refill;
	size_t line_bytes;
	unsigned int refill_lines;
	unsigned int lines_left;
};

static struct iio_afe *to_iio(struct afe *afe)
{
	return (struct iio_afe *)afe;
}

static bool is_front_end(const struct iio_device *device)
{
	const struct iio_channel *red = iio_device_find_channel(device, "voltage0", false);
	const char *name = iio_device_get_name(device);

	return name && !strncmp(name, "wm8", 3) && red && libiio_has(device, red, "calibbias");
}

static bool is_called(const struct iio_device *device, const char *name)
{
	return !strcmp(name, iio_device_get_id(device)) ||
	       !strcmp(name, iio_device_get_name(device)) ||
	       !strcmp(name, iio_device_get_label(device) ?: "");
}

static void list_front_ends(const struct iio_context *context, char *list, size_t size)
{
	size_t length = 0;

	for (unsigned int i = 0; i < iio_context_get_devices_count(context) && length < size; i++) {
		const struct iio_device *device = iio_context_get_device(context, i);

		if (is_front_end(device))
			length += format_text(list + length, size - length, "\n  %s %s %s",
					      iio_device_get_id(device),
					      iio_device_get_name(device),
					      iio_device_get_label(device) ?: "");
	}
}

static int find_device(struct iio_afe *iio, const char *name)
{
	unsigned int present = 0, matches = 0;
	struct job *job = iio->afe.job;
	char list[512];

	for (unsigned int i = 0; i < iio_context_get_devices_count(iio->context); i++) {
		struct iio_device *device = iio_context_get_device(iio->context, i);

		if (!is_front_end(device))
			continue;

		present++;
		if (!name || is_called(device, name)) {
			iio->device = device;
			matches++;
		}
	}
	if (matches == 1)
		return 0;
	if (!present)
		return fail(job, STATUS_NO_DEVICE,
			    "no front end found: see whether the kernel log shows a failed probe");

	list_front_ends(iio->context, list, sizeof(list));
	if (matches)
		return fail(job, STATUS_INVALID,
			    "several front ends match; choose one with --device:%s", list);

	return fail(job, STATUS_NO_DEVICE, "no front end is called '%s'; there are:%s", name, list);
}

static int find_channels(struct iio_afe *iio)
{
	const struct iio_data_format *format;
	char id[16];

	iio->afe.chip = iio_device_get_name(iio->device);
	for (int owner = 0; owner < AFE_DEVICE; owner++) {
		struct iio_channel *channel;

		format_text(id, sizeof(id), "voltage%d", owner);
		channel = iio_device_find_channel(iio->device, id, owner == AFE_CLAMP);
		if (owner != AFE_CLAMP && !(channel && iio_channel_is_scan_element(channel)))
			return fail(iio->afe.job, STATUS_UNSUPPORTED,
				    "the %s cannot capture: its device tree node has no dmas",
				    iio->afe.chip);
		iio->channels[owner] = channel;
	}

	format = iio_channel_get_data_format(iio->channels[0]);
	if (format->is_signed || format->bits + format->shift != format->length ||
	    !(format->length == 8 || (format->length == 16 && format->is_be)))
		return fail(iio->afe.job, STATUS_UNSUPPORTED, "the %s has an unknown sample format",
			    iio->afe.chip);

	iio->afe.bits = format->bits;
	iio->afe.sample_bytes = format->length / 8;

	return 0;
}

/* iiod ends a capture a moment after it has answered the request to. */
static bool still_busy(int result, unsigned int *tries)
{
	if (result != -EBUSY || ++*tries == BUSY_TRIES)
		return false;

	poll(NULL, 0, BUSY_PAUSE_MS);

	return true;
}

static int refuse_busy(struct iio_afe *iio)
{
	char advice[160];

	format_text(
		advice, sizeof(advice),
		"If a program was killed, run on the board: echo 0 >/sys/bus/iio/devices/%s/buffer/enable",
		iio_device_get_id(iio->device));

	return refuse(iio->afe.job, STATUS_BUSY, advice, "the %s is busy with another capture",
		      iio->afe.chip);
}

/* iiod would restart another capture, so a pixel is read first: that only fails during one. */
static int claim_remote(struct iio_afe *iio)
{
	const struct libiio_plan plan = { iio->channels, 1, 64, 2, TIMEOUT_MS };
	unsigned int tries = 0;
	char text[32];
	int ret;

	do {
		ret = afe_read(&iio->afe, 0, "raw", text, sizeof(text));
	} while (still_busy(ret, &tries));
	if (ret == -EBUSY)
		return refuse_busy(iio);

	/* Only a capture finds out that a program on the board holds the node. */
	ret = libiio_start(iio->context, iio->device, &plan, &iio->stream);
	if (!ret)
		libiio_stop(iio->stream);

	return ret == -EBUSY ? refuse_busy(iio) : 0;
}

static int connect_to(struct iio_afe *iio, const char *uri)
{
	int ret = libiio_connect(uri, &iio->context);
	struct job *job = iio->afe.job;

	if (ret == -ENOSYS && uri)
		return fail(job, STATUS_NO_DEVICE, "cannot reach %s: --uri is as ip:HOST", uri);
	if (ret && uri)
		return refuse(job, STATUS_NO_DEVICE, "Check --uri, and that iiod runs on the board",
			      "cannot reach %s: %s", uri, strerror(-ret));
	if (ret)
		return refuse(job, STATUS_NO_DEVICE,
			      "Load the driver, or name another machine with --uri ip:HOST",
			      "cannot reach any IIO device: %s", strerror(-ret));

	iio->afe.remote = strcmp(iio_context_get_name(iio->context), "local");
	iio->afe.loopback = uri && uri_is_loopback(uri);

	return 0;
}

struct afe *afe_open(struct job *job, const char *uri, const char *name)
{
	struct iio_afe *iio = allocate(job, 1, sizeof(*iio));
	const char *host = getenv("IIOD_REMOTE");
	char host_uri[256];

	if (!iio)
		return NULL;

	/* As for libiio's own tools. Its versions differ on whether this has the "ip:". */
	if (!uri && host) {
		format_text(host_uri, sizeof(host_uri), "ip:%s",
			    strncmp(host, "ip:", 3) ? host : host + 3);
		uri = host_uri;
	}

	iio->afe.job = job;
	iio->hold = (struct hold) { .name = -1, .node = -1 };
	if (connect_to(iio, uri)) {
		free(iio);
		return NULL;
	}
	if (find_device(iio, name) || find_channels(iio) ||
	    hold_take(&iio->hold, &iio->afe, uri, iio_device_get_id(iio->device)) ||
	    (iio->afe.remote && claim_remote(iio)) || watch_sync(&iio->afe)) {
		afe_close(&iio->afe);
		return NULL;
	}

	return &iio->afe;
}

void afe_close(struct afe *afe)
{
	hold_release(&to_iio(afe)->hold);
	iio_context_destroy(to_iio(afe)->context);
	free(afe);
}

struct iio_context *afe_context(struct afe *afe)
{
	return to_iio(afe)->context;
}

bool afe_has(struct afe *afe, int owner, const char *name)
{
	struct iio_afe *iio = to_iio(afe);

	return (owner == AFE_DEVICE || iio->channels[owner]) &&
	       libiio_has(iio->device, iio->channels[owner], name);
}

int afe_read(struct afe *afe, int owner, const char *name, char *text, size_t size)
{
	struct iio_afe *iio = to_iio(afe);

	if (!afe_has(afe, owner, name))
		return -ENOENT;

	return libiio_read(iio->device, iio->channels[owner], name, text, size);
}

int afe_write(struct afe *afe, int owner, const char *name, const char *text)
{
	struct iio_afe *iio = to_iio(afe);
	unsigned int tries = 0;
	int ret;

	if (!afe_has(afe, owner, name))
		return -ENOENT;

	do {
		ret = libiio_write(iio->device, iio->channels[owner], name, text);
	} while (afe->remote && still_busy(ret, &tries));

	return ret;
}

/* Equal refills, so that little is read past the last line. */
static unsigned int choose_refill_lines(unsigned int lines, size_t line_bytes, double line_ms)
{
	double most = floor(fmax(1, fmin(REFILL_MS / line_ms, REFILL_BYTES / line_bytes)));

	return ceil(lines / ceil(lines / most));
}

/* A long exposure stretches the line. */
static double line_time_ms(struct afe *afe, const struct capture *capture, double rate_hz)
{
	double total_s = 0;

	/* The other colours take their time, even if they are not captured. */
	for (int colour = 0; colour < (settings_line_by_line(afe) ? COLOURS : 1); colour++) {
		int owner = settings_exposure_owner(afe, colour);
		double exposure_s = 0;
		char text[32];

		if (owner >= 0 && !afe_read(afe, owner, "integration_time", text, sizeof(text)))
			parse_decimal(text, &exposure_s);
		total_s += fmax(capture->line_length / rate_hz, exposure_s);
	}

	return 1000 * total_s;
}

/* -1 if it cannot be read. */
static long count_errors(struct afe *afe, const char *name)
{
	char text[32];
	long count;

	if (afe_read(afe, AFE_DEVICE, name, text, sizeof(text)) ||
	    !parse_integer(text, 0, LONG_MAX, &count))
		return -1;

	return count;
}

static int start_failed(struct afe *afe, const struct capture *capture, double rate_hz, int error)
{
	bool one = capture->channels.count == 1;
	char colours[16];

	if (error == EINVAL && !one &&
	    !afe_read(afe, AFE_DEVICE, "line_colors", colours, sizeof(colours)) &&
	    !strcmp(colours, "fixed"))
		return refuse(afe->job, STATUS_INVALID, "Set it to cycle, or give --channel",
			      "the driver refuses three channels while line_colors is fixed");
	if (error == EBUSY)
		return fail(afe->job, STATUS_BUSY, "another program took the %s", afe->chip);
	if (error == EINVAL)
		return refuse(afe->job, STATUS_INVALID,
			      capture->slack_ms ? "Lower --slack or --rate" :
			      one ? "Try another --rate" : "Lower --rate, or give --channel",
			      "the driver refuses %s at %.0f Hz%s: the kernel log has the reason",
			      one ? "one channel" : "three channels", rate_hz,
			      capture->slack_ms ? " with that --slack" : "");
	if (error == ENOMEM)
		return refuse(afe->job, STATUS_NO_MEMORY,
			      capture->slack_ms ? "Lower --slack, or boot with a larger cma=" :
						  "Lower --rate, or boot with a larger cma=",
			      "the kernel has no DMA memory (CMA) for the capture's ring");

	return fail(afe->job, status_of_errno(error), "cannot start the capture: %s",
		    strerror(error));
}

int afe_start(struct afe *afe, const struct capture *capture, double rate_hz)
{
	double line_ms = line_time_ms(afe, capture, rate_hz), refill_ms;
	const struct channels *channels = &capture->channels;
	struct iio_afe *iio = to_iio(afe);
	struct libiio_plan plan;
	int ret;

	iio->stalls = count_errors(afe, "errors_stall");
	iio->port_overflows = count_errors(afe, "errors_port_overflow");
	iio->line_bytes = capture->line_length * channels->count * afe->sample_bytes;
	iio->refill_lines = choose_refill_lines(capture->lines, iio->line_bytes, line_ms);
	iio->lines_left = 0;
	refill_ms = iio->refill_lines * line_ms;

	plan = (struct libiio_plan) {
		.channels = iio->channels + channels->first,
		.channel_count = channels->count,
		.refill_scans = iio->refill_lines * capture->line_length,
		.ring_refills = 2 + capture->slack_ms / refill_ms,
		/* The limit is for a whole refill, and iiod gets half of it. */
		.timeout_ms = fmin(TIMEOUT_MS + 8 * refill_ms, INT_MAX),
	};
	hold_lend_node(&iio->hold);
	ret = libiio_start(iio->context, iio->device, &plan, &iio->stream);
	if (!afe->remote)
		hold_retake_node(&iio->hold);

	return ret ? start_failed(afe, capture, rate_hz, -ret) : 0;
}

/* A buffer that is disabled under its reader just falls silent. A stall the driver counts. */
static bool was_stopped(struct iio_afe *iio)
{
	if (!iio->afe.remote)
		return hold_buffer_is_off(&iio->hold);

	return iio->stalls >= 0 && count_errors(&iio->afe, "errors_stall") == iio->stalls;
}

static int true_cause(struct iio_afe *iio, int error)
{
	if (error == ETIMEDOUT && was_stopped(iio))
		return EBUSY;
	if (error == EOVERFLOW &&
	    count_errors(&iio->afe, "errors_port_overflow") > iio->port_overflows)
		return ENOBUFS;

	return error;
}

const uint8_t *afe_next_line(struct afe *afe)
{
	struct iio_afe *iio = to_iio(afe);

	if (!iio->lines_left) {
		size_t bytes;
		int ret = libiio_refill(iio->stream, &iio->refill, &bytes);

		/* A refill comes short only when iiod has restarted the capture. */
		if (ret || bytes != iio->refill_lines * iio->line_bytes) {
			errno = ret ? true_cause(iio, -ret) : EBUSY;
			return NULL;
		}
		iio->lines_left = iio->refill_lines;
	}

	return iio->refill + (iio->refill_lines - iio->lines_left--) * iio->line_bytes;
}

void afe_interrupt(struct afe *afe)
{
	libiio_interrupt(to_iio(afe)->stream);
}

void afe_stop(struct afe *afe)
{
	libiio_stop(to_iio(afe)->stream);
	if (!afe->remote)
		hold_retake_node(&to_iio(afe)->hold);
}
