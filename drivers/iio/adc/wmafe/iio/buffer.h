/* SPDX-License-Identifier: GPL-2.0 */
/* The stream as an IIO buffer. */
#ifndef WMAFE_BUFFER_H
#define WMAFE_BUFFER_H

#include <linux/iio/buffer_impl.h>
#include <linux/iio/iio.h>
#include <linux/mutex.h>

#include "../capture/capture.h"

struct wmafe_buffer {
	struct iio_buffer iio;
	struct wmafe_capture *cap;
	struct mutex lock;	/* the members below, and the stream while open */
	bool open;
	bool gone;
	int error;		/* what ended the capture, once it is closed */
};

int wmafe_buffer_init(struct wmafe_buffer *buffer, struct iio_dev *indio_dev,
		      struct wmafe_capture *cap);
void wmafe_buffer_disconnect(struct wmafe_buffer *buffer);

#endif
