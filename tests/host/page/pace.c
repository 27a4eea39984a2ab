// SPDX-License-Identifier: GPL-2.0
/*
 * The model scanner is as fast as the host, so a page with no end would soon be
 * huge. After PACE_LINES lines this slows it, and makes the file "paced".
 */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "device/afe.h"

const uint8_t *__real_afe_next_line(struct afe *afe);

const uint8_t *__wrap_afe_next_line(struct afe *afe)
{
	static int lines;

	if (++lines > atoi(getenv("PACE_LINES"))) {
		close(creat("paced", 0600));
		usleep(10000);
	}

	return __real_afe_next_line(afe);
}
