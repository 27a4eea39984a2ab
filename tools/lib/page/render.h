/* SPDX-License-Identifier: GPL-2.0 */
/* Turns captured lines into the rows of a page, through the stages that it needs. */
#ifndef PAGE_RENDER_H
#define PAGE_RENDER_H

#include "page/plan.h"
#include "page/statistics.h"

struct render;

/* Keeps @plan. */
struct render *render_create(struct job *job, const struct plan *plan, unsigned int sample_bytes);
/* Takes NULL. */
void render_destroy(struct render *render);
/* Takes the next line after the skipped ones. Pull all rows first. */
void render_push(struct render *render, const uint8_t *line);
/* Says that no more lines will come. Pull all rows first, and again afterwards. */
void render_end(struct render *render);
/* The next row, which is the caller's until the next call; or NULL. */
void *render_pull(struct render *render);
void render_statistics(const struct render *render, struct page_statistics *statistics);

#endif
