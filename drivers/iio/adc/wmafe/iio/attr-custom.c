// SPDX-License-Identifier: GPL-2.0
/* The attributes for which IIO has no standard name. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "attr-custom.h"
#include "attr-port.h"

static int wmafe_parse(const char *buf, int min, int max, int *val)
{
	return kstrtoint(buf, 0, val) || *val < min || *val > max ? -EINVAL : 0;
}

static ssize_t wmafe_pixel_offset_read(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan, char *buf)
{
	struct wmafe *afe = iio_priv(indio_dev);

	guard(mutex)(&afe->ctl.lock);

	return wmafe_control_sync(&afe->ctl) ?:
	       sysfs_emit(buf, "%d\n", afe->ctl.state.levels[chan->channel].pixel_offset);
}

static int wmafe_pixel_offset_set(struct wmafe *afe, unsigned int channel, int val)
{
	struct wmafe_state next;

	guard(mutex)(&afe->ctl.lock);

	next = afe->ctl.state;
	next.levels[channel].pixel_offset = val;

	return wmafe_control_commit(&afe->ctl, &next);
}

static ssize_t wmafe_pixel_offset_write(struct iio_dev *indio_dev, uintptr_t private,
					const struct iio_chan_spec *chan, const char *buf,
					size_t len)
{
	struct wmafe *afe = iio_priv(indio_dev);
	int val, ret;

	ret = wmafe_parse(buf, WMAFE_PIXEL_OFFSET_MIN, WMAFE_PIXEL_OFFSET_MAX, &val);
	if (ret)
		return ret;

	if (!afe->ctl.regs.bus.parallel)
		return wmafe_pixel_offset_set(afe, chan->channel, val) ?: len;

	if (!iio_device_claim_direct(indio_dev))
		return -EBUSY;

	ret = wmafe_pixel_offset_set(afe, chan->channel, val);
	iio_device_release_direct(indio_dev);

	return ret ?: len;
}

static ssize_t wmafe_pixel_offsets_read(struct iio_dev *indio_dev, uintptr_t private,
					const struct iio_chan_spec *chan, char *buf)
{
	return sysfs_emit(buf, "[%d 1 %d]\n", WMAFE_PIXEL_OFFSET_MIN, WMAFE_PIXEL_OFFSET_MAX);
}

static ssize_t wmafe_line_length_read(struct iio_dev *indio_dev, uintptr_t private,
				      const struct iio_chan_spec *chan, char *buf)
{
	const struct wmafe *afe = iio_priv(indio_dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(afe->cap.line_length));
}

static ssize_t wmafe_line_length_write(struct iio_dev *indio_dev, uintptr_t private,
				       const struct iio_chan_spec *chan, const char *buf,
				       size_t len)
{
	struct wmafe *afe = iio_priv(indio_dev);
	int val, ret;

	ret = wmafe_parse(buf, wmafe_line_min(&afe->board), WMAFE_LINE_MAX, &val);
	if (ret)
		return ret;

	if (!iio_device_claim_direct(indio_dev))
		return -EBUSY;

	WRITE_ONCE(afe->cap.line_length, val);
	iio_device_release_direct(indio_dev);

	return len;
}

static ssize_t wmafe_errors_read(struct iio_dev *indio_dev, uintptr_t fault,
				 const struct iio_chan_spec *chan, char *buf)
{
	const struct wmafe *afe = iio_priv(indio_dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(afe->cap.ring.faults[fault]));
}

static const struct iio_chan_spec_ext_info wmafe_pixel_offset_info[] = {
	{
		.name = "pixel_offset",
		.read = wmafe_pixel_offset_read,
		.write = wmafe_pixel_offset_write,
	}, {
		.name = "pixel_offset_available",
		.read = wmafe_pixel_offsets_read,
	},
};

static const struct iio_chan_spec_ext_info wmafe_line_length_info = {
	.name = "line_length",
	.shared = IIO_SHARED_BY_ALL,
	.read = wmafe_line_length_read,
	.write = wmafe_line_length_write,
};

#define WMAFE_ERRORS(_name, _fault) { \
	.name = "errors_" _name, \
	.shared = IIO_SHARED_BY_ALL, \
	.read = wmafe_errors_read, \
	.private = _fault, \
}

static const struct iio_chan_spec_ext_info wmafe_errors_info[] = {
	WMAFE_ERRORS("overrun", WMAFE_FAULT_OVERRUN),
	WMAFE_ERRORS("dma", WMAFE_FAULT_DMA),
	WMAFE_ERRORS("bank_switch", WMAFE_FAULT_BANK_SWITCH),
	WMAFE_ERRORS("stall", WMAFE_FAULT_STALL),
	WMAFE_ERRORS("suspend", WMAFE_FAULT_SUSPEND),
	WMAFE_ERRORS("control", WMAFE_FAULT_CONTROL),
};

static const struct iio_chan_spec_ext_info wmafe_port_errors_info =
	WMAFE_ERRORS("port_overflow", WMAFE_FAULT_PORT);

/* Returns those that the board has, for its input channels, or NULL without memory. */
const struct iio_chan_spec_ext_info *wmafe_custom_attrs(struct wmafe *afe)
{
	/* With line_length or the port's counter, and a terminator */
	size_t count = ARRAY_SIZE(wmafe_pixel_offset_info) + ARRAY_SIZE(wmafe_errors_info) +
		       WMAFE_PORT_ATTRS + 2;
	struct iio_chan_spec_ext_info *list, *next;

	list = devm_kcalloc(afe->ctl.dev, count, sizeof(*list), GFP_KERNEL);
	if (!list)
		return NULL;

	next = list;
	if (wmafe_has_pixel_offset(&afe->board)) {
		memcpy(next, wmafe_pixel_offset_info, sizeof(wmafe_pixel_offset_info));
		next += ARRAY_SIZE(wmafe_pixel_offset_info);
	}

	if (wmafe_has_port(&afe->board)) {
		if (afe->cap.source.port) {
			memcpy(next, wmafe_port_attrs, sizeof(wmafe_port_attrs));
			next += WMAFE_PORT_ATTRS;
			*next++ = wmafe_port_errors_info;
		} else if (afe->board.line_by_line) {
			*next++ = wmafe_line_length_info;
		}
		memcpy(next, wmafe_errors_info, sizeof(wmafe_errors_info));
	}

	return list;
}
