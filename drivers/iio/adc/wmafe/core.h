/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One front end, as the parts of the core module share it.
 *
 * Locks nest in this order: IIO's mode lock, which is held to start or stop a
 * capture and keeps out what must not change during one; the buffer's; the
 * device's; the ring's.
 */
#ifndef WMAFE_CORE_H
#define WMAFE_CORE_H

#include <linux/bitmap.h>
#include <linux/iio/buffer_impl.h>
#include <linux/iio/iio.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/types.h>

#include "board.h"
#include "compat.h"
#include "image.h"
#include "mode.h"
#include "ring.h"
#include "stream.h"
#include "wmafe.h"

#define WMAFE_SUPPLIES		4
/* As many as fit in one page of sysfs. */
#define WMAFE_RATES		320
#define WMAFE_CLAMP_CHANNEL	3

struct wmafe_supplies {
	struct regulator_bulk_data bulk[WMAFE_SUPPLIES];
	unsigned int count;
};

struct wmafe_power {
	struct wmafe_supplies rails;
	struct wmafe_supplies references;
	struct gpio_desc *oeb;
	struct gpio_desc *reset;
};

struct wmafe_rates {
	struct clk *mclk;
	struct clk *vsmp;
	int hz[WMAFE_RATES];	/* ascending */
	unsigned int count;
};

/* The contents of the _available attributes. */
struct wmafe_choices {
	int *gain;
	int gain_length;
	int dac[3];
	int clamp[3];
	int clamp_scale[4];
	int clamp_scale_length;
};

struct wmafe_line_start {
	struct gpio_desc *gpio;
	int irq;
	u64 next_line;
	bool failed;
};

struct wmafe_buffer {
	struct iio_buffer iio;
	struct mutex lock;	/* the members below, and the stream while open */
	bool open;
	bool gone;
	int error;		/* what ended the capture, once it is closed */
};

struct wmafe {
	struct device *dev;
	struct wmafe_bus bus;
	struct wmafe_board board;
	struct wmafe_power power;
	struct wmafe_rates rates;
	struct wmafe_choices choices;

	struct mutex lock;	/* the control bus and the next three */
	bool powered;
	struct wmafe_state state;
	DECLARE_BITMAP(unsure, WMAFE_REGS);	/* the chip may differ from the cache */

	/* Only with a port */
	bool clocked;		/* VSMP runs for a capture */
	struct wmafe_ring ring;
	struct wmafe_stream stream;
	struct wmafe_line_start line_start;
	struct wmafe_buffer buffer;
};

static inline bool wmafe_has_port(const struct wmafe *afe)
{
	return afe->board.port_type != WMAFE_PORT_NONE;
}

/* state.c; all with the device's lock held */
int wmafe_state_sync(struct wmafe *afe);
int wmafe_state_commit(struct wmafe *afe, const struct wmafe_state *next);
void wmafe_state_force(struct wmafe *afe);
int wmafe_state_restart_cycle(struct wmafe *afe);
int wmafe_state_set_mode(struct wmafe *afe, unsigned long channels, struct wmafe_clocks clocks);
int wmafe_state_reset(struct wmafe *afe);
int wmafe_state_read_back(struct wmafe *afe, unsigned int reg, unsigned int *val);

/* power.c; _on() and _off() with the device's lock held */
int wmafe_power_init(struct wmafe *afe);
int wmafe_power_start(struct wmafe *afe);
int wmafe_power_on(struct wmafe *afe);
void wmafe_power_off(struct wmafe *afe);
int wmafe_power_wake(struct wmafe *afe);
void wmafe_power_sleep(struct wmafe *afe);
int wmafe_power_get(struct wmafe *afe);
void wmafe_power_put(struct wmafe *afe);

/* rate.c */
int wmafe_rate_init(struct wmafe *afe);
struct wmafe_clocks wmafe_rate_get(const struct wmafe *afe);
int wmafe_rate_set(struct wmafe *afe, int hz);

/* capture.c */
int wmafe_capture_start(struct wmafe *afe, unsigned long channels, u32 scans);
void wmafe_capture_halt(struct wmafe *afe);
void wmafe_capture_stop(struct wmafe *afe);
int wmafe_capture_one(struct wmafe *afe, unsigned int channel, int *val);

/* lines.c */
int wmafe_lines_init(struct wmafe *afe);
void wmafe_lines_start(struct wmafe *afe);
void wmafe_lines_stop(struct wmafe *afe);

/* buffer.c */
int wmafe_buffer_init(struct iio_dev *indio_dev);
void wmafe_buffer_disconnect(void *afe);

/* channels.c */
int wmafe_channels_init(struct iio_dev *indio_dev);
int wmafe_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		     const int **vals, int *type, int *length, long mask);
int wmafe_read_label(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, char *label);

/* controls.c */
void wmafe_split_nano(s64 nano, int *val, int *val2);
int wmafe_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int *val,
		   int *val2, long mask);
int wmafe_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan, int val,
		    int val2, long mask);
int wmafe_write_raw_get_fmt(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
			    long mask);

/* extras.c */
const struct iio_chan_spec_ext_info *wmafe_extras_init(struct wmafe *afe);

/* debugfs.c */
int wmafe_reg_access(struct iio_dev *indio_dev, unsigned int reg, unsigned int writeval,
		     unsigned int *readval);
void wmafe_timing_test_stop(void *afe);
void wmafe_debugfs_init(struct iio_dev *indio_dev);

#endif
