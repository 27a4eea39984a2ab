// SPDX-License-Identifier: GPL-2.0
/*
 * Plays a capture step by step, and checks every byte read against the prime
 * ramp. One process does it all because the clock runs meanwhile: on a busy
 * host, starting another can take longer than the ring lasts.
 */

#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

#include "prime-ramp.h"

#define MAX_READ_BYTES	(16 << 20)
#define PATIENCE_MS	20000
#define FENCE		0xa5

static const char usage_text[] =
	"usage: capture-steps COLOURS BITS STEP...\n"
	"The environment names the device: DEV (sysfs), NODE (/dev), SCANNER (emulator).\n"
	"  enable, disable   the buffer; the ramp starts again with each enable\n"
	"  set=ATTR=VALUE    write an attribute\n"
	"  sim=COMMAND       give the emulator a command\n"
	"  await=ATTR=VALUE  wait until an attribute reads so\n"
	"  state=LINE        wait until the emulator's state has this line\n"
	"  pause=MS          do nothing\n"
	"  size=BYTES        ask for so many in each read() (65536)\n"
	"  sizes=BYTES       ask for a random number, up to so many\n"
	"  wait=HOW          block in \"read\" (default) or \"poll\", or \"retry\" on EAGAIN\n"
	"  read=SCANS        read just so many\n"
	"  bytes=BYTES       read just so many\n"
	"  drain             read until an error, and see that it stays\n"
	"  time=BYTES        read so many unchecked, print MB/s, and end\n"
	"Prints \"N scans\", and \", then ...\" for an error of read() or any other trouble.\n";

static struct ramp ramp;
static uint8_t *data;
static int node;
static size_t read_bytes = 65536;
static bool random_sizes, use_poll;
static const char *ending;

static void __attribute__((noreturn)) stop(const char *trouble)
{
	prime_ramp_report(&ramp, trouble);
	exit(1);
}

static int open_in(const char *variable, const char *name, int flags)
{
	const char *folder = getenv(variable);
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s%s%s", folder ?: variable, *name ? "/" : "", name);
	fd = open(path, flags);
	if (fd < 0)
		give_up(path);
	return fd;
}

static void put(const char *variable, const char *name, const char *value)
{
	int fd = open_in(variable, name, O_WRONLY);

	if (write(fd, value, strlen(value)) < 0)
		give_up(name);
	close(fd);
}

static void await_line(const char *variable, const char *name, const char *line)
{
	uint64_t limit_us = now_us() + PATIENCE_MS * 1000ULL;
	char text[4096] = "\n", wanted[128];

	snprintf(wanted, sizeof(wanted), "\n%s\n", line);
	while (now_us() < limit_us) {
		int fd = open_in(variable, name, O_RDONLY);
		ssize_t got = read(fd, text + 1, sizeof(text) - 2);

		if (got < 0)
			give_up(name);
		close(fd);
		text[got + 1] = '\0';
		if (strstr(text, wanted))
			return;
		usleep(10000);
	}
	snprintf(text, sizeof(text), "%s never had '%s'", name, line);
	stop(text);
}

static bool readable(int timeout_ms)
{
	struct pollfd poller = { .fd = node, .events = POLLIN };

	return poll(&poller, 1, timeout_ms) == 1 && poller.revents & POLLIN;
}

/* As many small sizes as large ones. The seed is the C library's default. */
static size_t next_size(void)
{
	if (!random_sizes)
		return read_bytes;

	return 1 + random() % (1 + ((read_bytes - 1) >> random() % 16));
}

static ssize_t read_once(size_t bytes)
{
	for (;;) {
		ssize_t got;

		if (use_poll && !readable(PATIENCE_MS))
			stop("poll() never woke");

		data[bytes] = FENCE;
		got = read(node, data, bytes);
		if (!got || got > (ssize_t)bytes || data[bytes] != FENCE)
			stop("read() gave nothing, or too much");
		if (got > 0 || errno != EAGAIN)
			return got;
		if (use_poll)
			stop("poll() woke for nothing");
		usleep(1000);
	}
}

/* Returns read()'s error, or 0 once all have come. */
static int read_checked(uint64_t bytes)
{
	while (bytes) {
		size_t size = next_size();
		ssize_t got = read_once(size < bytes ? size : bytes);

		if (got < 0)
			return errno;
		if (ramp_match(&ramp, data, got) != (size_t)got)
			stop("WRONG DATA");
		bytes -= got;
	}
	return 0;
}

static void read_all(uint64_t bytes)
{
	int error = read_checked(bytes);

	if (error)
		stop(strerrorname_np(error));
}

static void drain(void)
{
	const size_t sizes[] = { 1, ramp.scan_bytes, MAX_READ_BYTES };
	int error = read_checked(UINT64_MAX);

	if (!readable(0))
		stop("an error that poll() does not show");
	for (size_t i = 0; i < 3; i++)
		if (read(node, data, sizes[i]) >= 0 || errno != error)
			stop("an error that does not stay");
	ending = strerrorname_np(error);
}

static void time_reads(uint64_t bytes)
{
	uint64_t start_us;

	memset(data, 0, read_bytes + 1);
	start_us = now_us();
	for (uint64_t left = bytes; left;) {
		ssize_t got = read(node, data, left < read_bytes ? left : read_bytes);

		if (got <= 0)
			give_up("read");
		left -= got;
	}
	printf("%" PRIu64 "\n", bytes / (now_us() - start_us));
	exit(0);
}

static void enable(void)
{
	ramp.position = 0;
	ramp.good_bytes = 0;
	ending = NULL;
	put("DEV", "buffer/enable", "1");
}

static bool choose_wait(const char *how)
{
	bool block = !strcmp(how, "read");

	use_poll = !strcmp(how, "poll");
	if (fcntl(node, F_SETFL, block ? 0 : O_NONBLOCK))
		give_up("fcntl");
	return block || use_poll || !strcmp(how, "retry");
}

static bool step_with_number(const char *name, uint64_t number)
{
	if (!strcmp(name, "size") || !strcmp(name, "sizes")) {
		read_bytes = number;
		random_sizes = !strcmp(name, "sizes");
		return number && number <= MAX_READ_BYTES;
	}

	if (!strcmp(name, "pause"))
		usleep(number * 1000);
	else if (!strcmp(name, "read"))
		read_all(number * ramp.scan_bytes);
	else if (!strcmp(name, "bytes"))
		read_all(number);
	else if (!strcmp(name, "time"))
		time_reads(number);
	else
		return false;
	return true;
}

static bool step(char *rest)
{
	const char *name = strsep(&rest, "=");
	const char *word = strsep(&rest, "=");

	if (!strcmp(name, "enable"))
		enable();
	else if (!strcmp(name, "disable"))
		put("DEV", "buffer/enable", "0");
	else if (!strcmp(name, "drain"))
		drain();
	else if (!word)
		return false;
	else if (!strcmp(name, "set") && rest)
		put("DEV", word, rest);
	else if (!strcmp(name, "await") && rest)
		await_line("DEV", word, rest);
	else if (!strcmp(name, "sim"))
		put("SCANNER", "control", word);
	else if (!strcmp(name, "state"))
		await_line("SCANNER", "state", word);
	else if (!strcmp(name, "wait"))
		return choose_wait(word);
	else
		return step_with_number(name, strtoull(word, NULL, 10));
	return true;
}

int main(int argc, char **argv)
{
	if (argc < 4) {
		fputs(usage_text, stderr);
		return 2;
	}

	prime_ramp_init(&ramp, argv[1], atoi(argv[2]));
	data = malloc(MAX_READ_BYTES + 1);
	if (!data)
		give_up("malloc");
	node = open_in("NODE", "", O_RDONLY);

	for (int i = 3; i < argc; i++) {
		if (!step(argv[i])) {
			fprintf(stderr, "bad step '%s'\n%s", argv[i], usage_text);
			return 2;
		}
	}
	prime_ramp_report(&ramp, ending);
	return 0;
}
