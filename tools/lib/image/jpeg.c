// SPDX-License-Identifier: GPL-2.0
/* Baseline JPEG, through libjpeg. Optimised tables would keep the whole page in memory. */

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include "image/encoder.h"

/* From this quality up, colour keeps the full resolution too. */
#define FULL_COLOUR_QUALITY	90
#define DOTS_PER_INCH		1

struct state {
	struct jpeg_compress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_destination_mgr destination;
	struct output *output;
	jmp_buf escape;
	uint8_t *profile;
	uint32_t profile_size;
	JOCTET buffer[16 * 1024];
};

static void on_error(j_common_ptr jpeg)
{
	struct state *state = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	job_record(state->output->job, STATUS_IO, NULL, "cannot make the JPEG: %s", message);
	longjmp(state->escape, 1);
}

/* libjpeg would print it. */
static void on_remark(j_common_ptr jpeg)
{
	(void)jpeg;
}

static void on_start(j_compress_ptr jpeg)
{
	struct state *state = jpeg->client_data;

	jpeg->dest->next_output_byte = state->buffer;
	jpeg->dest->free_in_buffer = sizeof(state->buffer);
}

static void pass_on(struct state *state, size_t size)
{
	if (output_write(state->output, state->buffer, size))
		longjmp(state->escape, 1);
}

static boolean on_full(j_compress_ptr jpeg)
{
	struct state *state = jpeg->client_data;

	pass_on(state, sizeof(state->buffer));
	on_start(jpeg);

	return TRUE;
}

static void on_finish(j_compress_ptr jpeg)
{
	struct state *state = jpeg->client_data;

	pass_on(state, sizeof(state->buffer) - jpeg->dest->free_in_buffer);
}

static void set_parameters(struct jpeg_compress_struct *jpeg, const struct image_spec *spec)
{
	jpeg->image_width = spec->width;
	jpeg->image_height = spec->height;
	jpeg->input_components = spec->channels;
	jpeg->in_color_space = spec->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
	jpeg_set_defaults(jpeg);
	jpeg_set_quality(jpeg, spec->quality, TRUE);
	if (spec->quality >= FULL_COLOUR_QUALITY) {
		jpeg->comp_info[0].h_samp_factor = 1;
		jpeg->comp_info[0].v_samp_factor = 1;
	}
	if (spec->x_dpi && fmax(spec->x_dpi, spec->y_dpi) <= UINT16_MAX) {
		jpeg->density_unit = DOTS_PER_INCH;
		jpeg->X_density = lround(spec->x_dpi);
		jpeg->Y_density = lround(spec->y_dpi);
	}
}

/* ICC.1, annex B.4. Not every libjpeg has a function for it. */
static void write_profile(struct state *state)
{
	static const char header[14] = "ICC_PROFILE\0\1\1";

	jpeg_write_m_header(&state->jpeg, JPEG_APP0 + 2, sizeof(header) + state->profile_size);
	for (size_t i = 0; i < sizeof(header); i++)
		jpeg_write_m_byte(&state->jpeg, header[i]);
	for (size_t i = 0; i < state->profile_size; i++)
		jpeg_write_m_byte(&state->jpeg, state->profile[i]);
}

static int begin(struct encoding *encoding)
{
	struct state *state = encoding->state;

	state->output = encoding->output;
	state->profile = image_profile(state->output->job, &encoding->spec, &state->profile_size);
	if (!state->profile)
		return -1;

	state->jpeg.err = jpeg_std_error(&state->errors);
	state->jpeg.client_data = state;
	state->errors.error_exit = on_error;
	state->errors.output_message = on_remark;
	state->destination.init_destination = on_start;
	state->destination.empty_output_buffer = on_full;
	state->destination.term_destination = on_finish;
	if (setjmp(state->escape))
		return -1;

	jpeg_create_compress(&state->jpeg);
	state->jpeg.dest = &state->destination;
	set_parameters(&state->jpeg, &encoding->spec);
	jpeg_start_compress(&state->jpeg, TRUE);
	write_profile(state);

	return 0;
}

static int write_row(struct encoding *encoding, void *row)
{
	struct state *state = encoding->state;
	JSAMPROW rows[] = { row };

	if (setjmp(state->escape))
		return -1;

	jpeg_write_scanlines(&state->jpeg, rows, 1);

	return 0;
}

static int finish(struct state *state)
{
	if (setjmp(state->escape))
		return -1;

	jpeg_finish_compress(&state->jpeg);

	return 0;
}

static int end(struct encoding *encoding, int status)
{
	struct state *state = encoding->state;

	status = status ?: finish(state);
	jpeg_destroy_compress(&state->jpeg);
	free(state->profile);

	return status;
}

const struct encoder jpeg_encoder = {
	.name = "JPEG",
	.size_max = JPEG_MAX_DIMENSION,
	.state_bytes = sizeof(struct state),
	.begin = begin,
	.write_row = write_row,
	.end = end,
};
