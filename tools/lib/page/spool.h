/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A queue of lines of one size, from one writer to one reader, who may be the
 * same thread. What does not fit its memory waits in a temporary file.
 */
#ifndef PAGE_SPOOL_H
#define PAGE_SPOOL_H

#include "base/status.h"

enum spool_result { SPOOL_FAILED = -1, SPOOL_END, SPOOL_LINE, SPOOL_EMPTY };

struct spool;

struct spool *spool_create(struct job *job, size_t line_bytes, size_t memory_bytes);
/* Takes NULL. Neither side may still be using it. */
void spool_destroy(struct spool *spool);

/* Waits only if the memory is full and the file is behind. */
int spool_put(struct job *job, struct spool *spool, const void *line);
/* If spool_put() has had to wait, the folder of the file. Otherwise NULL. */
const char *spool_slow_folder(const struct spool *spool);
void spool_end(struct spool *spool);

/* Never waits for the writer. The line is the reader's until spool_drop(), which must be prompt. */
enum spool_result spool_peek(struct job *job, struct spool *spool, void **line);
void spool_drop(struct spool *spool);
/* Readable unless spool_peek() has given SPOOL_EMPTY and nothing has happened since. */
int spool_fd(const struct spool *spool);
/* Makes it readable. A signal handler may call this. */
void spool_wake(struct spool *spool);

#endif
