/* SPDX-License-Identifier: GPL-2.0 */
/* From a page to the file that the options name. */
#ifndef SAVE_H
#define SAVE_H

#include "image/image.h"
#include "page/page.h"

/* Settles the output and its format, or says why they will not do. */
int save_prepare(struct job *job, struct options *options);
/* The page that @options ask for, in the byte order of its format. */
void save_request(struct page_request *request, const struct options *options);
/* For image_close(). With @may_finish, hooks may end a page of known height early. */
struct image *save_open(struct job *job, const struct page *page, const struct options *options,
			bool may_finish);
/* Starts the page, and writes its rows. If its height is not known, Ctrl-C is its end. */
int save_rows(struct job *job, struct page *page, const struct page_hooks *hooks,
	      struct image *image, const struct options *options);

#endif
