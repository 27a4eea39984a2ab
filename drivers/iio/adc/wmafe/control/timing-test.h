/* SPDX-License-Identifier: GPL-2.0 */
/* The WM8259's timing test output. No capture may start or stop meanwhile. */
#ifndef WMAFE_TIMING_TEST_H
#define WMAFE_TIMING_TEST_H

#include <linux/types.h>

#include "control.h"

bool wmafe_timing_test_runs(struct wmafe_control *ctl);
int wmafe_timing_test_start(struct wmafe_control *ctl);
void wmafe_timing_test_stop(struct wmafe_control *ctl);

#endif
