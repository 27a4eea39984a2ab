/* SPDX-License-Identifier: GPL-2.0 */
/* The attributes for which IIO has no standard name. */
#ifndef WMAFE_ATTR_CUSTOM_H
#define WMAFE_ATTR_CUSTOM_H

#include <linux/iio/iio.h>

#include "device.h"

const struct iio_chan_spec_ext_info *wmafe_custom_attrs(struct wmafe *afe);

#endif
