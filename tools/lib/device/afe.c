// SPDX-License-Identifier: GPL-2.0
/* The front end through libiio, on this machine or behind iiod. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/afe.h"
#include "device/libiio.h"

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
	struct libiio_stream *stream;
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

static int refuse_busy(struct afe *afe)
{
	return fail(afe->job, STATUS_BUSY, "the %s is busy with another capture", afe->chip);
}

/* iiod would restart the other client's capture, and tell it nothing. */
static int claim_remote(struct iio_afe *iio)
{
	unsigned int tries = 0;
	char text[32];
	int ret;

	do {
		ret = afe_read(&iio->afe, 0, "raw", text, sizeof(text));
	} while (still_busy(ret, &tries));

	return ret == -EBUSY ? refuse_busy(&iio->afe) : 0;
}

/*
 * libiio disables the buffer before it finds the device taken, which would end
 * another program's scan. A program that was killed leaves it enabled.
 */
static int claim_local(struct iio_afe *iio)
{
	const char *id = iio_device_get_id(iio->device);
	char path[PATH_MAX];
	int node, enable, ret = 0;

	format_text(path, sizeof(path), "/dev/%s", id);
	node = open(path, O_RDWR | O_CLOEXEC);
	if (node < 0 && errno == EBUSY)
		return refuse_busy(&iio->afe);
	if (node < 0)
		return fail_errno(iio->afe.job, "cannot open %s: %m", path);

	format_text(path, sizeof(path), "/sys/bus/iio/devices/%s/buffer/enable", id);
	enable = open(path, O_WRONLY | O_CLOEXEC);
	if (enable < 0 || write(enable, "0", 1) < 0)
		ret = fail_errno(iio->afe.job, "cannot write %s: %m", path);
	if (enable >= 0)
		close(enable);
	close(node);

	return ret;
}

struct afe *afe_open(struct job *job, const char *uri, const char *name)
{
	struct iio_afe *iio = allocate(job, 1, sizeof(*iio));
	int ret;

	if (!iio)
		return NULL;

	iio->afe.job = job;
	ret = libiio_connect(uri, &iio->context);
	if (ret) {
		job_record(job, STATUS_NO_DEVICE, NULL, "cannot reach %s: %s",
			   uri ?: "any IIO device", strerror(-ret));
		free(iio);
		return NULL;
	}

	iio->afe.remote = strcmp(iio_context_get_name(iio->context), "local");
	if (find_device(iio, name) || find_channels(iio) ||
	    (iio->afe.remote ? claim_remote(iio) : claim_local(iio))) {
		afe_close(&iio->afe);
		return NULL;
	}

	return &iio->afe;
}

void afe_close(struct afe *afe)
{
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

int afe_start(struct afe *afe, const struct capture *capture, double rate_hz)
{
	const struct channels *channels = &capture->channels;
	double line_ms = 1000 * capture->line_length / rate_hz, refill_ms;
	struct iio_afe *iio = to_iio(afe);
	struct libiio_plan plan;
	int ret;

	if (afe_has(afe, AFE_DEVICE, "line_length"))
		line_ms *= channels->count;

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
	ret = libiio_start(iio->context, iio->device, &plan, &iio->stream);
	if (ret == -EINVAL)
		return fail(afe->job, STATUS_INVALID,
			    "the driver refuses %s at %.0f Hz%s: the kernel log has the reason",
			    channels->count == 1 ? "one channel" : "three channels", rate_hz,
			    capture->slack_ms ? " with that --slack" : "");
	if (ret)
		return fail(afe->job, status_of_errno(-ret), "cannot start the capture: %s",
			    strerror(-ret));

	return 0;
}

const uint8_t *afe_next_line(struct afe *afe)
{
	struct iio_afe *iio = to_iio(afe);

	if (!iio->lines_left) {
		size_t bytes;
		int ret = libiio_refill(iio->stream, &iio->refill, &bytes);

		/* A refill comes short only when iiod has restarted the capture. */
		if (ret || bytes != iio->refill_lines * iio->line_bytes) {
			errno = -ret ?: EBUSY;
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
}
