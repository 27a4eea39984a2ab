// SPDX-License-Identifier: GPL-2.0
/* Starts a thread with every signal blocked. */

#include <signal.h>

#include "base/thread.h"

int thread_start(struct job *job, pthread_t *thread, void *(*run)(void *), void *argument)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(thread, NULL, run, argument);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	errno = error;

	return error ? fail(job, STATUS_NO_MEMORY, "cannot start a thread: %m") : 0;
}
