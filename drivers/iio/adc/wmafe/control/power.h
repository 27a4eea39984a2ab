/* SPDX-License-Identifier: GPL-2.0 */
/* Waking the chip while it is needed. Call these without the control's lock. */
#ifndef WMAFE_POWER_H
#define WMAFE_POWER_H

#include <linux/types.h>

#include "control.h"

int wmafe_power_start(struct wmafe_control *ctl);
int wmafe_power_get(struct wmafe_control *ctl);
void wmafe_power_put(struct wmafe_control *ctl);

/* For runtime PM */
int wmafe_power_wake(struct wmafe_control *ctl);
void wmafe_power_sleep(struct wmafe_control *ctl);

#endif
