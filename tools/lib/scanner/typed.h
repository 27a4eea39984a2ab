/* SPDX-License-Identifier: GPL-2.0 */
/* Text as people type it and editors save it. */
#ifndef SCANNER_TYPED_H
#define SCANNER_TYPED_H

#include "base/status.h"

#define TYPED_WORDS_MAX 64

/*
 * A copy of a file in UTF-8, for free(), with no byte-order mark, only "\n" to
 * end a line, and plain spaces, quotes and dashes for a word processor's.
 */
char *typed_text(struct job *job, const char *path, const uint8_t *bytes, size_t size);

/* These work in place, and record no failure. */
char *typed_trim(char *text);
void typed_cut_comment(char *line);
char *typed_unquote(char *text);
/* Splits at spaces outside quotes, and ends @words with NULL. Returns why not, or NULL. */
const char *typed_words(char *text, char **words);

/* How many letters must be added, dropped or changed to make one word the other. */
unsigned int typed_distance(const char *typed, const char *word);

#endif
