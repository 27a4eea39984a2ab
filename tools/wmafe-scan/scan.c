// SPDX-License-Identifier: GPL-2.0
/* The scan command: applies a calibration, and streams a page to a file. */

#include <stdlib.h>

#include "calibration/apply.h"
#include "commands.h"
#include "device/lamp.h"
#include "save.h"

static int scan_to_file(struct afe *afe, struct page *page, const struct options *options)
{
	struct image *image;
	struct lamp lamp;
	int ret;

	if (lamp_open(&lamp, afe, options->lamp, options->warm_up_ms))
		return -1;

	image = save_open(afe->job, page, options, false);
	if (!image)
		return -1;

	ret = (options->lamp ? lamp_switch(&lamp, true) : 0) ?:
	      save_rows(afe->job, page, NULL, image, options);
	lamp_restore(&lamp);

	return image_close(image, ret);
}

static int run(struct afe *afe, const struct options *options)
{
	struct calibration calibration;
	struct page_request request;
	struct page *page = NULL;
	int ret = -1;

	if (calfile_load(afe->job, &calibration, options->calibration))
		return -1;

	if (option_given(options, "row-gap"))
		calibration.row_gap = options->row_gap;
	save_request(&request, options);
	if (!calibration_apply(afe, &calibration, options))
		page = page_open(afe, &calibration, &request);
	if (page)
		ret = scan_to_file(afe, page, options);
	page_close(page);
	free(calibration.shading);

	return ret;
}

const struct command scan_command = {
	.name = "scan",
	.help = "scan a page with that calibration",
	.options = FOR_SCAN,
	.keeps_settings = true,
	.prepare = save_prepare,
	.run = run,
};
