// SPDX-License-Identifier: GPL-2.0
/* The sensor of the stages' tests. */

#include <math.h>
#include <string.h>

#include "rig.h"

#define SHIELDED_LEVEL 3000

void rig_init(struct rig *rig, unsigned int width, unsigned int lines)
{
	struct calibration *calibration = &rig->calibration;

	*rig = (struct rig) {
		.calibration = {
			.bits = 16,
			.line_length = RIG_FIRST + width,
			.active = { RIG_FIRST, width },
			.channels = { 0, COLOURS },
			.shading = calloc(width * COLOURS, sizeof(struct shading)),
		},
		.request = { .lines = lines, .depth = 16, .linear = true },
		.scene = scene_confetti,
	};
	for (unsigned int i = 0; i < width * COLOURS; i++)
		calibration->shading[i] = (struct shading) {
			between(2000, 9000), between(45000, 60000)
		};
	for (int colour = 0; colour < COLOURS; colour++)
		calibration->shielded_level[colour] = SHIELDED_LEVEL + 100 * colour;
}

void rig_free(struct rig *rig)
{
	free(rig->calibration.shading);
	free(rig->page);
}

static struct channels captured(const struct rig *rig)
{
	return rig->request.channels.count ? rig->request.channels : rig->calibration.channels;
}

static unsigned int sample_bytes(const struct rig *rig)
{
	return rig->calibration.bits > 8 ? 2 : 1;
}

size_t rig_line_bytes(const struct rig *rig)
{
	return rig->calibration.line_length * captured(rig).count * sample_bytes(rig);
}

/* What the active pixel that arrives @i-th sees in a line. */
static double light_at(const struct rig *rig, unsigned int line, unsigned int i, int colour)
{
	const struct calibration *sensor = &rig->calibration;
	unsigned int width = sensor->active.count, parts = sensor->segments ?: 1;
	unsigned int site = i % parts * (width / parts) + i / parts;
	double lpi = rig->request.motion_lpi, pace = lpi ? rig->request.sensor_dpi / lpi : 1;
	double behind = sensor->row_gap * colour + (site % 2 ? sensor->stagger : 0) -
			fmin(0, 2 * sensor->row_gap) - fmin(0, sensor->stagger);

	return rig->scene(sensor->mirror ? width - 1 - site : site,
			  (line + 0.5) * pace - 0.5 - behind, colour);
}

void rig_line(const struct rig *rig, unsigned int number, uint8_t *line)
{
	struct channels channels = captured(rig);

	for (unsigned int x = 0; x < rig->calibration.line_length; x++) {
		for (unsigned int c = channels.first; c < channels.first + channels.count; c++) {
			double level = SHIELDED_LEVEL + 100 * c + (x % 2 ? 50.0 : -50.0);
			unsigned int code;

			if (x >= RIG_FIRST) {
				struct shading pixel =
					rig->calibration.shading[(x - RIG_FIRST) * COLOURS + c];

				level = pixel.dark + (pixel.white - pixel.dark) *
						     light_at(rig, number, x - RIG_FIRST, c);
			}
			level += rig->drift ? rig->drift(number, c) : 0;
			code = lround(fmax(0, fmin(level, UINT16_MAX)));
			*line++ = code >> 8;
			if (sample_bytes(rig) == 2)
				*line++ = code;
		}
	}
}

static void take_rows(struct rig *rig, struct render *render)
{
	for (void *row; (row = render_pull(render)); rig->rows++) {
		rig->page = realloc(rig->page, (rig->rows + 1) * rig->size.row_bytes);
		memcpy(rig->page + rig->rows * rig->size.row_bytes, row, rig->size.row_bytes);
	}
}

int rig_render(struct rig *rig)
{
	struct render *render;
	struct plan plan;
	uint8_t *line;

	job_reset(&rig->job);
	rig->rows = 0;
	if (plan_page(&rig->job, &rig->calibration, &rig->request, &plan))
		return -1;

	render = render_create(&rig->job, &plan, sample_bytes(rig));
	if (!render)
		return -1;

	rig->size = plan.size;
	line = malloc(rig_line_bytes(rig));
	for (unsigned int n = 0; n < (rig->stop_after ?: plan.size.capture_lines); n++) {
		rig_line(rig, n, line);
		render_push(render, line);
		take_rows(rig, render);
	}
	render_end(render);
	take_rows(rig, render);
	render_statistics(render, &rig->statistics);
	render_destroy(render);
	free(line);

	return 0;
}

double rig_sample(const struct rig *rig, unsigned int x, unsigned int y, unsigned int c)
{
	size_t i = ((size_t)y * rig->size.width + x) * rig->size.channels + c;

	return rig->size.depth == 8 ? rig->page[i] / 255.0 : ((uint16_t *)rig->page)[i] / 65535.0;
}

double rig_error(const struct rig *rig, unsigned int left, unsigned int top, unsigned int margin)
{
	double worst = rig->rows > 2 * margin ? 0 : INFINITY;

	for (unsigned int y = margin; y + margin < rig->rows; y++) {
		for (unsigned int i = 0; i < rig->size.width * rig->size.channels; i++) {
			unsigned int x = i / rig->size.channels, c = i % rig->size.channels;
			double light = rig->scene(left + x, top + y, captured(rig).first + c);

			worst = fmax(worst, fabs(rig_sample(rig, x, y, c) - light));
		}
	}

	return worst;
}

double scene_confetti(unsigned int x, double y, unsigned int colour)
{
	return fabs(fmod(sin(x * 12.99 + y * 78.23 + colour * 37.7) * 43758.5, 1));
}
