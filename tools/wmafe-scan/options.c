// SPDX-License-Identifier: GPL-2.0
/* The command line. One table gives the parser and the help. */

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "frame.h"
#include "image.h"
#include "options.h"

#define FOR(command)	(1 << (command))
#define FOR_ALL		(FOR(CALIBRATE) | FOR(SCAN) | FOR(CHECK))
#define LINES_MAX	100000000
/* getopt_long() returns this plus the index in the table. */
#define LONG_OPTION	256

enum kind { TEXT, NUMBER, FLAG, SPAN, COLOUR, FORMAT, HELP };

struct option_spec {
	const char *name;
	char letter;
	unsigned int commands;
	enum kind kind;
	size_t field;
	const char *argument;
	const char *help;
	int min, max;
};

#define FIELD(name) offsetof(struct options, name)

static const struct option_spec specs[] = {
	{ "uri", 'u', FOR_ALL, TEXT, FIELD(uri), "URI",
	  "the board's iiod, as ip:HOST (this machine)", 0, 0 },
	{ "device", 'd', FOR_ALL, TEXT, FIELD(device), "NAME",
	  "a chip's name, label or iio:deviceN (the only one)", 0, 0 },
	{ "line-length", 0, FOR_ALL, NUMBER, FIELD(line_length), "N",
	  "pixels in a line, dummy pixels included", 1, LINE_LENGTH_MAX },
	{ "channel", 0, FOR_ALL, COLOUR, FIELD(channels), "COLOUR",
	  "capture only red, green or blue", 0, 0 },
	{ "rate", 0, FOR_ALL, NUMBER, FIELD(rate_hz), "HZ",
	  "pixels a second", 1, INT_MAX },
	{ "skip", 0, FOR_ALL, NUMBER, FIELD(skip_lines), "N",
	  "lines to drop at the start of a capture (0)", 0, LINES_MAX },
	{ "lamp", 0, FOR_ALL, TEXT, FIELD(lamp), "LED",
	  "switch this LED: a name in /sys/class/leds, or a path", 0, 0 },
	{ "warm-up", 0, FOR_ALL, NUMBER, FIELD(warm_up_ms), "MS",
	  "the wait after switching it (100)", 0, 600000 },
	{ "calibration", 'c', FOR(CALIBRATE) | FOR(SCAN), TEXT, FIELD(calibration), "FILE",
	  "the calibration file (wmafe.cal)", 0, 0 },
	{ "active", 0, FOR(CALIBRATE), SPAN, FIELD(active), "FIRST:COUNT",
	  "the pixels that see the page (those that are lit)", 0, 0 },
	{ "shielded", 0, FOR(CALIBRATE), SPAN, FIELD(shielded), "FIRST:COUNT",
	  "take black from these pixels, with the lamp left on", 0, 0 },
	{ "strip-lines", 0, FOR(CALIBRATE), NUMBER, FIELD(strip_lines), "N",
	  "lines that see the white strip (16)", 1, FRAME_LINES_MAX },
	{ "black", 0, FOR(CALIBRATE), NUMBER, FIELD(black_percent), "PERCENT",
	  "black's target, of full scale (3)", 1, 50 },
	{ "white", 0, FOR(CALIBRATE), NUMBER, FIELD(white_percent), "PERCENT",
	  "white's target (90)", 10, 95 },
	{ "row-gap", 0, FOR(CALIBRATE) | FOR(SCAN), NUMBER, FIELD(row_gap), "N",
	  "lines by which green trails red, and blue green", -ROW_GAP_MAX, ROW_GAP_MAX },
	{ "lines", 'n', FOR(SCAN), NUMBER, FIELD(lines), "N",
	  "the image's height (required)", 1, LINES_MAX },
	{ "output", 'o', FOR(SCAN), TEXT, FIELD(output), "FILE",
	  "the image (standard output)", 0, 0 },
	{ "format", 'f', FOR(SCAN), FORMAT, FIELD(format), "FORMAT",
	  "png, tiff or pnm (by the file's name)", 0, 0 },
	{ "depth", 0, FOR(SCAN), NUMBER, FIELD(depth), "BITS",
	  "8 or 16 bits a sample (8)", 1, INT_MAX },
	{ "grey", 0, FOR(SCAN), FLAG, FIELD(grey), NULL,
	  "mix the colours to their luminance", 0, 0 },
	{ "linear", 0, FOR(SCAN), FLAG, FIELD(linear), NULL,
	  "values proportional to light, instead of sRGB", 0, 0 },
	{ "crop", 0, FOR(SCAN), SPAN, FIELD(active), "FIRST:COUNT",
	  "keep only these pixels of the line (the active ones)", 0, 0 },
	{ "dpi", 0, FOR(SCAN), NUMBER, FIELD(dpi), "N",
	  "the resolution to record in a PNG or TIFF", 1, 100000 },
	{ "slack", 0, FOR(SCAN), NUMBER, FIELD(slack_ms), "MS",
	  "how long the output may stall (the driver's choice)", 1, 600000 },
	{ "quiet", 'q', FOR(CALIBRATE) | FOR(SCAN), FLAG, FIELD(quiet), NULL,
	  "print only warnings and errors", 0, 0 },
	{ "lines", 'n', FOR(CHECK), NUMBER, FIELD(lines), "N",
	  "lines to look at (16)", 2, FRAME_LINES_MAX },
	{ "output", 'o', FOR(CHECK), TEXT, FIELD(output), "FILE",
	  "plot the first line to this PNG", 0, 0 },
	{ "help", 'h', FOR_ALL, HELP, 0, NULL, "show this", 0, 0 },
};

static const char *const command_names[] = { "calibrate", "scan", "check" };
static const char *const command_help[] = {
	"find gains, offsets and shading, and write them to a file",
	"scan a page with that calibration",
	"show each channel's level and noise, and look for wiring faults",
};

static void print_help(void)
{
	puts("Usage: wmafe-scan COMMAND [OPTION]...\n"
	     "Calibrates and scans with a Wolfson scanner front end.\n");
	for (size_t i = 0; i < COUNT_OF(command_names); i++)
		printf("  %-10s %s\n", command_names[i], command_help[i]);
	puts("\nFor example:\n"
	     "  wmafe-scan check --line-length 5400 -o line.png\n"
	     "  wmafe-scan calibrate --line-length 5400 --lamp scanner::lamp\n"
	     "  wmafe-scan scan --lines 7016 -o page.png\n\n"
	     "'wmafe-scan COMMAND --help' lists the options.");
}

static void print_command_help(enum command command)
{
	printf("Usage: wmafe-scan %s [OPTION]...\nTo %s.\nDefaults are in brackets.\n\n",
	       command_names[command], command_help[command]);

	for (const struct option_spec *spec = specs; spec < specs + COUNT_OF(specs); spec++) {
		char letter[4] = { spec->letter ? '-' : 0, spec->letter, ',' }, name[32];

		if (!(spec->commands & FOR(command)))
			continue;

		snprintf(name, sizeof(name), "--%s %s", spec->name, spec->argument ?: "");
		printf(" %3s %-22s %s\n", letter, name, spec->help);
	}
}

static bool parse_span(const char *text, struct span *span)
{
	const char *colon = strchr(text, ':');
	long first, count;
	char head[16];

	if (!colon || colon - text >= (int)sizeof(head))
		return false;

	snprintf(head, colon - text + 1, "%s", text);
	if (!parse_integer(head, 0, LINE_LENGTH_MAX, &first) ||
	    !parse_integer(colon + 1, 1, LINE_LENGTH_MAX, &count))
		return false;

	*span = (struct span) { first, count };

	return true;
}

static int store(struct options *options, const struct option_spec *spec, const char *text)
{
	void *field = (char *)options + spec->field;
	long number;

	switch (spec->kind) {
	case TEXT:
		*(const char **)field = text;
		return *text ? 0 : fail("--%s is empty", spec->name);
	case NUMBER:
		if (!parse_integer(text, spec->min, spec->max, &number))
			return fail("--%s takes a whole number from %d to %d, not '%s'", spec->name,
				    spec->min, spec->max, text);
		*(int *)field = number;
		options->has_row_gap |= field == &options->row_gap;
		return 0;
	case FLAG:
		*(bool *)field = true;
		return 0;
	case SPAN:
		if (!parse_span(text, field))
			return fail("--%s takes a first pixel and a count, as 40:5100, not '%s'",
				    spec->name, text);
		return 0;
	case COLOUR:
		number = find_name(colour_names, COLOURS, text);
		options->channels = (struct channels) { number, 1 };
		return number < 0 ? fail("--channel is red, green or blue, not '%s'", text) : 0;
	case FORMAT:
		options->format = image_format_named(text);
		if (options->format < 0)
			return fail("--format is png, tiff or pnm, not '%s'", text);
		return 0;
	default:
		print_command_help(options->command);
		return 1;
	}
}

static const struct option_spec *find_spec(enum command command, int key)
{
	if (key >= LONG_OPTION)
		return &specs[key - LONG_OPTION];

	for (size_t i = 0; i < COUNT_OF(specs); i++) {
		if (specs[i].letter == key && specs[i].commands & FOR(command))
			return &specs[i];
	}

	return NULL;
}

static int parse_options(struct options *options, int argc, char **argv)
{
	struct option longs[COUNT_OF(specs) + 1] = { }, *next_long = longs;
	char letters[2 * COUNT_OF(specs) + 1] = "", *next_letter = letters;
	int key;

	for (size_t i = 0; i < COUNT_OF(specs); i++) {
		bool takes_value = specs[i].argument;

		if (!(specs[i].commands & FOR(options->command)))
			continue;

		*next_long++ = (struct option) {
			.name = specs[i].name, .has_arg = takes_value, .val = LONG_OPTION + i,
		};
		if (specs[i].letter)
			*next_letter++ = specs[i].letter;
		if (specs[i].letter && takes_value)
			*next_letter++ = ':';
	}

	while ((key = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
		const struct option_spec *spec = find_spec(options->command, key);
		int ret;

		if (!spec)
			return fail("see 'wmafe-scan %s --help'", command_names[options->command]);

		ret = store(options, spec, optarg);
		if (ret)
			return ret;
	}

	/* The first operand is the command. */
	return optind + 1 < argc ? fail("unexpected argument '%s'", argv[optind + 1]) : 0;
}

static int finish_scan(struct options *options)
{
	const char *dot;

	if (!options->lines)
		return fail("scan needs --lines, the height of the image");
	if (options->depth != 8 && options->depth != 16)
		return fail("--depth is 8 or 16, not %d", options->depth);

	options->output = options->output ?: "-";
	if (options->format >= 0)
		return 0;

	dot = strrchr(options->output, '.');
	if (dot)
		options->format = image_format_named(dot + 1);
	else if (!strcmp(options->output, "-"))
		options->format = IMAGE_PNM;
	if (options->format < 0)
		return fail("'%s' does not end in .png, .tiff or .pnm: give --format",
			    options->output);

	return 0;
}

static int finish(struct options *options)
{
	if (!strcmp(options->calibration, "-"))
		return fail("--calibration must be a file");

	switch (options->command) {
	case CALIBRATE:
		if (options->white_percent < options->black_percent + 5)
			return fail("--white must be at least 5 above --black");
		return 0;
	case SCAN:
		return finish_scan(options);
	default:
		options->lines = options->lines ?: 16;
		if (options->output && !strcmp(options->output, "-"))
			return fail("the plot must go to a file: the report is on standard output");
		return 0;
	}
}

/* As with libiio's own tools, -u and -d may come first. */
static const char *find_command(int argc, char **argv)
{
	int i = 1;

	while (i < argc && *argv[i] == '-') {
		static const char *const valued[] = { "-u", "-d", "--uri", "--device" };

		i += find_name(valued, COUNT_OF(valued), argv[i]) < 0 ? 1 : 2;
	}

	return i < argc ? argv[i] : NULL;
}

int options_parse(struct options *options, int argc, char **argv)
{
	const char *name = find_command(argc, argv);
	int command;

	if (!name && argc > 1 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"))) {
		print_help();
		return 1;
	}
	if (!name)
		return fail("give a command: calibrate, scan or check. See 'wmafe-scan --help'");

	command = find_name(command_names, COUNT_OF(command_names), name);
	if (command < 0)
		return fail("unknown command '%s': use calibrate, scan or check", name);

	*options = (struct options) {
		.command = command,
		.calibration = "wmafe.cal",
		.format = -1,
		.strip_lines = 16,
		.warm_up_ms = 100,
		.black_percent = 3,
		.white_percent = 90,
		.depth = 8,
	};

	return parse_options(options, argc, argv) ?: finish(options);
}
