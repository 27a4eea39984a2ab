/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing IIO's standard attributes. */
#ifndef WMAFE_ATTR_STANDARD_H
#define WMAFE_ATTR_STANDARD_H

#include <linux/iio/iio.h>

int wmafe_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int *val,
		   int *val2, long mask);
int wmafe_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int val,
		    int val2, long mask);
int wmafe_write_raw_get_fmt(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			    long mask);

#endif
