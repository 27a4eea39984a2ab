/* SPDX-License-Identifier: GPL-2.0 */
/* Aids for bring-up. */
#ifndef WMAFE_DEBUGFS_H
#define WMAFE_DEBUGFS_H

#include <linux/iio/iio.h>

int wmafe_reg_access(struct iio_dev *indio_dev, unsigned int reg, unsigned int writeval,
		     unsigned int *readval);
void wmafe_debugfs_init(struct iio_dev *indio_dev);

#endif
