/* SPDX-License-Identifier: GPL-2.0 */
/* The ways to keep a DMA engine filling the ring. */
#ifndef WMAFE_FEED_H
#define WMAFE_FEED_H

#include <linux/types.h>

#include "ring.h"

extern const struct wmafe_feed wmafe_cyclic_feed;
extern const struct wmafe_feed wmafe_queue_feed;

#endif
