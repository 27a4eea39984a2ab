// SPDX-License-Identifier: GPL-2.0
/* Text as people type it and editors save it. */

#include <stdlib.h>
#include <string.h>

#include "scanner/typed.h"

#define SPACES		" \t\f\v"
#define WORD_MAX	32

static const struct {
	const char *typed;
	const char *plain;
} lookalikes[] = {
	{ "\r\n", "\n" }, { "\r", "\n" },
	/* A byte-order mark, a space of no width, and MS-DOS's end of file. */
	{ "\ufeff", "" }, { "\u200b", "" }, { "\x1a", "" },
	{ "\u00a0", " " }, { "\u202f", " " },
	{ "\u201c", "\"" }, { "\u201d", "\"" }, { "\u2018", "'" }, { "\u2019", "'" },
	{ "\u2011", "-" }, { "\u2013", "-" }, { "\u2212", "-" },
};

static char *put_utf8(char *out, unsigned int code)
{
	static const uint8_t leads[] = { 0, 0xc0, 0xe0, 0xf0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = leads[more] | code >> 6 * more;
	while (more--)
		*out++ = 0x80 | (code >> 6 * more & 0x3f);

	return out;
}

/* Notepad's "Unicode", and PowerShell's redirection. Returns the length. */
static size_t from_utf16(const uint8_t *bytes, size_t size, char *text)
{
	bool little = bytes[0] == 0xff;
	unsigned int high = 0;
	char *out = text;

	for (size_t i = 0; i + 1 < size; i += 2) {
		unsigned int unit = bytes[i + little] << 8 | bytes[i + !little];

		if (unit >> 10 == 0x36)
			high = 0x10000 + ((unit & 0x3ff) << 10);
		else
			out = put_utf8(out, unit >> 10 == 0x37 ? high + (unit & 0x3ff) : unit);
	}

	return out - text;
}

static void make_plain(char *text)
{
	for (const char *in = text; *in;) {
		size_t i = 0;

		while (i < COUNT_OF(lookalikes) &&
		       (*in != *lookalikes[i].typed ||
			strncmp(in, lookalikes[i].typed, strlen(lookalikes[i].typed))))
			i++;

		if (i == COUNT_OF(lookalikes)) {
			*text++ = *in++;
			continue;
		}
		in += strlen(lookalikes[i].typed);
		if (*lookalikes[i].plain)
			*text++ = *lookalikes[i].plain;
	}
	*text = '\0';
}

char *typed_text(struct job *job, const char *path, const uint8_t *bytes, size_t size)
{
	char *text = allocate(job, 2 * size + 1, 1);
	unsigned int line = 1;

	if (!text)
		return NULL;

	if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
		size = from_utf16(bytes, size, text);
	else
		memcpy(text, bytes, size);

	if (strlen(text) == size) {
		make_plain(text);
		return text;
	}

	for (const char *at = text; *at; at++)
		line += *at == '\n';
	job_record(job, STATUS_INVALID, "Save it as plain text, in UTF-8",
		   "%s:%u: the file has a zero byte", path, line);
	free(text);

	return NULL;
}

char *typed_trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && strchr(SPACES, end[-1]))
		*--end = '\0';

	return text + strspn(text, SPACES);
}

static bool is_quote(char letter)
{
	return letter == '"' || letter == '\'';
}

/* A comment begins a word, so that a path may have # in it. An apostrophe opens nothing. */
void typed_cut_comment(char *line)
{
	for (char *at = line; *at; at++) {
		bool begins_word = at == line || strchr(SPACES "]", at[-1]);

		if (is_quote(*at) && (begins_word || at[-1] == '=')) {
			at = strchr(at + 1, *at) ?: at;
		} else if (begins_word && (*at == '#' || *at == ';')) {
			*at = '\0';
			return;
		}
	}
}

char *typed_unquote(char *text)
{
	char *end = is_quote(*text) ? strchr(text + 1, *text) : NULL;

	if (!end || end[1])
		return text;

	*end = '\0';

	return text + 1;
}

const char *typed_words(char *text, char **words)
{
	const char *in = text + strspn(text, SPACES);
	size_t count = 0;

	while (*in) {
		char quote = 0;

		if (count + 1 == TYPED_WORDS_MAX)
			return "has too many words";

		words[count++] = text;
		for (; *in && (quote || !strchr(SPACES, *in)); in++) {
			if (quote ? *in == quote : is_quote(*in))
				quote = quote ? 0 : *in;
			else
				*text++ = *in;
		}
		if (quote)
			return "has a quote that is not closed";

		in += strspn(in, SPACES);
		*text++ = '\0';
	}
	words[count] = NULL;

	return count && *words[0] ? NULL : "is empty";
}

unsigned int typed_distance(const char *typed, const char *word)
{
	size_t length = strnlen(word, WORD_MAX);
	unsigned int costs[WORD_MAX + 1];

	for (size_t i = 0; i <= length; i++)
		costs[i] = i;

	for (; *typed; typed++) {
		unsigned int diagonal = costs[0]++;

		for (size_t i = 1; i <= length; i++) {
			unsigned int changed = diagonal + (*typed != word[i - 1]);
			unsigned int least = costs[i] < costs[i - 1] ? costs[i] : costs[i - 1];

			diagonal = costs[i];
			costs[i] = changed <= least ? changed : least + 1;
		}
	}

	return costs[length];
}
