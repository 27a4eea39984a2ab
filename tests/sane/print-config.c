// SPDX-License-Identifier: GPL-2.0
/* Prints what the library makes of the wmafe.conf that it finds, on one line. */

#include <stdio.h>
#include <string.h>

#include "scanner/config.h"
#include "scanner/typed.h"

static void print_key(const struct option_spec *spec, const char *value)
{
	char *words[TYPED_WORDS_MAX];

	printf(" %s=", spec->name);
	if (!strstr(spec->name, "-program") || typed_words(strdupa(value), words)) {
		printf("%s", value ?: "");
		return;
	}

	for (char **word = words; *word; word++)
		printf("<%s>", *word);
}

int main(void)
{
	struct job job = { };
	struct config *config = config_load(&job);

	if (!config) {
		fprintf(stderr, "%s. %s\n", job.status.message, job.status.advice);
		return 1;
	}

	for (unsigned int i = 0; i < config->count; i++) {
		const struct config_section *section = &config->sections[i];

		printf("[%s]", section->name);
		for (unsigned int row = 0; option_table[row].name; row++) {
			if (section->keys[row].line)
				print_key(&option_table[row], section->keys[row].value);
		}
	}
	putchar('\n');
	config_free(config);

	return 0;
}
