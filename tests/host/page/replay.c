// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: page-replay CALIBRATION [OPTION=VALUE]...
 * Writes the rows that scan's options make of lines of pseudo-random bytes.
 */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "page/render.h"

static void replay(struct job *job, const struct plan *plan)
{
	unsigned int sample_bytes = plan->calibration->bits > 8 ? 2 : 1;
	size_t bytes = plan->calibration->line_length * plan->request.channels.count * sample_bytes;
	struct render *render = render_create(job, plan, sample_bytes);
	uint8_t *line = malloc(bytes);
	uint32_t state = 1;

	for (unsigned int n = 0; n < plan->size.capture_lines; n++) {
		for (size_t i = 0; i < bytes; i++) {
			state = state * 1664525 + 1013904223;
			line[i] = state >> 24;
		}
		render_push(render, line);
		for (void *row; (row = render_pull(render));)
			fwrite(row, plan->size.row_bytes, 1, stdout);
	}
	render_destroy(render);
	free(line);
}

int main(int argc, char **argv)
{
	struct calibration calibration;
	struct page_request request;
	struct options options;
	struct job job = { };
	struct plan plan;

	options_init(&options);
	for (int i = 2; i < argc; i++) {
		const char *name = strsep(&argv[i], "=");

		assert(!option_set(&job, &options, option_find(name, FOR_SCAN), argv[i]));
	}
	page_request_init(&request, &options);
	request.big_endian = true;
	assert(!calfile_load(&job, &calibration, argv[1]));
	assert(!plan_page(&job, &calibration, &request, &plan));
	replay(&job, &plan);
	free(calibration.shading);

	return 0;
}
