/* SPDX-License-Identifier: GPL-2.0 */
/* Which channels and attributes a board has. */
#ifndef WMAFE_CHANNELS_H
#define WMAFE_CHANNELS_H

#include <linux/iio/iio.h>

int wmafe_channels_init(struct iio_dev *indio_dev);

#endif
