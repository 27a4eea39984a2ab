/* SPDX-License-Identifier: GPL-2.0 */
/* The front end's attributes as numbers. */
#ifndef DEVICE_SETTINGS_H
#define DEVICE_SETTINGS_H

#include "device/afe.h"

#define SAVED_MAX 16

/* The one law: (raw + offset) * scale_mv is the input. */
struct law {
	double scale_mv;
	double offset;
};

struct saved_settings {
	unsigned int count;
	struct saved_setting {
		int owner;
		const char *name;
		double value;
	} items[SAVED_MAX];
};

int setting_get(struct afe *afe, int owner, const char *name, double *value);
int setting_set(struct afe *afe, int owner, const char *name, double value);
/* Records no failure, and returns 0 or a negative errno. */
int setting_try(struct afe *afe, int owner, const char *name, double value);
int setting_range(struct afe *afe, int owner, const char *name, double *min, double *max);

int law_get(struct afe *afe, int colour, struct law *law);
int settings_use_rate(struct afe *afe, unsigned int rate_hz);
int settings_use_line_length(struct afe *afe, unsigned int *line_length);
int settings_idle_digital_stage(struct afe *afe, struct channels channels);

int settings_save(struct afe *afe, struct saved_settings *saved);
int settings_restore(struct afe *afe, const struct saved_settings *saved);

#endif
