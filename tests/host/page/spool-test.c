// SPDX-License-Identifier: GPL-2.0
/* The spool under ThreadSanitizer, with a disk that can stall or fill. TMPDIR must be empty. */

#include <glob.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "base/thread.h"
#include "page/spool.h"
#include "tap.h"

#define SMALL	40
#define LARGE	(1 << 20)
#define LINES	20000

static pthread_mutex_t disk = PTHREAD_MUTEX_INITIALIZER;
static atomic_int file, disk_error;
static struct job job;

/* It writes less than it is asked to, as a real one may. */
ssize_t __wrap_pwrite64(int fd, const void *bytes, size_t size, off_t offset)
{
	const struct iovec part = { (void *)bytes, size - size / 3 };

	file = fd;
	pthread_mutex_lock(&disk);
	pthread_mutex_unlock(&disk);
	errno = disk_error;

	return disk_error ? -1 : pwritev(fd, &part, 1, offset);
}

/* Returns how many went in. */
static unsigned int put(struct spool *spool, unsigned int first, unsigned int count)
{
	static unsigned int line[LARGE / sizeof(int)];

	for (unsigned int n = 0; n < count; n++) {
		for (size_t i = 0; i < SMALL / sizeof(int); i++)
			line[i] = first + n + i;
		if (spool_put(&job, spool, line))
			return n;
	}

	return count;
}

/* Returns how many came in order, before the end. */
static unsigned int take(struct spool *spool, unsigned int count, bool dawdle)
{
	struct pollfd event = { .fd = spool_fd(spool), .events = POLLIN };
	struct job own = { };
	unsigned int n = 0;

	while (n < count) {
		void *line;
		enum spool_result result = spool_peek(&own, spool, &line);

		if (result == SPOOL_EMPTY && poll(&event, 1, -1))
			continue;
		if (result != SPOOL_LINE)
			break;
		if (dawdle && !between(0, 500))
			usleep(between(0, 2000));
		for (size_t i = 0; i < SMALL / sizeof(int); i++) {
			if (((unsigned int *)line)[i] != n + i)
				return n;
		}
		spool_drop(spool);
		n++;
	}

	return n;
}

static void *write_in_bursts(void *spool)
{
	for (unsigned int n = 0; n < LINES; n += 200) {
		put(spool, n, 200);
		usleep(n % 1400);
	}
	spool_end(spool);

	return NULL;
}

static void test_threads(void)
{
	struct spool *spool = spool_create(&job, SMALL, 30 * SMALL);
	pthread_t writer;

	thread_start(&job, &writer, write_in_bursts, spool);
	check("lines keep their order as a reader falls behind and catches up",
	      take(spool, LINES + 1, true) == LINES && file);
	pthread_join(writer, NULL);
	spool_destroy(spool);
}

static void test_disk(void)
{
	struct spool *spool = spool_create(&job, SMALL, 100 * SMALL);

	file = 0;
	check("a reader that is not far behind needs no file",
	      put(spool, 0, 50) == 50 && take(spool, 50, false) == 50 && !file);

	pthread_mutex_lock(&disk);
	check("a stalled disk holds up no writer while there is memory",
	      put(spool, 0, 100) == 100 && !spool_slow_folder(spool));
	pthread_mutex_unlock(&disk);
	spool_destroy(spool);

	spool = spool_create(&job, SMALL, 100 * SMALL);
	disk_error = ENOSPC;
	check("a full disk fails the writer only once the memory is full",
	      put(spool, 0, 999) == 100);
	check("and is named", strstr(job.status.message, getenv("TMPDIR")) &&
	      strstr(job.status.message, "No space left") && strstr(job.status.advice, "TMPDIR"));
	check("and the lines before are whole", take(spool, 100, false) == 100);
	disk_error = 0;
	spool_destroy(spool);
}

static void test_space(void)
{
	struct spool *spool = spool_create(&job, LARGE, 0);
	struct stat before, after;
	char pattern[4096];
	glob_t found;

	put(spool, 0, 16);
	fstat(file, &before);
	snprintf(pattern, sizeof(pattern), "%s/*", getenv("TMPDIR"));
	check("the file has no name to leave behind",
	      glob(pattern, 0, NULL, &found) == GLOB_NOMATCH);
	take(spool, 11, false);
	fstat(file, &after);
	check("and gives back the space of what has been read", after.st_blocks < before.st_blocks);
	spool_destroy(spool);
}

int main(void)
{
	seed_numbers();
	test_threads();
	test_disk();
	test_space();

	return 0;
}
