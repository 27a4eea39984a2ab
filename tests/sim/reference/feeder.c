// SPDX-License-Identifier: GPL-2.0
/* The sheets in a feeder. Each has its place along the rollers' travel from when it is put in. */

#include <linux/math64.h>
#include <linux/slab.h>

#include "reference.h"

/* A sheet is shown to the sensor from so many rows before its edge. */
#define SIGHT_ROWS	32
#define LONG_GONE	(S64_MIN / 2)

static struct sim_mechanism *feeder_of(const struct sim *sim)
{
	return sim->reference && sim->reference->mechanism.feeder ? &sim->reference->mechanism :
								    NULL;
}

static s64 steps_of(const struct sim_mechanism *feeder, u32 rows)
{
	return div_u64((u64)rows * feeder->steps_per_inch, feeder->dpi);
}

static bool has_passed_sensor(const struct sim_mechanism *feeder, const struct sim_sheet *sheet,
			      u32 rows)
{
	return feeder->position_steps >=
	       sheet->trail_steps + feeder->glass_steps + steps_of(feeder, rows);
}

bool sim_feeder_has_paper(const struct sim_mechanism *feeder)
{
	const struct sim_sheet *sheet;

	list_for_each_entry(sheet, &feeder->sheets, node)
		if (feeder->position_steps >= sheet->lead_steps &&
		    feeder->position_steps < sheet->trail_steps)
			return true;

	return false;
}

/* Those that have yet to pass the sensor */
unsigned int sim_feeder_sheets(const struct sim_mechanism *feeder)
{
	const struct sim_sheet *sheet;
	unsigned int count = 0;

	list_for_each_entry(sheet, &feeder->sheets, node)
		count += !has_passed_sensor(feeder, sheet, 0);

	return count;
}

const struct sim_sheet *sim_feeder_sheet_in_sight(const struct sim_mechanism *feeder)
{
	const struct sim_sheet *sheet;

	list_for_each_entry(sheet, &feeder->sheets, node)
		if (!has_passed_sensor(feeder, sheet, SIGHT_ROWS))
			return sheet;

	return NULL;
}

static void sheets_free(void *sheets)
{
	struct sim_sheet *sheet, *next;

	list_for_each_entry_safe(sheet, next, (struct list_head *)sheets, node) {
		sim_document_free(sheet->document);
		kfree(sheet);
	}
}

/* Takes no lock. */
bool sim_feeder_is_fitted(const struct sim *sim)
{
	return feeder_of(sim);
}

/*
 * A sheet follows the one before it or, in an empty feeder, is pushed in up to
 * the switch. It keeps @document unless it fails. Takes the lock; sleeps.
 */
int sim_feeder_insert(struct sim *sim, struct sim_document *document)
{
	struct sim_sheet *sheet = kzalloc(sizeof(*sheet), GFP_KERNEL), *old, *next;
	struct sim_mechanism *feeder = feeder_of(sim);
	LIST_HEAD(gone);

	if (!sheet)
		return -ENOMEM;

	scoped_guard(spinlock_irqsave, &sim->lock) {
		sim_reference_update(sim);
		sheet->document = document;
		sheet->lead_steps = feeder->position_steps;

		list_for_each_entry_safe(old, next, &feeder->sheets, node) {
			if (!has_passed_sensor(feeder, old, 0))
				sheet->lead_steps = old->trail_steps + feeder->gap_steps;
			else if (has_passed_sensor(feeder, old, SIGHT_ROWS) &&
				 old->document != sim->sensor.view.page)
				list_move(&old->node, &gone);
		}

		sheet->trail_steps = sheet->lead_steps + steps_of(feeder, document->height);
		list_add_tail(&sheet->node, &feeder->sheets);
	}
	sheets_free(&gone);

	return 0;
}

int sim_feeder_empty(struct sim *sim, const s64 *arg, int count)
{
	struct sim_mechanism *feeder = feeder_of(sim);
	struct sim_sheet *sheet;

	if (!feeder)
		return sim_refuse(sim, "there is no feeder");

	list_for_each_entry(sheet, &feeder->sheets, node) {
		sheet->lead_steps = LONG_GONE;
		sheet->trail_steps = LONG_GONE;
	}

	return 0;
}

int sim_feeder_register(struct sim *sim)
{
	struct list_head *sheets = &sim->reference->mechanism.sheets;

	INIT_LIST_HEAD(sheets);

	return devm_add_action(sim->dev, sheets_free, sheets);
}
