// SPDX-License-Identifier: GPL-2.0
/* Usage: reprint FILE. Reads a calibration and writes it again, in the caller's locale. */

#include <locale.h>
#include <stdlib.h>

#include "calfile.h"

int main(int argc, char **argv)
{
	FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
	struct calibration calibration;
	struct output *output;
	int ret;

	if (!file || !setlocale(LC_ALL, ""))
		return 2;

	ret = calfile_read(&calibration, file, argv[1]);
	fclose(file);
	if (ret)
		return 1;

	output = output_open("-");
	ret = output_close(output, calfile_write(&calibration, output));
	free(calibration.shading);

	return !!ret;
}
