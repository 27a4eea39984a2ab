# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The suite motion, at every resolution and with ten scans of the corner.

RESOLUTIONS='75 100 150 200 300' REPEATS=10
. /wmafe/tests/system/motion/test.sh
