/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Unless its comment says otherwise, a function that fails has printed the
 * cause, and returns -1 or NULL.
 */
#ifndef UTIL_H
#define UTIL_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COLOURS		3
#define LINE_LENGTH_MAX	65535
#define ROW_GAP_MAX	1024

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

/* A run of pixels in a line. */
struct span {
	unsigned int first;
	unsigned int count;
};

/* The colours that are captured: all three, or one. */
struct channels {
	unsigned int first;
	unsigned int count;
};

extern const char *const colour_names[COLOURS];
/* The signal that asked the program to stop, or 0. */
extern volatile sig_atomic_t stop_signal;

PRINTF_LIKE(1, 2) void warn(const char *format, ...);
#define fail(...) (warn(__VA_ARGS__), -1)
/* Fails, with a second line that says what to do about it. */
#define refuse(advice, ...) (warn(__VA_ARGS__), fail("%s", advice))

int check_stop(void);
int sleep_ms(unsigned int ms);
int64_t now_ms(void);
void *allocate(size_t count, size_t size);

/* These print nothing. */
int find_name(const char *const names[], size_t count, const char *name);
bool parse_integer(const char *text, long min, long max, long *value);
bool parse_decimal(const char *text, double *value);

static inline bool span_holds(struct span outer, struct span inner)
{
	return inner.first >= outer.first && inner.first + inner.count <= outer.first + outer.count;
}

#endif
