// SPDX-License-Identifier: GPL-2.0
/* Fails, and names the setting, if sysfs and the emulated chip disagree. */

#include "chip-check.h"

int main(int argc, char **argv)
{
	struct rig rig;

	require(argc == 2, "usage: chip-check LABEL");
	rig_find(&rig, argv[1]);
	require_chip_matches(&rig);
	return EXIT_SUCCESS;
}
