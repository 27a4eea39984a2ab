/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Notices what other programs do to the device. Nothing can keep them from its
 * settings, and iiod restarts a capture for each new client and tells nobody.
 * A driver that has no counters leaves only the settings' values to compare.
 */
#ifndef DEVICE_WATCH_H
#define DEVICE_WATCH_H

#include "device/afe.h"

/* Takes the captures so far as this program's own. */
int watch_sync(struct afe *afe);
/* Takes the present settings as this program's own, unless it has changed none since it did. */
int watch_arm(struct afe *afe);
/* Fails with STATUS_BUSY if another program has captured, or changed a setting, since those. */
int watch_verify(struct afe *afe);

#endif
