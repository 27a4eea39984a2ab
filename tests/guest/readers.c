// SPDX-License-Identifier: GPL-2.0
/* What a careless reader does to the driver, and what others do to a reader. */

#include <linux/iio/buffer.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "rig.h"

/* Where a held clock ends a capture: inside a DMA period, a line and a read. */
#define LAST_PIXEL	5003
/* What the chip's pipeline, the port and the DMA engine's FIFO can keep */
#define PIPELINE_BYTES	256
#define GOOD_BYTES	65536
#define CANARY		0xa5

static struct rig rig;
static struct ramp ramp;

static void start(void)
{
	rig_choose(&rig, ALL_COLOURS);
	rig_rewind(&rig, &ramp);
	put(rig.dev, "buffer/enable", "1");
}

static void stop(void)
{
	put(rig.dev, "buffer/enable", "0");
}

static void start_until_last_pixel(void)
{
	put(rig.sim, "control", "stop-after %u", LAST_PIXEL);
	start();
}

/* Things that happen to a reader */

enum reader_kind { STREAMING, BLOCKED, BLOCKED_IDLE };

static const char * const reader_names[] = {
	[STREAMING] = "a busy reader",
	[BLOCKED] = "a reader blocked in a capture",
	[BLOCKED_IDLE] = "a reader blocked between captures",
};

static enum reader_kind reader_kind;

static void wait_asleep(pid_t pid)
{
	char folder[PATH_BYTES], text[TEXT_BYTES];

	make_path(folder, "/proc/%d", pid);
	for (double start_s = now_s(); !strstr(get(folder, "stat", text), ") S ");)
		keep_waiting(start_s, "the reader to block");
}

/* Says on @ready when it is under way, and exits with the error that ends it. */
static void run_reader(int fd, int ready)
{
	size_t bytes = reader_kind == STREAMING ? 1000 : DEEP_SCANS * ramp.scan_bytes;
	uint8_t *data = malloc(bytes);
	ssize_t got;

	if (reader_kind == STREAMING)
		require_result(read_ramp(fd, &ramp, bytes), 0, "the first read");
	close(ready);

	while ((got = read_some(fd, data, bytes)) > 0)
		require_ramp(&ramp, data, got);
	exit(-got);
}

/*
 * A held clock would soon end the capture, so it is the watermark that blocks.
 * The other half of the ring is for a reader that wakes late.
 */
static pid_t start_reader(void)
{
	int ready[2], fd = rig_open(&rig, 0);
	pid_t pid;
	char byte;

	rig_rewind(&rig, &ramp);
	if (reader_kind == BLOCKED)
		put(rig.dev, "buffer/watermark", "%u", DEEP_SCANS / 2);
	/* Until its first capture the buffer has no scan size, and reads as empty. */
	start();
	if (reader_kind == BLOCKED_IDLE)
		stop();

	require(!pipe(ready), "pipe: %m");
	pid = spawn();
	if (!pid)
		run_reader(fd, ready[1]);
	close(fd);
	close(ready[1]);
	require_result(read_some(ready[0], &byte, 1), 0, "waiting for the reader");
	close(ready[0]);

	if (reader_kind != STREAMING)
		wait_asleep(pid);
	return pid;
}

static void kill_reader(pid_t pid)
{
	kill(pid, SIGKILL);
	require(reap(pid) == -SIGKILL, "the reader had ended by itself");
}

static long unbound_gpios(void)
{
	long gpios;

	rig_unbind(&rig);
	gpios = rig_state(&rig, "gpios");
	rig_bind(&rig);
	return gpios;
}

static long idle_gpios;

static void require_reader_cut_off(pid_t reader)
{
	require_result(-reap(reader), -ENODEV, "the reader's last read");
	rig_require_released(&rig, idle_gpios);
}

static void test_unbind(void)
{
	pid_t reader = start_reader();

	rig_unbind(&rig);
	require_reader_cut_off(reader);
	rig_bind(&rig);
}

static int remove_module(const char *name)
{
	return syscall(SYS_delete_module, name, O_NONBLOCK) ? -errno : 0;
}

/* The core's own removal needs both transports gone. */
static void remove_transports(void)
{
	require_result(remove_module("wmafe_spi"), 0, "removing wmafe_spi");
	require_result(remove_module("wmafe_par"), 0, "removing wmafe_par");
}

static void load_modules(void)
{
	require(!system("modprobe -a wmafe_spi wmafe_par"), "cannot load the modules again");
	rig_reset(&rig);
}

static void test_module_removal(void)
{
	pid_t reader = start_reader();

	remove_transports();
	require_reader_cut_off(reader);
	require_result(remove_module("wmafe"), 0, "removing the core");
	load_modules();
}

/* The IIO core lets a capture run on when its reader is gone. */
static void test_kill(void)
{
	kill_reader(start_reader());
	close(rig_open(&rig, 0));
}

static void test_second_open(void)
{
	pid_t reader = start_reader();

	require(open(rig.node, O_RDONLY) < 0 && errno == EBUSY, "a second open: %m");
	require(rig_state(&rig, "vsmp") == (reader_kind != BLOCKED_IDLE), "the capture changed");
	kill_reader(reader);
}

/* libiio disables the buffer before it finds the device busy. */
static void test_second_libiio(void)
{
	pid_t reader = start_reader();
	char command[PATH_BYTES];

	make_path(command, "iio_readdev -u local: -s 1 %s 2>&1 | grep -q busy",
		  strrchr(rig.dev, '/') + 1);
	require(!system(command), "iio_readdev was not told that the device is busy");
	kill_reader(reader);
}

/* Things that a reader does */

static int open_buffer_fd(int fd)
{
	int index = 0;

	require(!ioctl(fd, IIO_BUFFER_GET_FD_IOCTL, &index), "IIO_BUFFER_GET_FD_IOCTL: %m");
	return index;
}

/* This descriptor belongs to the IIO core, so it does not pin the driver's module. */
static void test_buffer_fd_outlives_driver(void)
{
	int fd = rig_open(&rig, 0), buffer_fd = open_buffer_fd(fd);
	uint8_t byte;

	start();
	require_result(read_ramp(buffer_fd, &ramp, 600), 0, "reading");
	require_result(read_some(fd, &byte, 1), -EBUSY, "reading the device as well");
	close(fd);

	remove_transports();
	require_result(read_some(buffer_fd, &byte, 1), -ENODEV, "reading afterwards");
	require_result(remove_module("wmafe"), -EAGAIN, "removing the core");
	close(buffer_fd);
	require_result(remove_module("wmafe"), 0, "removing the core after the close");
	load_modules();
}

static void test_old_descriptor(void)
{
	int fd = rig_open(&rig, 0);
	uint8_t byte;

	start();
	require_result(read_ramp(fd, &ramp, 601), 0, "reading");
	rig_unbind(&rig);
	rig_bind(&rig);
	start();
	require_result(read_some(fd, &byte, 1), -ENODEV, "reading the old descriptor");
	close(fd);
	rig_require_ramp(&rig);
}

/* Only what is in an unfinished DMA period, or row of lines, may be missing. */
static void require_whole_stream(uint64_t bytes)
{
	long scans = bytes / ramp.scan_bytes, most = LAST_PIXEL;
	long least = most - (rig_state(&rig, "dma_period_bytes") + PIPELINE_BYTES) * LAST_PIXEL /
			    rig_state(&rig, "port_bytes");
	char text[TEXT_BYTES];

	if (exists(rig.dev, "line_length")) {
		long length = get_number(rig.dev, "line_length");
		long row = 3 * (atol(lookup(get(rig.sim, "geometry", text), "blanking")) + length);

		least = least / row * length;
		most = (most / row + 1) * length;
	}
	require(!(bytes % ramp.scan_bytes), "the stream ends inside a scan");
	require(scans >= least && scans <= most, "%ld scans came, not %ld to %ld", scans, least,
		most);
}

/* Notes each scan that this process gets in @seen, which is shared. */
static void count_scans(int fd, uint8_t *seen)
{
	/* 3 * 43691 = 1 modulo 65536, which undoes the ramp's 3n. */
	const uint16_t third = 43691;
	uint8_t data[60];
	ssize_t got;

	while ((got = read_some(fd, data, sizeof(data))) > 0) {
		uint16_t scan = (data[0] << 8 | data[1]) * third;

		ramp.position = scan * ramp.scan_bytes;
		require_ramp(&ramp, data, got);
		for (size_t i = 0; i < got / ramp.scan_bytes; i++)
			__atomic_add_fetch(&seen[scan++], 1, __ATOMIC_RELAXED);
	}
	require_result(got, -ETIMEDOUT, "the end of the stream");
}

static void test_shared_descriptor(void)
{
	uint8_t *seen = shared_memory(65536);
	int fd = rig_open(&rig, 0);
	size_t scans = 0;
	pid_t other;

	start_until_last_pixel();
	other = spawn();
	count_scans(fd, seen);
	if (!other)
		exit(EXIT_SUCCESS);
	require(!reap(other), "the other reader failed");
	close(fd);

	while (seen[scans] == 1)
		scans++;
	for (size_t i = scans; i < 65536; i++)
		require(!seen[i], "scan %zu came %u times", scans, seen[scans]);
	require_whole_stream(scans * ramp.scan_bytes);
}

/* Reads to the error, and sees that no read() writes more than it says. */
static int read_to_end(int fd, size_t read_bytes)
{
	uint8_t *data = malloc(read_bytes + 1);
	ssize_t got;

	do {
		memset(data, CANARY, read_bytes + 1);
		got = read_some(fd, data, read_bytes);
		require(got, "read() returned 0");
		if (got > 0)
			require_ramp(&ramp, data, got);
		for (size_t i = got < 0 ? 0 : got; i <= read_bytes; i++)
			require(data[i] == CANARY, "read() gave %zd, but wrote byte %zu", got, i);
	} while (got > 0);

	free(data);
	return got;
}

/* Leaves the kernel's free pages full of pixels that are not the ramp. */
static void soil_memory(void)
{
	int fd = rig_open(&rig, 0);
	uint8_t data[4096];

	put(rig.sim, "source", "dc 100000 100000 100000");
	start();
	for (long left = 2 * LAST_PIXEL * ramp.scan_bytes; left > 0;) {
		ssize_t got = read_some(fd, data, sizeof(data));

		require(got > 0, "reading: %s", strerror(-got));
		left -= got;
	}
	close(fd);
	stop();
	put(rig.sim, "source", "ramp");
}

static void test_short_last_read(void)
{
	int fd;

	soil_memory();
	put(rig.dev, "buffer/watermark", "4096");
	start_until_last_pixel();
	fd = rig_open(&rig, 0);
	require_result(read_to_end(fd, 4096 * ramp.scan_bytes), -ETIMEDOUT, "the last read");
	require_whole_stream(ramp.good_bytes);
	close(fd);
}

static void test_nothing_stale_after_dma_error(void)
{
	int fd;

	soil_memory();
	put(rig.sim, "control", "dma-error 20004");
	start();
	fd = rig_open(&rig, 0);
	require(read_to_end(fd, 4099) < 0, "no error");
	require(ramp.good_bytes <= 20004, "more came than the DMA wrote");
	close(fd);
}

static void test_nothing_stale_between_captures(void)
{
	int fd = rig_open(&rig, O_NONBLOCK);
	uint8_t data[64];

	require(read_some(fd, data, sizeof(data)) <= 0, "there is data before any capture");

	/* Stop with data unread, and with a scan begun. */
	put(rig.sim, "source", "dc 100000 100000 100000");
	start();
	for (double start_s = now_s(); read_some(fd, data, 1) != 1;)
		keep_waiting(start_s, "data");
	stop();
	require_result(read_some(fd, data, sizeof(data)), -EAGAIN, "reading after the capture");

	put(rig.sim, "source", "ramp");
	start();
	fcntl(fd, F_SETFL, 0);
	require_result(read_ramp(fd, &ramp, 6000), 0, "reading the next capture");
	close(fd);
}

/* A read that runs into a bad page gives the bytes before it, or none. */
static void read_towards(int fd, uint8_t *bad_page, size_t room, size_t excess)
{
	ssize_t got = read_some(fd, bad_page - room, room + excess);

	require(got == -EFAULT || (got > 0 && (size_t)got <= room),
		"%zd from a read with room for %zu bytes", got, room);
	if (got > 0)
		require_ramp(&ramp, bad_page - room, got);
}

static void wait_for_scans(long scans)
{
	for (double start_s = now_s(); get_number(rig.dev, "buffer/data_available") < scans;)
		keep_waiting(start_s, "data");
}

/* Long reads take another path through the driver than short ones. */
static void test_bad_pointers(void)
{
	static const size_t rooms[] = { 0, 1, 5, 6, 7, 101, 20003 };
	uint8_t *good = mmap(NULL, 2 * GOOD_BYTES, PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint8_t *bad = good + GOOD_BYTES;
	int fd = rig_open(&rig, 0);

	mprotect(bad, GOOD_BYTES, PROT_READ);
	start();
	wait_for_scans(GOOD_BYTES / 4);
	for (size_t i = 0; i < ARRAY_SIZE(rooms); i++)
		read_towards(fd, bad, rooms[i], 2 * GOOD_BYTES);

	/* A byte at a time, to fail at every place within a scan. */
	for (size_t i = 0; i < ramp.scan_bytes * ARRAY_SIZE(rooms); i++) {
		require_result(read_ramp(fd, &ramp, 1), 0, "reading a byte");
		read_towards(fd, NULL, 0, 1);
		read_towards(fd, bad, rooms[i / ramp.scan_bytes] % 1000, 1000);
	}
	require_result(read_ramp(fd, &ramp, GOOD_BYTES), 0, "reading on");
	close(fd);
}

/* The IIO core does not sleep for less than a scan, as long as that was at first. */
static void test_tiny_read_is_killable(void)
{
	int fd = rig_open(&rig, 0);
	uint8_t data[4];
	pid_t reader;

	start();
	stop();
	reader = spawn();
	if (!reader)
		exit(read_some(fd, data, sizeof(data)));
	close(fd);
	wait_asleep(reader);

	rig_choose(&rig, 1);
	put(rig.dev, "buffer/length", "%d", INT_MAX);
	require_result(try_put(rig.dev, "buffer/enable", "1"), -EINVAL, "enabling");
	put(rig.dev, "buffer/length", "%u", DEEP_SCANS);
	usleep(50000);
	wait_asleep(reader);
	kill_reader(reader);
}

struct test {
	const char *group;
	const char *name;
	void (*run)(void);
	bool each_reader;
};

static const struct test tests[] = {
	{ "unbind", "unbind gives ENODEV to", test_unbind, true },
	{ "unbind", "a descriptor from before a rebind stays dead", test_old_descriptor, false },
	{ "modules", "module removal gives ENODEV to", test_module_removal, true },
	{ "modules", "the buffer's own descriptor keeps the core loaded",
	  test_buffer_fd_outlives_driver, false },
	{ "others", "kill -9 frees the device of", test_kill, true },
	{ "others", "a second open gets EBUSY beside", test_second_open, true },
	{ "others", "a read of less than a scan sleeps, and can be killed",
	  test_tiny_read_is_killable, false },
	{ "libiio", "a second iio_readdev gets EBUSY beside", test_second_libiio, true },
	{ "shared", "two readers of one descriptor get each scan once", test_shared_descriptor,
	  false },
	{ "reads", "the last read is short, and ends where the data does", test_short_last_read,
	  false },
	{ "reads", "nothing stale follows a DMA error", test_nothing_stale_after_dma_error, false },
	{ "reads", "nothing of one capture reaches the next", test_nothing_stale_between_captures,
	  false },
	{ "reads", "a bad pointer gets EFAULT and loses nothing", test_bad_pointers, false },
};

static void run_test(const struct test *test)
{
	alarm(PATIENCE_S);
	if (access(rig.driver, F_OK))
		load_modules();
	rig_reset(&rig);
	put(rig.dev, "buffer/length", "%u", DEEP_SCANS);
	put(rig.dev, "buffer/watermark", "1");

	test->run();

	rig_reset(&rig);
	rig_require_stopped(&rig);
	put(rig.dev, "buffer/watermark", "1");
	rig_require_capture(&rig);
	rig_require_no_violations(&rig);
	exit(EXIT_SUCCESS);
}

static void run_with_readers(const struct test *test)
{
	size_t kinds = test->each_reader ? ARRAY_SIZE(reader_names) : 1;

	for (reader_kind = 0; reader_kind < kinds; reader_kind++) {
		pid_t pid = spawn();

		if (!pid)
			run_test(test);
		report(pid, "%s: %s%s%s", rig.label, test->name, test->each_reader ? " " : "",
		       test->each_reader ? reader_names[reader_kind] : "");
	}
}

int main(int argc, char **argv)
{
	require(argc > 2, "usage: readers LABEL unbind|modules|others|libiio|shared|reads...");
	rig_find(&rig, argv[1]);
	idle_gpios = unbound_gpios();

	for (int i = 2; i < argc; i++) {
		bool known = false;

		for (size_t j = 0; j < ARRAY_SIZE(tests); j++) {
			if (strcmp(tests[j].group, argv[i]))
				continue;
			known = true;
			run_with_readers(&tests[j]);
		}
		require(known, "no tests are called %s", argv[i]);
	}
	return EXIT_SUCCESS;
}
