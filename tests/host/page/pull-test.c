// SPDX-License-Identifier: GPL-2.0
/* A page through its threads, from a device that gives a line only when the test allows one. */

#include <poll.h>
#include <semaphore.h>
#include <string.h>

#include "page/page.h"
#include "rig.h"

#define WIDTH	100
#define PLENTY	1000000

static struct {
	struct rig rig;
	struct afe afe;
	struct page *page;
	sem_t allowed, stopped;
	atomic_bool interrupted;
	unsigned int lines, fail_line, finish_line, stops;
	bool jammed, hook_cancelled;
	uint8_t line[(RIG_FIRST + WIDTH) * COLOURS * 2];
} bench;

int __wrap_capture_start(struct afe *afe, const struct capture *capture)
{
	(void)afe;
	(void)capture;

	return 0;
}

int __wrap_watch_verify(struct afe *afe)
{
	(void)afe;

	return 0;
}

const uint8_t *__wrap_afe_next_line(struct afe *afe)
{
	(void)afe;
	sem_wait(&bench.allowed);
	if (bench.interrupted || bench.lines == bench.fail_line) {
		errno = EIO;
		return NULL;
	}
	rig_line(&bench.rig, bench.lines++, bench.line);

	return bench.line;
}

void __wrap_afe_interrupt(struct afe *afe)
{
	(void)afe;
	bench.interrupted = true;
	sem_post(&bench.allowed);
}

void __wrap_afe_stop(struct afe *afe)
{
	(void)afe;
	bench.stops++;
}

static int on_line(void *user, struct job *job, unsigned int lines)
{
	(void)job;
	if (lines == bench.finish_line)
		page_finish_at(user, lines + 5);

	return 0;
}

static int on_stop(void *user, struct job *job)
{
	(void)user;
	bench.hook_cancelled = job->callbacks.cancelled(job->user);
	sem_post(&bench.stopped);

	return bench.jammed ? fail(job, STATUS_JAMMED, "the carriage is stuck") : 0;
}

static void open_page(unsigned int skip, unsigned int lines, unsigned int allowed)
{
	memset(&bench, 0, sizeof(bench));
	rig_init(&bench.rig, WIDTH, lines);
	bench.rig.calibration.row_gap = 1;
	bench.rig.request.skip_lines = skip;
	bench.rig.request.spool_mib = 1;
	bench.afe = (struct afe) { .job = &bench.rig.job, .bits = 16, .sample_bytes = 2 };
	bench.fail_line = PLENTY;
	sem_init(&bench.allowed, 0, allowed);
	sem_init(&bench.stopped, 0, 0);
	bench.page = page_open(&bench.afe, &bench.rig.calibration, &bench.rig.request);
	bench.rig.size = *page_size(bench.page);
	bench.rig.page = calloc(lines ?: 100, bench.rig.size.row_bytes);
}

static void start(void)
{
	struct page_hooks hooks = { .captured = on_line, .stopped = on_stop, .user = bench.page };

	page_start(bench.page, &hooks);
}

static void close_page(void)
{
	page_close(bench.page);
	rig_free(&bench.rig);
}

/* Reads rows into the rig's page, until something else comes. */
static enum page_result read_rows(bool wait)
{
	size_t bytes = bench.rig.size.row_bytes;
	enum page_result result;
	void *row;

	while ((result = page_read(bench.page, wait, &row)) == PAGE_ROW)
		memcpy(bench.rig.page + bench.rig.rows++ * bytes, row, bytes);

	return result;
}

static bool is_readable(int wait_ms)
{
	return poll(&(struct pollfd) { .fd = page_fd(bench.page), .events = POLLIN }, 1, wait_ms);
}

static bool failed_as(enum status_kind kind, const char *words)
{
	const struct status *status = &bench.rig.job.status;

	return read_rows(true) == PAGE_FAILED && status->kind == kind &&
	       strstr(status->message, words);
}

static void test_whole_pages(void)
{
	open_page(3, 2000, PLENTY);
	start();
	sem_wait(&bench.stopped);
	check("the capture runs to its end though nobody reads",
	      bench.lines == 2005 && bench.rig.size.capture_lines == 2005 && bench.stops == 1);
	check("and every row is there afterwards",
	      read_rows(true) == PAGE_END && bench.rig.rows == 2000 &&
	      rig_error(&bench.rig, 0, 3, 0) < 0.0001);
	check("the end repeats, and is readable", read_rows(false) == PAGE_END && is_readable(0));
	close_page();

	open_page(0, 0, PLENTY);
	bench.finish_line = 20;
	start();
	check("a hook can end a page of unknown length",
	      read_rows(true) == PAGE_END && bench.lines == 25 && bench.rig.rows == 23 &&
	      !bench.hook_cancelled);
	close_page();
}

static void test_waiting(void)
{
	open_page(0, 50, 0);
	start();
	check("with no line a read need not wait",
	      read_rows(false) == PAGE_AGAIN && !is_readable(0));
	for (int i = 0; i < 3; i++)
		sem_post(&bench.allowed);
	while (!bench.rig.rows && is_readable(-1))
		read_rows(false);
	check("lines make the page readable", bench.rig.rows == 1 && !bench.stops);

	page_cancel(bench.page);
	check("so does cancelling", is_readable(0));
	check("which stops a device that is silent",
	      failed_as(STATUS_CANCELLED, "") && bench.stops == 1 && bench.hook_cancelled);
	close_page();

	open_page(0, 50, 0);
	start();
	close_page();
	check("as does closing", bench.stops == 1);
}

static void test_failures(void)
{
	open_page(0, 50, PLENTY);
	bench.fail_line = 30;
	start();
	check("a failed capture gives its good rows, and then its cause",
	      failed_as(STATUS_IO, "at line 30") && bench.rig.rows == 28);
	close_page();

	open_page(0, 50, PLENTY);
	bench.jammed = true;
	start();
	check("a page that fails at its very end never gives its last row",
	      failed_as(STATUS_JAMMED, "stuck") && bench.rig.rows == 49);
	close_page();

	open_page(0, 50, 0);
	check("a page that was not started does not hang", failed_as(STATUS_INVALID, "started"));
	close_page();
}

void test_pull(void)
{
	test_whole_pages();
	test_waiting();
	test_failures();
}
