/* SPDX-License-Identifier: GPL-2.0 */
/* The chip's supplies, and the references that a board drives. */
#ifndef WMAFE_SUPPLIES_H
#define WMAFE_SUPPLIES_H

#include <linux/regulator/consumer.h>

#include "../chip/wiring.h"

#define WMAFE_REGULATORS 4

struct wmafe_regulators {
	struct regulator_bulk_data bulk[WMAFE_REGULATORS];
	unsigned int count;
};

struct wmafe_supplies {
	struct wmafe_regulators analog;
	struct wmafe_regulators digital;
	struct wmafe_regulators references;
};

int wmafe_supplies_init(struct wmafe_supplies *supplies, struct device *dev,
			struct wmafe_board *board);
int wmafe_rails_enable(struct wmafe_supplies *supplies);
void wmafe_rails_disable(struct wmafe_supplies *supplies);
int wmafe_regulators_enable(struct wmafe_regulators *regulators);
void wmafe_regulators_disable(struct wmafe_regulators *regulators);

#endif
