# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# An A4 page at 600 dpi from a WM8214 at its top rate, to a PNG: in a file, and
# through a pipe that stalls. One processor runs the emulator, the reader and zlib.

. /wmafe/tests/scan/page.sh

A4_WIDTH=4961
A4_HEIGHT=7016
TOP_HZ=13333333

a4() {
	wmafe-scan scan --lines $A4_HEIGHT --dpi 600 -f png "$@"
}

use_device wm8214
cd /tmp || exit
{
	echo "P6 $A4_WIDTH 1 255"
	head -c $((3 * A4_WIDTH)) /dev/zero
} >glass.ppm
lay_page glass.ppm && calibrate -q --rate $TOP_HZ || exit
# The emulated sensor is slower than the chip. The ramp is not.
sim_source ramp
get errors_overrun
overruns=$REPLY

check "the page reaches a file" a4 -o page.png
get sampling_frequency
check_near "at the top rate" $TOP_HZ "$REPLY" 1
check_equal "with all its rows" "$(printf %08x%08x $A4_WIDTH $A4_HEIGHT)" \
	"$(od -An -j16 -N8 -tx1 page.png | tr -d ' ')"
remark "$(stat -c %s page.png) bytes"

# The stall starts with the first byte, and outlasts the capture.
a4 -o - 2>errors | {
	dd bs=1 count=1 2>/dev/null
	sleep 5
	cat
} >piped.png
check "a pipe that stalls for 5 s gets the same page" cmp page.png piped.png
remark "$(cat errors)"
get errors_overrun
check_equal "and neither overran" "$overruns" "$REPLY"
