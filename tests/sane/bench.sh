# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The guest's side of tests/bench/parts/sane.sh.

. /wmafe/tests/scan/page.sh
. /wmafe/tests/sane/guest.sh
. /wmafe/tests/bench/row.sh

PAGES=3

# timed PROGRAM ARGUMENT...: adds its CPU milliseconds to PROGRAM.ms.
timed() {
	rm -f page.pnm
	busybox time -f '%U %S' -o time "$@" -o page.pnm 2>errors || { cat errors >&2 && exit 1; }
	[ "$(stat -c %s page.pnm)" -gt $((3 * 4961 * 7016)) ] || exit
	awk '{ print int(1000 * ($1 + $2)) }' time >>"$1.ms"
}

median() {
	sort -n "$1.ms" | sed -n "$((PAGES / 2 + 1))p"
}

use_device wm8214
cd /tmp || exit
{ echo 'P6 4961 1 255' && head -c $((3 * 4961)) /dev/zero; } >glass.ppm
lay_page glass.ppm && calibrate -q --rate 5000000 || exit
# The emulated sensor is slower than either reader. The ramp is not.
sim_source ramp
printf '%s\n' '[a4]' 'calibration = /tmp/wmafe.cal' 'dpi = 600' 'resolution = 600' 'lines = 7016' \
	'slack = 300' >$CONFIG

for _ in $(seq $PAGES); do
	timed wmafe-scan scan --scanner a4
	timed scanimage -d wmafe:a4
done

sane_ms=$(median scanimage) tool_ms=$(median wmafe-scan)
row "$(verdict $((100 * sane_ms)) -le $((110 * tool_ms)))" 'A4 page by scanimage, CPU time' \
	"$(decimal "$sane_ms" 1000) s, $(decimal "$sane_ms" "$tool_ms") times" \
	"wmafe-scan: $(decimal "$tool_ms" 1000) s" '1.10 times'
