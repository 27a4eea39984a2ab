// SPDX-License-Identifier: GPL-2.0
/*
 * A small scanner that takes the place of the library's afe.c, to run the rest
 * of the tool on the host. Unlike the emulator it can be flawless, or break the
 * one law as a real chip does. MODEL_* variables shape it. At exit it writes its
 * state to "model.state". Its lamp is the file "lamp/brightness".
 */

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/afe.h"
#include "device/libiio.h"

#define LINE_LENGTH	80
#define FIRST_ACTIVE	12
#define WIDTH		64
#define HEIGHT		48
#define STRIP_LINES	16
#define FULL_SCALE_MV	2000.0
#define DAC_MV		260.0

static struct {
	struct afe afe;
	int gain_codes;
	int pga[COLOURS], dac[COLOURS];
	double rate_hz;
	uint8_t page[HEIGHT][WIDTH][COLOURS];
	struct capture capture;
	unsigned int captures, line;
	uint8_t bytes[LINE_LENGTH * COLOURS * 2];
} model;

/* Read once, for speed. */
static struct {
	double light, dark_mv, noise_mv, flaws, row_gap, dust_lines, dead_pixel, hot_pixel;
	double zero_error_mv, gain_error, drift, fail_line, fail_errno, lamp;
} scene;

static double parameter(const char *name, double fallback)
{
	return getenv(name) ? atof(getenv(name)) : fallback;
}

static double gain_at(int code)
{
	return 0.66 + 7.34 * code / (model.gain_codes - 1);
}

static double dac_mv(int code)
{
	return DAC_MV * (code - 127.5) / 127.5;
}

static double code_max(void)
{
	return (1 << model.afe.bits) - 1;
}

static double scale_mv(int colour)
{
	return FULL_SCALE_MV / code_max() / gain_at(model.pga[colour]);
}

/* The height of the output, before clipping. */
static double convert(int colour, double input_mv)
{
	double gain = gain_at(model.pga[colour]);

	gain *= 1 + scene.gain_error * (gain - gain_at(0));
	input_mv += dac_mv(model.dac[colour]);

	return (input_mv * gain + scene.zero_error_mv) / FULL_SCALE_MV;
}

static double dark_mv(int colour, int x)
{
	return scene.dark_mv + scene.flaws * (40 * (colour - 1) + 2 * sin(x * 1.7 + colour));
}

static double white_mv(int colour, int x)
{
	if (x < FIRST_ACTIVE - 1 || x >= FIRST_ACTIVE + WIDTH || x == scene.dead_pixel)
		return 0;

	return (x < FIRST_ACTIVE ? 5 : 10) * scene.light * (1 + scene.drift * model.captures) *
	       (1 - scene.flaws * (0.1 * colour + 0.003 * x + 0.08 * sin(x * 2.3 + colour)));
}

static double reflectance(int colour, int x)
{
	int lag = fabs(scene.row_gap) * (scene.row_gap < 0 ? 2 - colour : colour);
	int y = (int)model.line - STRIP_LINES - lag;
	double value;

	if (y < 0)
		return model.line < scene.dust_lines && x / 3 == 10 ? 0.5 : 1;
	if (x < FIRST_ACTIVE || x >= FIRST_ACTIVE + WIDTH)
		return 1;

	value = model.page[y % HEIGHT][x - FIRST_ACTIVE][colour] / 255.0;

	return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static unsigned int sample(int colour, int x)
{
	double noise = 2 * (drand48() + drand48() + drand48() - 1.5) * scene.noise_mv;
	double light = scene.lamp ? white_mv(colour, x) * reflectance(colour, x) : 0;
	double height = convert(colour, dark_mv(colour, x) + light + noise);

	return lround(fmax(0, fmin(x == scene.hot_pixel ? 1 : height, 1)) * code_max());
}

static void load_page(void)
{
	FILE *file = fopen("page.ppm", "r");

	if (!file || fseek(file, -(long)sizeof(model.page), SEEK_END) ||
	    !fread(model.page, sizeof(model.page), 1, file))
		abort();
	fclose(file);
}

struct afe *afe_open(struct job *job, const char *uri, const char *name)
{
	model.afe = (struct afe) {
		.job = job,
		.chip = name ?: "wm8214",
		.bits = parameter("MODEL_BITS", 16),
		.sample_bytes = 2,
		.remote = uri,
	};
	if (model.afe.bits == 8)
		model.afe.sample_bytes = 1;
	model.gain_codes = parameter("MODEL_GAIN_CODES", 512);
	model.rate_hz = 1000000;
	for (int colour = 0; colour < COLOURS; colour++) {
		model.pga[colour] = 3 + colour;
		model.dac[colour] = 170 + colour;
	}

	scene.light = parameter("MODEL_LIGHT", 100);
	scene.dark_mv = parameter("MODEL_DARK_MV", 30);
	scene.noise_mv = parameter("MODEL_NOISE_MV", 0.4);
	scene.flaws = parameter("MODEL_FLAWS", 1);
	scene.row_gap = parameter("MODEL_ROW_GAP", 0);
	scene.dust_lines = parameter("MODEL_DUST_LINES", 0);
	scene.dead_pixel = parameter("MODEL_DEAD_PIXEL", -1);
	scene.hot_pixel = parameter("MODEL_HOT_PIXEL", -1);
	scene.zero_error_mv = parameter("MODEL_ZERO_ERROR_MV", 0);
	scene.gain_error = parameter("MODEL_GAIN_ERROR", 0);
	scene.drift = parameter("MODEL_DRIFT", 0);
	scene.fail_line = parameter("MODEL_FAIL_LINE", -1);
	scene.fail_errno = parameter("MODEL_FAIL_ERRNO", EOVERFLOW);
	load_page();

	return &model.afe;
}

/* Black and white are the true ones, in percent, of the mean and the brightest pixel. */
void afe_close(struct afe *afe)
{
	FILE *file = fopen("model.state", "w");

	(void)afe;
	fprintf(file, "captures %u\nrate %.0f\n", model.captures, model.rate_hz);
	for (int colour = 0; colour < COLOURS; colour++) {
		double black = 0, white = 0;

		for (int x = FIRST_ACTIVE; x < FIRST_ACTIVE + WIDTH; x++) {
			black += convert(colour, dark_mv(colour, x)) / WIDTH;
			white = fmax(white,
				     convert(colour, dark_mv(colour, x) + white_mv(colour, x)));
		}
		fprintf(file, "%s pga %d dac %d black %f step %f white %f\n", colour_names[colour],
			model.pga[colour], model.dac[colour], 100 * black,
			100 * (convert(colour, DAC_MV / 127.5) - convert(colour, 0)), 100 * white);
	}
	fclose(file);
}

int afe_read(struct afe *afe, int owner, const char *name, char *text, size_t size)
{
	(void)afe;
	if (!strcmp(name, "sampling_frequency"))
		snprintf(text, size, "%.0f", model.rate_hz);
	else if (!strcmp(name, "sampling_frequency_available"))
		snprintf(text, size, "500000 1000000 2000000");
	else if (!strcmp(name, "hardwaregain"))
		snprintf(text, size, "%.9f", gain_at(model.pga[owner]));
	else if (!strcmp(name, "hardwaregain_available") && getenv("MODEL_LONG_LIST"))
		return -EFBIG;
	else if (!strcmp(name, "hardwaregain_available"))
		snprintf(text, size, "[0.660000000 %.9f 8.000000000]", gain_at(1) - gain_at(0));
	else if (!strcmp(name, "calibbias"))
		snprintf(text, size, "%d", model.dac[owner]);
	else if (!strcmp(name, "calibbias_available"))
		snprintf(text, size, "[0 1 255]");
	else if (owner < COLOURS && !strcmp(name, "scale"))
		snprintf(text, size, "%.9f", scale_mv(owner));
	else if (owner < COLOURS && !strcmp(name, "offset"))
		snprintf(text, size, "%.9f", dac_mv(model.dac[owner]) / -scale_mv(owner));
	else
		return -ENOENT;

	return 0;
}

bool afe_has(struct afe *afe, int owner, const char *name)
{
	char text[64];

	return afe_read(afe, owner, name, text, sizeof(text)) != -ENOENT;
}

static int take_code(int *code, double value, double max, double slack)
{
	if (value < -slack || value > max + slack)
		return -EINVAL;

	*code = lround(fmax(0, fmin(value, max)));

	return 0;
}

int afe_write(struct afe *afe, int owner, const char *name, const char *text)
{
	double value = atof(text);

	(void)afe;
	if (!strcmp(name, "hardwaregain"))
		return take_code(&model.pga[owner],
				 (value - gain_at(0)) / (gain_at(1) - gain_at(0)),
				 model.gain_codes - 1, 0.0001);
	if (!strcmp(name, "calibbias"))
		return strchr(text, '.') ? -EINVAL : take_code(&model.dac[owner], value, 255, 0);
	if (!strcmp(name, "offset"))
		return take_code(&model.dac[owner], 127.5 * (1 - value * scale_mv(owner) / DAC_MV),
				 255, 0.5);
	if (strcmp(name, "sampling_frequency") || value < 500000 || value > 2000000)
		return -EINVAL;

	model.rate_hz = value;

	return 0;
}

int afe_start(struct afe *afe, const struct capture *capture, double rate_hz)
{
	FILE *file = fopen("lamp/brightness", "r");

	(void)afe;
	(void)rate_hz;
	if (!file || capture->line_length != LINE_LENGTH)
		abort();

	scene.lamp = fgetc(file) != '0';
	fclose(file);
	model.capture = *capture;
	model.captures++;
	model.line = 0;

	return 0;
}

const uint8_t *afe_next_line(struct afe *afe)
{
	const struct channels *channels = &model.capture.channels;
	uint8_t *byte = model.bytes;

	if (model.line == model.capture.lines)
		abort();
	if (model.line == scene.fail_line) {
		errno = scene.fail_errno;
		return NULL;
	}

	for (int x = 0; x < LINE_LENGTH; x++) {
		for (unsigned int c = 0; c < channels->count; c++) {
			/* A 10-bit chip has its out-of-range flag in bit 0. */
			unsigned int level = sample(channels->first + c, x) << (16 - afe->bits) |
					     (afe->bits == 10 && x % 2);

			*byte++ = level >> 8;
			if (afe->sample_bytes == 2)
				*byte++ = level;
		}
	}
	model.line++;

	return model.bytes;
}

/* There is no motor to look for. */
struct iio_context *afe_context(struct afe *afe)
{
	(void)afe;
	abort();
}

/* A line never keeps its reader waiting. */
void afe_interrupt(struct afe *afe)
{
	(void)afe;
}

void afe_stop(struct afe *afe)
{
	(void)afe;
}
