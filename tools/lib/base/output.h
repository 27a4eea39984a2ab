/* SPDX-License-Identifier: GPL-2.0 */
/* A file that appears whole or not at all. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include "base/status.h"

#define OUTPUT_PRINTF_MAX 1023

struct output {
	struct job *job;
	const char *name;
	int fd;
	/* Both are NULL for standard output, a pipe or a device. */
	char *path;
	char *temporary;
	size_t buffered;
	uint8_t buffer[128 * 1024];
};

/* A @name of "-" is standard output. */
struct output *output_open(struct job *job, const char *name);
int output_write(struct output *output, const void *data, size_t size);
/* In the C locale. */
PRINTF_LIKE(2, 3) int output_printf(struct output *output, const char *format, ...);
/* Keeps the file only if @status is 0. Returns 0 if it was kept. */
int output_close(struct output *output, int status);

#endif
