// SPDX-License-Identifier: GPL-2.0
/* Messages, waiting, and numbers in text. */

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "util.h"

#define DECIMAL_DIGITS_MAX 30

const char *const colour_names[COLOURS] = { "red", "green", "blue" };
volatile sig_atomic_t stop_signal;

void warn(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	fputs("wmafe-scan: ", stderr);
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
	va_end(arguments);
}

int check_stop(void)
{
	return stop_signal ? fail("interrupted") : 0;
}

int sleep_ms(unsigned int ms)
{
	if (!stop_signal)
		poll(NULL, 0, ms);

	return check_stop();
}

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		warn("out of memory");

	return memory;
}

/* The index of @name, or -1. */
int find_name(const char *const names[], size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++) {
		if (!strcmp(names[i], name))
			return i;
	}

	return -1;
}

bool parse_integer(const char *text, long min, long max, long *value)
{
	char *end;

	if (!isdigit((unsigned char)text[*text == '-']))
		return false;

	errno = 0;
	*value = strtol(text, &end, 10);

	return !*end && !errno && *value >= min && *value <= max;
}

/* strtod() would follow the locale, and would take "nan" and hexadecimal. */
bool parse_decimal(const char *text, double *value)
{
	double digits = 0, divisor = *text == '-' ? -1 : 1;
	unsigned int count = 0;
	bool fraction = false;

	for (text += *text == '-'; *text; text++) {
		if (*text == '.' && !fraction) {
			fraction = true;
			continue;
		}
		if (!isdigit((unsigned char)*text) || ++count > DECIMAL_DIGITS_MAX)
			return false;

		digits = digits * 10 + (*text - '0');
		if (fraction)
			divisor *= 10;
	}
	*value = digits / divisor;

	return count;
}
