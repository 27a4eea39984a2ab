/* SPDX-License-Identifier: GPL-2.0 */
/* The second stage: gathers each row of the glass from the lines that saw it. */
#ifndef PAGE_ALIGN_H
#define PAGE_ALIGN_H

#include "page/loops.h"
#include "page/plan.h"

struct align;

struct align *align_create(struct job *job, const struct plan *plan);
void align_destroy(struct align *align);
/* Where the next line is to be put, or NULL if the page has no use for it. */
uint16_t *align_push(struct align *align);
/* The next of plan->rows, or NULL until more lines have come. Pull all before each push. */
uint16_t *align_pull(struct align *align);
/* Whether each sample of a row is just that of some line. */
bool align_only_picks(const struct align *align);
/* If so, this pulls a row without a copy: its sample i is that of @rows[i % PAIR]. */
bool align_pull_apart(struct align *align, const uint16_t *rows[PAIR]);

#endif
