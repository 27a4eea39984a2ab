// SPDX-License-Identifier: GPL-2.0
/* Reads and writes the calibration file. Every release must read version 1. */

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "calibration/calfile.h"

#define MAGIC		"wmafe-calibration"
#define VERSION		1
#define LINE_BYTES	256
#define WORDS_MAX	(1 + 2 * COLOURS)
#define DECIMAL_MAX	1e6
#define CODE_MAX	65535

struct reader {
	struct job *job;
	FILE *file;
	const char *name;
	enum { UTF_8, UTF_16LE, UTF_16BE } encoding;
	bool after_cr;
	unsigned int line_number;
	char line[LINE_BYTES];
	char *words[WORDS_MAX];
	unsigned int count;
};

PRINTF_LIKE(2, 3) static void record_at(const struct reader *reader, const char *format, ...)
{
	char message[2 * LINE_BYTES];
	va_list arguments;

	va_start(arguments, format);
	format_list(message, sizeof(message), format, arguments);
	va_end(arguments);

	job_record(reader->job, STATUS_INVALID, NULL, "%s:%u: %s", reader->name,
		   reader->line_number, message);
}

#define bad_line(...) (record_at(__VA_ARGS__), -1)

static int next_character(struct reader *reader)
{
	int first = getc(reader->file), second;

	if (reader->encoding == UTF_8 || first == EOF)
		return first;

	second = getc(reader->file);
	if (second == EOF)
		return EOF;

	return reader->encoding == UTF_16LE ? second << 8 | first : first << 8 | second;
}

/* Windows editors write these, and PowerShell's ">" writes UTF-16. */
static bool take_byte_order_mark(struct reader *reader, size_t length)
{
	if (reader->line_number != 1 || reader->encoding != UTF_8)
		return false;

	if (length == 2 && !memcmp(reader->line, "\xff\xfe", 2))
		reader->encoding = UTF_16LE;
	else if (length == 2 && !memcmp(reader->line, "\xfe\xff", 2))
		reader->encoding = UTF_16BE;

	return reader->encoding != UTF_8 ||
	       (length == 3 && !memcmp(reader->line, "\xef\xbb\xbf", 3));
}

/* Reads a line without its comment. It ends at LF, CR or CRLF. Returns 1, or 0 at the end. */
static int read_line(struct reader *reader)
{
	int character = next_character(reader);
	bool comment = false;
	size_t length = 0;

	if (reader->after_cr && character == '\n')
		character = next_character(reader);

	reader->line_number++;
	for (; character != EOF && character != '\n' && character != '\r';
	     character = next_character(reader)) {
		if (!character)
			return bad_line(reader, "a NUL byte: this is not a text file");

		comment |= character == '#';
		if (comment)
			continue;
		if (length == LINE_BYTES - 1)
			return bad_line(reader, "the line is too long for a calibration file");

		reader->line[length++] = character <= UCHAR_MAX ? character : '\xff';
		if (take_byte_order_mark(reader, length))
			length = 0;
	}
	reader->line[length] = '\0';
	reader->after_cr = character == '\r';

	if (ferror(reader->file))
		return fail_errno(reader->job, "cannot read %s: %m", reader->name);

	return character != EOF || length;
}

static int split_line(struct reader *reader)
{
	char *word, *rest = reader->line;

	/* Words are quoted in messages, so they must be safe to print. */
	for (const char *byte = reader->line; *byte; byte++) {
		if (*byte != '\t' && (*byte < ' ' || *byte > '~'))
			return bad_line(reader, "column %td is not printable ASCII",
					byte + 1 - reader->line);
	}

	reader->count = 0;
	while ((word = strtok_r(rest, " \t", &rest))) {
		if (reader->count < WORDS_MAX)
			reader->words[reader->count] = word;
		reader->count++;
	}

	return 0;
}

/* Moves to the next line with words. Returns 1, or 0 at the end. */
static int next_words(struct reader *reader)
{
	int ret;

	do {
		ret = read_line(reader);
		if (ret <= 0)
			return ret;
		if (split_line(reader))
			return -1;
	} while (!reader->count);

	return 1;
}

static int need_words(struct reader *reader)
{
	int ret = next_words(reader);

	if (!ret)
		return fail(reader->job, STATUS_INVALID, "%s is cut short: it has no 'end' line",
			    reader->name);

	return ret < 0 ? ret : 0;
}

static bool starts_with(const struct reader *reader, const char *word)
{
	return !strcmp(reader->words[0], word);
}

static int need_values(const struct reader *reader, unsigned int count)
{
	if (reader->count != count + 1)
		return bad_line(reader, "'%s' takes %u value%s, not %u", reader->words[0], count,
				count == 1 ? "" : "s", reader->count - 1);

	return 0;
}

static int get_int(const struct reader *reader, unsigned int index, int min, int max, int *value)
{
	long parsed;

	if (!parse_integer(reader->words[index], min, max, &parsed))
		return bad_line(reader, "'%s' is not a whole number from %d to %d",
				reader->words[index], min, max);

	*value = parsed;

	return 0;
}

static int get_uint(const struct reader *reader, unsigned int index, int min, int max,
		    unsigned int *value)
{
	return get_int(reader, index, min, max, (int *)value);
}

static int get_decimal(const struct reader *reader, unsigned int index, double *value)
{
	if (!parse_decimal(reader->words[index], value) || fabs(*value) > DECIMAL_MAX)
		return bad_line(reader, "'%s' is not a number like -1.25, within a million",
				reader->words[index]);

	return 0;
}

enum key { CHIP, BITS, RATE, LINE_LENGTH, ACTIVE, ROW_GAP, CLAMP, CHANNEL, KEYS };

static const char *const key_names[KEYS] = {
	"chip", "bits", "rate", "line-length", "active", "row-gap", "clamp", "channel",
};

static const unsigned int key_values[KEYS] = { 1, 1, 1, 1, 2, 1, 2, 5 };

static int read_channel(const struct reader *reader, struct calibration *calibration)
{
	int colour = find_name(colour_names, COLOURS, reader->words[1]);
	struct channels *channels = &calibration->channels;
	struct channel_settings *settings;

	if (colour < 0)
		return bad_line(reader, "'%s' is not red, green or blue", reader->words[1]);
	if (!channels->count)
		channels->first = colour;
	if ((unsigned int)colour != channels->first + channels->count)
		return bad_line(reader, "the channels must come as red, green, blue");

	settings = &calibration->settings[channels->count++];

	return get_decimal(reader, 2, &settings->gain) ?:
	       get_int(reader, 3, -CODE_MAX, CODE_MAX, &settings->calibbias) ?:
	       get_decimal(reader, 4, &settings->law.scale_mv) ?:
	       get_decimal(reader, 5, &settings->law.offset);
}

static int read_key(const struct reader *reader, enum key key, struct calibration *calibration)
{
	switch (key) {
	case CHIP:
		if (strlen(reader->words[1]) >= sizeof(calibration->chip))
			return bad_line(reader, "the chip's name is too long");
		memcpy(calibration->chip, reader->words[1], strlen(reader->words[1]) + 1);
		return 0;
	case BITS:
		return get_uint(reader, 1, 8, 16, &calibration->bits);
	case RATE:
		return get_uint(reader, 1, 1, INT_MAX, &calibration->rate_hz);
	case LINE_LENGTH:
		return get_uint(reader, 1, 1, LINE_LENGTH_MAX, &calibration->line_length);
	case ACTIVE:
		return get_uint(reader, 1, 0, LINE_LENGTH_MAX, &calibration->active.first) ?:
		       get_uint(reader, 2, 1, LINE_LENGTH_MAX, &calibration->active.count);
	case ROW_GAP:
		return get_int(reader, 1, -ROW_GAP_MAX, ROW_GAP_MAX, &calibration->row_gap);
	case CLAMP:
		calibration->has_clamp = true;
		return get_int(reader, 1, 0, CODE_MAX, &calibration->clamp_raw) ?:
		       get_decimal(reader, 2, &calibration->clamp_scale_mv);
	default:
		return read_channel(reader, calibration);
	}
}

static int read_version(struct reader *reader)
{
	int ret = next_words(reader), version;

	if (ret < 0)
		return ret;
	if (!ret || !starts_with(reader, MAGIC))
		return fail(reader->job, STATUS_INVALID,
			    "%s is not a calibration file: it does not start with '%s'",
			    reader->name, MAGIC);
	if (need_values(reader, 1) || get_int(reader, 1, 1, INT_MAX, &version))
		return -1;
	if (version > VERSION)
		return bad_line(reader, "format version %d is newer than this program's %d",
				version, VERSION);

	return 0;
}

static int read_header(struct reader *reader, struct calibration *calibration)
{
	bool seen[KEYS] = { };

	for (;;) {
		int key;

		if (need_words(reader))
			return -1;
		if (starts_with(reader, "shading"))
			break;

		key = find_name(key_names, KEYS, reader->words[0]);
		if (key < 0)
			return bad_line(reader, "unknown key '%s'", reader->words[0]);
		if (seen[key] && key != CHANNEL)
			return bad_line(reader, "a second '%s'", key_names[key]);
		if (need_values(reader, key_values[key]) || read_key(reader, key, calibration))
			return -1;
		seen[key] = true;
	}

	for (int key = 0; key < KEYS; key++) {
		if (!seen[key] && key != CLAMP)
			return bad_line(reader, "no '%s' comes before 'shading'", key_names[key]);
	}
	if (calibration->channels.count == 2)
		return bad_line(reader, "there must be one channel or three, not two");
	if (!span_holds((struct span) { 0, calibration->line_length }, calibration->active))
		return bad_line(reader, "the active pixels go past the end of the line");

	return need_values(reader, 0);
}

static int read_pixel(const struct reader *reader, unsigned int x, unsigned int channels,
		      struct shading *shading)
{
	long number;

	if (!parse_integer(reader->words[0], x, x, &number))
		return bad_line(reader, "expected pixel %u, not '%s'", x, reader->words[0]);
	if (need_values(reader, 2 * channels))
		return -1;

	for (unsigned int c = 0; c < channels; c++) {
		int dark, white;

		if (get_int(reader, 1 + 2 * c, 0, UINT16_MAX, &dark) ||
		    get_int(reader, 2 + 2 * c, 0, UINT16_MAX, &white))
			return -1;
		shading[c] = (struct shading) { dark, white };
	}

	return 0;
}

static int read_shading(struct reader *reader, struct calibration *calibration)
{
	unsigned int channels = calibration->channels.count;
	struct span active = calibration->active;
	int ret;

	for (unsigned int i = 0; i < active.count; i++) {
		struct shading *shading = calibration->shading + i * channels;

		if (need_words(reader) || read_pixel(reader, active.first + i, channels, shading))
			return -1;
	}

	if (need_words(reader))
		return -1;
	if (!starts_with(reader, "end"))
		return bad_line(reader, "expected 'end' after the last active pixel, not '%s'",
				reader->words[0]);
	if (need_values(reader, 0))
		return -1;

	ret = next_words(reader);

	return ret > 0 ? bad_line(reader, "text after 'end'") : ret;
}

int calfile_read(struct job *job, struct calibration *calibration, FILE *file, const char *name)
{
	struct reader reader = { .job = job, .file = file, .name = name };

	*calibration = (struct calibration) { };
	if (read_version(&reader) || read_header(&reader, calibration))
		return -1;

	calibration->shading = allocate(job,
					calibration->active.count * calibration->channels.count,
					sizeof(*calibration->shading));
	if (!calibration->shading || read_shading(&reader, calibration)) {
		free(calibration->shading);
		return -1;
	}

	return 0;
}

int calfile_load(struct job *job, struct calibration *calibration, const char *path)
{
	FILE *file = fopen(path, "re");
	int ret;

	if (!file)
		return fail_errno(job, "cannot read %s: %m%s", path,
				  errno == ENOENT ? ". Run 'wmafe-scan calibrate' first" : "");

	ret = calfile_read(job, calibration, file, path);
	fclose(file);

	return ret;
}

/* printf() would follow the locale. */
static int write_decimal(struct output *output, double value)
{
	long long nano = llround(fabs(value) * 1e9);

	return output_printf(output, " %s%lld.%09lld", nano && value < 0 ? "-" : "",
			     nano / 1000000000, nano % 1000000000);
}

static int write_header(const struct calibration *calibration, struct output *output)
{
	int ret;

	ret = output_printf(output, "%s %d\nchip %s\nbits %u\nrate %u\n", MAGIC, VERSION,
			    calibration->chip, calibration->bits, calibration->rate_hz) ?:
	      output_printf(output, "line-length %u\nactive %u %u\nrow-gap %d\n",
			    calibration->line_length, calibration->active.first,
			    calibration->active.count, calibration->row_gap);
	if (!ret && calibration->has_clamp)
		ret = output_printf(output, "clamp %d", calibration->clamp_raw) ?:
		      write_decimal(output, calibration->clamp_scale_mv) ?:
		      output_printf(output, "\n");

	ret = ret ?: output_printf(output, "# colour, hardwaregain, calibbias, scale, offset\n");
	for (unsigned int c = 0; c < calibration->channels.count && !ret; c++) {
		const struct channel_settings *settings = &calibration->settings[c];

		ret = output_printf(output, "channel %s",
				    colour_names[calibration->channels.first + c]) ?:
		      write_decimal(output, settings->gain) ?:
		      output_printf(output, " %d", settings->calibbias) ?:
		      write_decimal(output, settings->law.scale_mv) ?:
		      write_decimal(output, settings->law.offset) ?:
		      output_printf(output, "\n");
	}

	return ret;
}

int calfile_write(const struct calibration *calibration, struct output *output)
{
	const struct shading *shading = calibration->shading;
	int ret;

	ret = write_header(calibration, output) ?:
	      output_printf(output, "shading\n# pixel, then dark and white for each channel\n");
	for (unsigned int i = 0; i < calibration->active.count && !ret; i++) {
		ret = output_printf(output, "%u", calibration->active.first + i);
		for (unsigned int c = 0; c < calibration->channels.count && !ret; c++, shading++)
			ret = output_printf(output, " %u %u", shading->dark, shading->white);
		ret = ret ?: output_printf(output, "\n");
	}

	return ret ?: output_printf(output, "end\n");
}
