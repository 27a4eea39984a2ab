// SPDX-License-Identifier: GPL-2.0
/* Which channels and attributes a board has, and the values that each takes. */

#include <linux/device.h>
#include <linux/iio/iio.h>
#include <linux/math64.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "core.h"

static struct iio_chan_spec wmafe_input_channel(const struct wmafe *afe, unsigned int channel)
{
	unsigned long listed = BIT(IIO_CHAN_INFO_HARDWAREGAIN) | BIT(IIO_CHAN_INFO_CALIBBIAS);
	unsigned int bits = wmafe_sample_bits(&afe->board);
	bool port = wmafe_has_port(afe);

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

static s64 wmafe_gain_nano(const struct wmafe_board *board, int code)
{
	const struct wmafe_levels levels = { .pga = code };

	return wmafe_view_nano(board, &levels, WMAFE_VIEW_GAIN);
}

static bool wmafe_gain_is_linear(const struct wmafe_board *board)
{
	return !board->chip->analog->pga.den_step;
}

/* Even steps are given as a range; 512 gains would not fit in a page. */
static int wmafe_list_gains(struct wmafe *afe)
{
	const struct wmafe_board *board = &afe->board;
	int last = board->chip->analog->pga.code_max;
	int count = wmafe_gain_is_linear(board) ? 3 : last + 1;
	s64 low = wmafe_gain_nano(board, 0), high = wmafe_gain_nano(board, last);
	const s64 range[] = { low, div_s64(high - low + last / 2, last), high };
	int *gain;

	gain = devm_kcalloc(afe->dev, 2 * count, sizeof(*gain), GFP_KERNEL);
	if (!gain)
		return -ENOMEM;

	for (int i = 0; i < count; i++)
		wmafe_split_nano(wmafe_gain_is_linear(board) ? range[i] : wmafe_gain_nano(board, i),
				 &gain[2 * i], &gain[2 * i + 1]);

	afe->choices.gain = gain;
	afe->choices.gain_length = 2 * count;

	return 0;
}

static void wmafe_list_codes(struct wmafe *afe)
{
	const struct wmafe_board *board = &afe->board;
	const struct wmafe_analog *analog = board->chip->analog;

	/* RLCDACRNG = 1 is the finer range. */
	afe->choices = (struct wmafe_choices) {
		.dac = { analog->dac_min, 1, WMAFE_DAC_MAX },
		.clamp = { 0, 1, analog->clamp_max },
		.clamp_scale = {
			wmafe_clamp_range(board, 1).step_uv, MILLI,
			wmafe_clamp_range(board, 0).step_uv, MILLI,
		},
		.clamp_scale_length = wmafe_has(board->chip, WMAFE_F_RLCDACRNG) ? 4 : 2,
	};
}

int wmafe_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		     const int **vals, int *type, int *length, long mask)
{
	static const int pixel_gains[] = {
		1, WMAFE_PIXEL_GAIN_UNITY,
		1, WMAFE_PIXEL_GAIN_UNITY,
		WMAFE_PIXEL_GAIN_MAX, WMAFE_PIXEL_GAIN_UNITY,
	};
	const struct wmafe *afe = iio_priv(indio_dev);
	const struct wmafe_choices *choices = &afe->choices;

	*type = IIO_VAL_INT;

	switch (mask) {
	case IIO_CHAN_INFO_HARDWAREGAIN:
		*vals = choices->gain;
		*type = IIO_VAL_INT_PLUS_NANO;
		*length = choices->gain_length;
		return wmafe_gain_is_linear(&afe->board) ? IIO_AVAIL_RANGE : IIO_AVAIL_LIST;
	case IIO_CHAN_INFO_CALIBBIAS:
		*vals = choices->dac;
		return IIO_AVAIL_RANGE;
	case IIO_CHAN_INFO_CALIBSCALE:
		*vals = pixel_gains;
		*type = IIO_VAL_FRACTIONAL;
		return IIO_AVAIL_RANGE;
	case IIO_CHAN_INFO_SAMP_FREQ:
		*vals = afe->rates.hz;
		*length = afe->rates.count;
		return IIO_AVAIL_LIST;
	case IIO_CHAN_INFO_RAW:
		*vals = choices->clamp;
		return IIO_AVAIL_RANGE;
	case IIO_CHAN_INFO_SCALE:
		*vals = choices->clamp_scale;
		*type = IIO_VAL_FRACTIONAL;
		*length = choices->clamp_scale_length;
		return IIO_AVAIL_LIST;
	default:
		return -EINVAL;
	}
}

int wmafe_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, char *label)
{
	static const char * const labels[] = { "red", "green", "blue", "vrlc" };

	return sysfs_emit(label, "%s\n", labels[chan->channel]);
}

int wmafe_channels_init(struct iio_dev *indio_dev)
{
	struct wmafe *afe = iio_priv(indio_dev);
	const struct iio_chan_spec_ext_info *ext_info;
	struct iio_chan_spec *channels;

	channels = devm_kcalloc(afe->dev, WMAFE_CHANNELS + 1, sizeof(*channels), GFP_KERNEL);
	ext_info = wmafe_extras_init(afe);
	if (!channels || !ext_info)
		return -ENOMEM;

	for (unsigned int i = 0; i < WMAFE_CHANNELS; i++) {
		channels[i] = wmafe_input_channel(afe, i);
		channels[i].ext_info = ext_info;
	}
	channels[WMAFE_CLAMP_CHANNEL] = wmafe_clamp_channel;

	indio_dev->channels = channels;
	indio_dev->num_channels = WMAFE_CHANNELS + !afe->board.external_vrlc;

	wmafe_list_codes(afe);

	return wmafe_list_gains(afe);
}
