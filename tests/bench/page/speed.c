// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: speed PROFILE
 * Prints "NAME MB/s" for SANE's pipeline and for ours with more and more stages:
 * captured bytes over processor time, setting up included, in the best round.
 */

#include <endian.h>
#include <error.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "page/render.h"
#include "page/spool.h"
#include "peer.h"

#define ROUNDS		7
#define SHIELDED	32
#define LINE_SAMPLES	(SAMPLES + COLOURS * SHIELDED)

static const struct trial {
	const char *name;
	double row_gap;
	/* Black tracking, stagger, segments, mirror, the profile, and the spool. */
	bool everything;
	double dpi;
} trials[] = {
	{ "peer", ROW_GAP, false, 600 },
	{ "shading", 0, false, 600 },
	{ "shift", ROW_GAP, false, 600 },
	{ "all300", ROW_GAP + 0.3, true, 300 },
	{ "all600", ROW_GAP + 0.3, true, 600 },
	{ "all599", ROW_GAP + 0.3, true, 599 },
};

/* The peer is spared the shielded pixels, and gets its samples in the host's order. */
static uint16_t ours[DISTINCT_LINES][LINE_SAMPLES], theirs[DISTINCT_LINES][SAMPLES];
static uint16_t dark[SAMPLES], white[SAMPLES];
static struct shading shading[SAMPLES];
static struct job job;

/* Colours from black to white along each line, with noise, so that no table stays in the cache. */
static void make_page(void)
{
	for (int i = 0; i < SAMPLES; i++) {
		dark[i] = 1500 + 1000 * drand48();
		white[i] = 50000 + 9000 * drand48();
		shading[i] = (struct shading) { dark[i], white[i] };
	}
	for (int y = 0; y < DISTINCT_LINES; y++) {
		for (int i = 0; i < SAMPLES; i++) {
			double light = pow(sin(i * (1 + i % COLOURS) / 2000.0 + y / 40.0), 2);
			double noise = 600 * (drand48() - 0.5);

			theirs[y][i] = dark[i] + (white[i] - dark[i]) * light + noise;
			ours[y][i] = htobe16(theirs[y][i]);
		}
		for (int i = SAMPLES; i < LINE_SAMPLES; i++)
			ours[y][i] = htobe16(1700 + 600 * drand48());
	}
}

static void run(const struct plan *plan, struct spool *spool)
{
	struct render *render = render_create(&job, plan, 2);
	unsigned int rows = 0;

	for (unsigned int y = 0; render && y < plan->size.capture_lines; y++) {
		void *line = ours[y % DISTINCT_LINES];

		if (spool && !spool_put(&job, spool, line))
			spool_peek(&job, spool, &line);
		render_push(render, line);
		if (spool)
			spool_drop(spool);
		while (render_pull(render))
			rows++;
	}
	if (rows != plan->size.height)
		error(EXIT_FAILURE, 0, "the page has %u rows. %s", rows, job.status.message);
	render_destroy(render);
}

static void our_page(const struct trial *trial, const char *profile)
{
	struct calibration calibration = {
		.bits = 16,
		.line_length = WIDTH + SHIELDED,
		.active = { 0, WIDTH },
		.row_gap = trial->row_gap,
		.channels = { 0, COLOURS },
		.shielded_level = { 2000, 2000, 2000 },
		.shading = shading,
	};
	struct page_request request = {
		.lines = HEIGHT, .sensor_dpi = 600, .x_dpi = trial->dpi, .y_dpi = trial->dpi
	};
	struct spool *spool = NULL;
	struct plan plan;

	if (trial->everything) {
		calibration.shielded = (struct span) { WIDTH, SHIELDED };
		calibration.stagger = 4;
		calibration.segments = 4;
		calibration.mirror = true;
		request.profile = profile;
		spool = spool_create(&job, sizeof(*ours), 64 << 20);
	}
	if (job.status.kind || plan_page(&job, &calibration, &request, &plan))
		error(EXIT_FAILURE, 0, "%s", job.status.message);
	run(&plan, spool);
	spool_destroy(spool);
}

static double seconds(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

int main(int argc, char **argv)
{
	double best[COUNT_OF(trials)] = { };

	if (argc != 2)
		error(EXIT_FAILURE, 0, "give a profile");

	make_page();
	for (size_t i = 0; i < ROUNDS * COUNT_OF(trials); i++) {
		size_t t = i % COUNT_OF(trials);
		double start_s = seconds(), end_s;

		if (t)
			our_page(&trials[t], argv[1]);
		else if (!peer_page(*theirs, dark, white))
			error(EXIT_FAILURE, 0, "the peer's page is black");
		end_s = seconds();
		best[t] = fmax(best[t], 2 * SAMPLES * (HEIGHT / 1e6) / (end_s - start_s));
	}
	for (size_t t = 0; t < COUNT_OF(trials); t++)
		printf("%s %.0f\n", trials[t].name, best[t]);

	return 0;
}
