/* SPDX-License-Identifier: GPL-2.0 */
/* The command line, and the commands. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "afe.h"

enum { EXIT_USAGE = 2, EXIT_BAD_DATA = 3 };

enum command { CALIBRATE, SCAN, CHECK };

/* What was not given and has no default is 0 or NULL. */
struct options {
	enum command command;
	const char *uri;
	const char *device;
	const char *calibration;
	const char *output;
	const char *lamp;
	struct channels channels;
	struct span active;
	struct span shielded;
	int format;
	int line_length;
	int rate_hz;
	int lines;
	int skip_lines;
	int strip_lines;
	int warm_up_ms;
	int slack_ms;
	int black_percent;
	int white_percent;
	int depth;
	int dpi;
	int row_gap;
	bool has_row_gap;
	bool grey;
	bool linear;
	bool quiet;
};

/* Returns 0 to go on, or 1 after printing help. */
int options_parse(struct options *options, int argc, char **argv);

/* The caller puts the settings back after a failure. */
int command_calibrate(struct afe *afe, const struct options *options);
int command_scan(struct afe *afe, const struct options *options);
/* Returns EXIT_BAD_DATA if it found a fault. */
int command_check(struct afe *afe, const struct options *options);

#endif
