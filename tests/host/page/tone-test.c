// SPDX-License-Identifier: GPL-2.0
/* Depths, byte order, line art, and the user's adjustments. */

#include <math.h>
#include <string.h>

#include "rig.h"

/* Column x is sRGB's code 20 * x + 10. */
static double scene_steps(unsigned int x, double y, unsigned int colour)
{
	(void)y;
	(void)colour;

	return pow(((20 * x + 10) / 255.0 + 0.055) / 1.055, 2.4);
}

static bool gives(struct rig *rig, struct page_request request, const char *bytes, size_t count)
{
	rig->request = request;
	rig->request.lines = 1;

	return !rig_render(rig) && rig->size.row_bytes == count && !memcmp(rig->page, bytes, count);
}

#define GIVES(bytes, ...) \
	gives(&rig, (struct page_request) { __VA_ARGS__ }, bytes, sizeof(bytes) - 1)
/* Codes 50, 70 and 90. */
#define THREE .mode = PAGE_GREY, .crop = { RIG_FIRST + 2, 3 }

void test_tone(void)
{
	struct rig rig;
	uint16_t host;

	rig_init(&rig, 13, 1);
	rig.scene = scene_steps;
	check("grey is in sRGB's codes", GIVES("\x32\x46\x5a", THREE));
	check("brightness 12 adds 6% of the scale",
	      GIVES("\x41\x55\x69", THREE, .brightness = 12));
	check("contrast -100 leaves mid-grey", GIVES("\x80\x80\x80", THREE, .contrast = -100));
	check("contrast 20 steepens by tan 54", GIVES("\x15\x30\x4c", THREE, .contrast = 20));
	check("gamma 2 takes the root", GIVES("\x71\x86\x97", THREE, .gamma = 2));
	check("line art has the first pixel at the top, 1 for black, and no stray bits",
	      GIVES("\xfc\x00", .mode = PAGE_LINEART));
	check("brightness moves its threshold",
	      GIVES("\xff\xc0", .mode = PAGE_LINEART, .brightness = -60));

	rig.request = (struct page_request) { THREE, .lines = 1, .depth = 16 };
	rig_render(&rig);
	memcpy(&host, rig.page, sizeof(host));
	check_within("16 bits are in the host's order", host, 50 * 257 - 8, 50 * 257 + 8);
	rig.request.big_endian = true;
	rig_render(&rig);
	check("or big-endian", (rig.page[0] << 8 | rig.page[1]) == host);

	rig.request.gamma = NAN;
	check("a gamma that is no number is refused",
	      rig_render(&rig) && strstr(rig.job.status.message, "gamma is from"));
	rig_free(&rig);
}
