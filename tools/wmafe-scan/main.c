// SPDX-License-Identifier: GPL-2.0
/* wmafe-scan: from a bare board to a calibrated image. */

#include <stdio.h>
#include <stdlib.h>

#include "options.h"
#include "settings.h"

static void on_stop(int number)
{
	stop_signal = number;
}

/* No signal may end the program before it has tidied up. */
static void catch_signals(void)
{
	/* Without SA_RESTART, so that a prompt or a blocked write ends too. */
	struct sigaction action = { .sa_handler = on_stop };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

static int run(struct afe *afe, const struct options *options)
{
	static int (*const commands[])(struct afe *afe, const struct options *options) = {
		[CALIBRATE] = command_calibrate,
		[SCAN] = command_scan,
		[CHECK] = command_check,
	};
	struct saved_settings saved;
	int ret;

	if (settings_save(afe, &saved))
		return -1;

	ret = commands[options->command](afe, options);
	if (ret < 0 || options->command == CHECK)
		return settings_restore(afe, &saved) ?: ret;

	return ret;
}

int main(int argc, char **argv)
{
	struct options options;
	struct afe *afe;
	int ret;

	ret = options_parse(&options, argc, argv);
	if (ret)
		return ret < 0 ? EXIT_USAGE : EXIT_SUCCESS;

	afe = afe_open(options.uri, options.device);
	if (!afe)
		return EXIT_FAILURE;

	catch_signals();
	ret = run(afe, &options);
	afe_close(afe);

	/* A shell stops its own loop only if its child died of the signal. */
	if (ret < 0 && stop_signal) {
		signal(stop_signal, SIG_DFL);
		raise(stop_signal);
	}

	return ret < 0 ? EXIT_FAILURE : ret;
}
