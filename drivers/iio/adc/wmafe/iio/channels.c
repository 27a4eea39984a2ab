// SPDX-License-Identifier: GPL-2.0
/* Which channels and attributes a board has. */

#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/sysfs.h>

#include "attr-custom.h"
#include "attr-port.h"
#include "attr-standard.h"
#include "channels.h"
#include "debugfs.h"
#include "device.h"

#define WMAFE_CLAMP_CHANNEL 3

static struct iio_chan_spec wmafe_input_channel(const struct wmafe *afe, unsigned int channel)
{
	unsigned long listed = BIT(IIO_CHAN_INFO_HARDWAREGAIN) | BIT(IIO_CHAN_INFO_CALIBBIAS);
	unsigned int bits = wmafe_sample_bits(&afe->board);
	bool port = wmafe_has_port(&afe->board);

	if (wmafe_has_pixel_gain(&afe->board))
		listed |= BIT(IIO_CHAN_INFO_CALIBSCALE);

	return (struct iio_chan_spec) {
		.type = IIO_VOLTAGE,
		.indexed = 1,
		.channel = channel,
		.info_mask_separate = listed | BIT(IIO_CHAN_INFO_SCALE) |
				      BIT(IIO_CHAN_INFO_OFFSET) |
				      BIT(port ? IIO_CHAN_INFO_RAW : IIO_CHAN_INFO_ENABLE),
		.info_mask_separate_available = listed,
		.info_mask_shared_by_all = BIT(IIO_CHAN_INFO_SAMP_FREQ),
		.info_mask_shared_by_all_available = BIT(IIO_CHAN_INFO_SAMP_FREQ),
		.scan_index = port ? channel : -1,
		.scan_type = {
			.sign = 'u',
			.realbits = bits,
			.storagebits = round_up(bits, 8),
			.shift = round_up(bits, 8) - bits,
			.endianness = IIO_BE,
		},
	};
}

static const struct iio_chan_spec wmafe_clamp_channel = {
	.type = IIO_VOLTAGE,
	.indexed = 1,
	.output = 1,
	.channel = WMAFE_CLAMP_CHANNEL,
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE) |
			      BIT(IIO_CHAN_INFO_OFFSET),
	.info_mask_separate_available = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),
	.scan_index = -1,
};

static int wmafe_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			    const int **vals, int *type, int *length, long mask)
{
	struct wmafe *afe = iio_priv(indio_dev);

	if (mask == IIO_CHAN_INFO_INT_TIME)
		return wmafe_exposure_range(afe, vals, type, length);

	return wmafe_choices_read(&afe->choices, vals, type, length, mask);
}

static int wmafe_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			    char *label)
{
	static const char * const labels[] = { "red", "green", "blue", "vrlc" };

	return sysfs_emit(label, "%s\n", labels[chan->channel]);
}

static const struct iio_info wmafe_info = {
	.read_raw = wmafe_read_raw,
	.write_raw = wmafe_write_raw,
	.write_raw_get_fmt = wmafe_write_raw_get_fmt,
	.read_avail = wmafe_read_avail,
	.read_label = wmafe_read_label,
	.debugfs_reg_access = wmafe_reg_access,
};

int wmafe_channels_init(struct iio_dev *indio_dev)
{
	struct wmafe *afe = iio_priv(indio_dev);
	const struct iio_chan_spec_ext_info *ext_info;
	struct iio_chan_spec *channels;

	channels = devm_kcalloc(afe->ctl.dev, WMAFE_CHANNELS + 1, sizeof(*channels), GFP_KERNEL);
	ext_info = wmafe_custom_attrs(afe);
	if (!channels || !ext_info)
		return -ENOMEM;

	for (unsigned int i = 0; i < WMAFE_CHANNELS; i++) {
		channels[i] = wmafe_input_channel(afe, i);
		channels[i].ext_info = ext_info;
		wmafe_exposure_add(afe, &channels[i]);
	}
	channels[WMAFE_CLAMP_CHANNEL] = wmafe_clamp_channel;

	indio_dev->info = &wmafe_info;
	indio_dev->channels = channels;
	indio_dev->num_channels = WMAFE_CHANNELS + !afe->board.external_vrlc;

	return wmafe_choices_init(&afe->choices, &afe->ctl);
}
