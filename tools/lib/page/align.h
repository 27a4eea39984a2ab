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

#endif
