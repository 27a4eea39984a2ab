// SPDX-License-Identifier: GPL-2.0
/* Usage: reprint FILE. Reads a calibration and writes it again, in the caller's locale. */

#include <locale.h>
#include <stdlib.h>

#include "calibration/calfile.h"

int main(int argc, char **argv)
{
	struct calibration calibration;
	struct output *output;
	struct job job = { };

	if (argc != 2 || !setlocale(LC_ALL, ""))
		return 2;

	if (!calfile_load(&job, &calibration, argv[1])) {
		output = output_open(&job, "-");
		if (output)
			output_close(output, calfile_write(&calibration, output));
		free(calibration.shading);
	}
	if (job.status.kind)
		fprintf(stderr, "%s\n", job.status.message);

	return !!job.status.kind;
}
