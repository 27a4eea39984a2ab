// SPDX-License-Identifier: GPL-2.0
/* The scan command: applies a calibration, and streams a page to a file. */

#include "commands.h"
#include "save.h"
#include "scanner/scanner.h"

static int scan_to_file(struct scanner *scanner, const struct options *options)
{
	enum motion_kind kind = options_motion(options);
	const struct page_hooks *hooks = kind == MOTION_NONE ? NULL : &scanner->motion->hooks;
	struct job *job = scanner->afe->job;
	struct page_request request;
	struct image *image;
	struct page *page;

	save_request(&request, options);
	page = scanner_open_page(scanner, &request, false);
	image = page ? save_open(job, page, options, kind == MOTION_FEEDER) : NULL;

	return image ? image_close(image, save_rows(job, page, hooks, image, options)) : -1;
}

static int run(struct afe *afe, const struct options *options)
{
	struct scanner *scanner = scanner_open(afe, options);
	int ret = scanner ? scan_to_file(scanner, options) : -1;

	scanner_close(scanner, false);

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
