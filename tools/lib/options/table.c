// SPDX-License-Identifier: GPL-2.0
/* Every option and its default. The help lists them in this order. */

#include <limits.h>

#include "options/options.h"

#define LINES_MAX	100000000
#define FIELD(name)	offsetof(struct options, name)

const struct option_spec option_table[] = {
	{ "scanner", 0, FOR_ALL, option_text, FIELD(scanner), "NAME",
	  "take the other options from this section of wmafe.conf", 0, 0 },
	{ "uri", 'u', FOR_ALL, option_text, FIELD(uri), "URI",
	  "the board's iiod, as ip:HOST (this machine)", 0, 0 },
	{ "device", 'd', FOR_ALL, option_text, FIELD(device), "NAME",
	  "a chip's name, label or iio:deviceN (the only one)", 0, 0 },
	{ "line-length", 0, FOR_ALL, option_number, FIELD(line_length), "N",
	  "pixels in a line, dummy pixels included", 1, LINE_LENGTH_MAX },
	{ "channel", 0, FOR_ALL, option_colour, FIELD(channels), "COLOUR",
	  "capture only red, green or blue", 0, 0 },
	{ "rate", 0, FOR_ALL, option_number, FIELD(rate_hz), "HZ",
	  "pixels a second", 1, INT_MAX },
	{ "skip", 0, FOR_ALL, option_number, FIELD(skip_lines), "N",
	  "lines to drop at the start of a capture (0)", 0, LINES_MAX },
	{ "lamp", 0, FOR_ALL, option_text, FIELD(lamp), "LED",
	  "switch this LED: a name in /sys/class/leds, or a path", 0, 0 },
	{ "warm-up", 0, FOR_ALL, option_number, FIELD(warm_up_ms), "MS",
	  "the wait after switching it (100)", 0, 600000 },
	{ "calibration", 'c', FOR_CALIBRATE | FOR_SCAN, option_text, FIELD(calibration), "FILE",
	  "the calibration file (wmafe.cal)", 0, 0 },
	{ "active", 0, FOR_CALIBRATE, option_span, FIELD(active), "FIRST:COUNT",
	  "the pixels that see the page (those that are lit)", 0, 0 },
	{ "shielded", 0, FOR_CALIBRATE, option_span, FIELD(shielded), "FIRST:COUNT",
	  "take black from these pixels, with the lamp left on", 0, 0 },
	{ "strip-lines", 0, FOR_CALIBRATE, option_number, FIELD(strip_lines), "N",
	  "lines that see the white strip (16)", 1, FRAME_LINES_MAX },
	{ "black", 0, FOR_CALIBRATE, option_number, FIELD(black_percent), "PERCENT",
	  "black's target, of full scale (3)", 1, 50 },
	{ "white", 0, FOR_CALIBRATE, option_number, FIELD(white_percent), "PERCENT",
	  "white's target (90)", 10, 95 },
	{ "row-gap", 0, FOR_CALIBRATE | FOR_SCAN, option_decimal, FIELD(row_gap), "X",
	  "lines by which green trails red, and blue green", -ROW_GAP_MAX, ROW_GAP_MAX },
	{ "stagger", 0, FOR_CALIBRATE, option_number, FIELD(stagger), "N",
	  "lines by which odd pixels trail even ones", -ROW_GAP_MAX, ROW_GAP_MAX },
	{ "segments", 0, FOR_CALIBRATE, option_number, FIELD(segments), "N",
	  "equal parts of the line that are read out in turn (1)", 1, SEGMENTS_MAX },
	{ "mirror", 0, FOR_CALIBRATE, option_flag, FIELD(mirror), NULL,
	  "the line runs from right to left", 0, 0 },
	{ "lines", 'n', FOR_SCAN, option_number, FIELD(lines), "N",
	  "the image's height (required)", 1, LINES_MAX },
	{ "output", 'o', FOR_SCAN, option_text, FIELD(output), "FILE",
	  "the image (standard output)", 0, 0 },
	{ "format", 'f', FOR_SCAN, option_text, FIELD(format), "FORMAT",
	  "png, tiff or pnm (by the file's name)", 0, 0 },
	{ "depth", 0, FOR_SCAN, option_number, FIELD(depth), "BITS",
	  "8 or 16 bits a sample (8)", 1, INT_MAX },
	{ "grey", 0, FOR_SCAN, option_flag, FIELD(grey), NULL,
	  "mix the colours to their luminance", 0, 0 },
	{ "linear", 0, FOR_SCAN, option_flag, FIELD(linear), NULL,
	  "values proportional to light, instead of sRGB", 0, 0 },
	{ "crop", 0, FOR_SCAN, option_span, FIELD(crop), "FIRST:COUNT",
	  "keep only these pixels of the line (the active ones)", 0, 0 },
	{ "dpi", 0, FOR_ALL, option_number, FIELD(dpi), "N",
	  "the resolution to record in a PNG or TIFF", 1, 100000 },
	{ "slack", 0, FOR_SCAN, option_number, FIELD(slack_ms), "MS",
	  "how long the output may stall (the driver's choice)", 1, 600000 },
	{ "motion", 0, FOR_ALL, option_motion, FIELD(motion), "KIND",
	  "what moves the page: flatbed, feeder or programs (none)", 0, 0 },
	{ "strip-at", 0, FOR_ALL, option_number, FIELD(strip_at), "N",
	  "lines from a flatbed's home to its white strip (0)", 0, LINES_MAX },
	{ "pick", 0, FOR_SCAN, option_number, FIELD(pick_mm), "MM",
	  "how far a feeder turns to find a sheet (100)", 0, 1000 },
	{ "home-program", 0, FOR_ALL, option_text, FIELD(home_program), "COMMAND",
	  "brings the white strip under the sensor", 0, 0 },
	{ "start-program", 0, FOR_SCAN, option_text, FIELD(start_program), "COMMAND",
	  "sets the page moving", 0, 0 },
	{ "stop-program", 0, FOR_SCAN, option_text, FIELD(stop_program), "COMMAND",
	  "stops it, however the scan has ended", 0, 0 },
	{ "calibration-age", 0, FOR_SCAN, option_number, FIELD(calibration_age_s), "SECONDS",
	  "how long a --scanner keeps its own calibration (86400)", 0, INT_MAX },
	{ "lamp-idle", 0, FOR_SCAN, option_number, FIELD(lamp_idle_s), "SECONDS",
	  "how long SANE leaves the lamp on after a scan (300)", 0, 86400 },
	{ "quiet", 'q', FOR_CALIBRATE | FOR_SCAN, option_flag, FIELD(quiet), NULL,
	  "print only warnings and errors", 0, 0 },
	{ "lines", 'n', FOR_CHECK, option_number, FIELD(lines), "N",
	  "lines to look at (16)", 2, FRAME_LINES_MAX },
	{ "output", 'o', FOR_CHECK, option_text, FIELD(output), "FILE",
	  "plot the first line to this PNG", 0, 0 },
	{ }
};

_Static_assert(COUNT_OF(option_table) <= OPTIONS_MAX, "raise OPTIONS_MAX");

void options_init(struct options *options)
{
	*options = (struct options) {
		.calibration = "wmafe.cal",
		.strip_lines = 16,
		.warm_up_ms = 100,
		.black_percent = 3,
		.white_percent = 90,
		.depth = 8,
		.pick_mm = 100,
		.calibration_age_s = 86400,
		.lamp_idle_s = 300,
	};
}
