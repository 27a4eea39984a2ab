/* SPDX-License-Identifier: GPL-2.0 */
/* The attributes that a programmable port adds: the exposure, and the sensor's line. */
#ifndef WMAFE_ATTR_PORT_H
#define WMAFE_ATTR_PORT_H

#include <linux/iio/iio.h>

#include "device.h"

void wmafe_exposure_add(const struct wmafe *afe, struct iio_chan_spec *chan);
int wmafe_exposure_read(const struct wmafe *afe, unsigned int channel, int *val, int *val2);
int wmafe_exposure_write(struct wmafe *afe, unsigned int channel, int val, int val2);
int wmafe_exposure_range(struct wmafe *afe, const int **vals, int *type, int *length);

#endif
