/* SPDX-License-Identifier: GPL-2.0 */
/* Takes rows of the glass to the page's resolution, while they are still light. */
#ifndef PAGE_SCALE_H
#define PAGE_SCALE_H

#include "page/loops.h"
#include "page/plan.h"

struct scale;

struct scale *scale_create(struct job *job, const struct plan *plan, unsigned int channels);
void scale_destroy(struct scale *scale);
/* Takes the next of plan->rows. */
void scale_push(struct scale *scale, const uint16_t *row);
/* Says that the glass ends with the rows pushed so far. */
void scale_end(struct scale *scale);
/* The page's next row, or NULL. Pull all before each push. */
uint16_t *scale_pull(struct scale *scale);

#endif
