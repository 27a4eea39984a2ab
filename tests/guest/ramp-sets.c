// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: ramp-sets DEV NODE BITS MCLK_HZ RATIO...
 *
 * Tries every set of channels at each MCLK:VSMP ratio. Prints a line for each
 * ratio: the sets that captured the ramp bit for bit, or "-" if the device does
 * not offer that ratio. A set that gets EINVAL is left out, and any other
 * outcome is named.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "ramp.h"

/* Longer than a DMA period, so that each capture crosses from one to the next. */
#define CAPTURE_MS 20
#define SETS 7

static const struct {
	const char *name;
	unsigned int colours;
} sets[SETS] = {
	{ "r", 1 }, { "g", 2 }, { "b", 4 }, { "rg", 3 }, { "rb", 5 }, { "gb", 6 }, { "rgb", 7 },
};

static int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(2, "%s", path);
	return fd;
}

/* Returns 0 or a negative errno. */
static int put(int fd, long value)
{
	char text[24];

	return pwrite(fd, text, sprintf(text, "%ld", value), 0) < 0 ? -errno : 0;
}

static bool set_rate(int fd, long hz)
{
	char text[24] = "";

	return !put(fd, hz) && pread(fd, text, sizeof(text) - 1, 0) > 0 &&
	       labs(atol(text) - hz) <= 1;
}

/* Returns 0, -EILSEQ for wrong data, or the error of read(). */
static int check_stream(int node, struct ramp *ramp, size_t scans)
{
	static uint8_t data[65536];
	size_t left = scans * ramp->scan_bytes;

	ramp->position = 0;
	ramp->good_bytes = 0;
	while (left) {
		ssize_t got = read(node, data, left < sizeof(data) ? left : sizeof(data));

		if (got <= 0)
			return got ? -errno : -ENODATA;
		if (ramp_match(ramp, data, got) < (size_t)got)
			return -EILSEQ;
		left -= got;
	}
	return 0;
}

static void try_set(const char *name, int enable, int node, struct ramp *ramp, size_t scans)
{
	int error = put(enable, 1);

	if (error == -EINVAL)
		return;
	if (!error)
		error = check_stream(node, ramp, scans);
	if (put(enable, 0))
		err(2, "cannot stop the capture");

	printf(" %s", name);
	if (error == -EILSEQ)
		printf(" (wrong from byte %" PRIu64 ")", ramp->good_bytes);
	else if (error)
		printf(" (%s)", strerror(-error));
}

int main(int argc, char **argv)
{
	int rate, enable, node, channel[3];
	struct ramp ramps[SETS];

	if (argc < 6)
		errx(2, "usage: ramp-sets DEV NODE BITS MCLK_HZ RATIO...");
	if (chdir(argv[1]))
		err(2, "%s", argv[1]);

	node = open_or_die(argv[2], O_RDONLY);
	rate = open_or_die("sampling_frequency", O_RDWR);
	enable = open_or_die("buffer/enable", O_WRONLY);
	channel[0] = open_or_die("scan_elements/in_voltage0_en", O_WRONLY);
	channel[1] = open_or_die("scan_elements/in_voltage1_en", O_WRONLY);
	channel[2] = open_or_die("scan_elements/in_voltage2_en", O_WRONLY);
	for (int set = 0; set < SETS; set++)
		if (!ramp_init(&ramps[set], sets[set].colours, atoi(argv[3]), 0))
			err(2, "ramp");

	for (int arg = 5; arg < argc; arg++) {
		long hz = atol(argv[4]) / atol(argv[arg]);

		printf("%s:", argv[arg]);
		if (!set_rate(rate, hz)) {
			puts(" -");
			continue;
		}

		for (int set = 0; set < SETS; set++) {
			for (int c = 0; c < 3; c++)
				if (put(channel[c], sets[set].colours >> c & 1))
					err(2, "cannot choose the channels");
			try_set(sets[set].name, enable, node, &ramps[set], hz * CAPTURE_MS / 1000);
		}
		putchar('\n');
	}
	return 0;
}
