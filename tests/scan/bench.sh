# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The guest's side of tests/bench/parts/tool.sh.

. /wmafe/tests/scan/page.sh

A4_WIDTH=4961
A4_HEIGHT=7016
PAGES=3
RATES_HZ='13333333 10000000 8000000 6666667 5000000 4000000 2857143 2000000 1000000'

timed() {
	busybox time -f '%e %U %S' -o time "$@"
}

readdev_page() {
	set_attr sampling_frequency "$1"
	timed iio_readdev -u local: -b 32768 -s $((LENGTH * A4_HEIGHT)) wm8214 >page 2>errors
	[ "$(stat -c %s page)" = $((6 * LENGTH * A4_HEIGHT)) ]
}

tool_page() {
	timed wmafe-scan scan --rate "$1" --lines $A4_HEIGHT -f pnm -o page 2>errors
}

# keeps_up PROGRAM RATE_HZ: leaves each page's times in PROGRAM.times.
keeps_up() {
	: >"$1.times"
	for _ in $(seq $PAGES); do
		rm -f page
		"$1_page" "$2" || return
		cat time >>"$1.times"
	done
}

# measure PROGRAM: prints the rate, and the median page's wall and CPU seconds.
measure() {
	for rate_hz in $RATES_HZ; do
		keeps_up "$1" "$rate_hz" || continue
		echo "$rate_hz $(sort -n "$1.times" | awk 'NR == 2 { print $1, $2 + $3 }')"
		return
	done
	cat errors >&2
	return 1
}

use_device wm8214
cd /tmp || exit
{
	echo "P6 $A4_WIDTH 1 255"
	head -c $((3 * A4_WIDTH)) /dev/zero
} >glass.ppm
lay_page glass.ppm && calibrate -q || exit
# The emulated sensor is slower than either reader. The ramp is not.
sim_source ramp
readdev=$(measure readdev) && tool=$(measure tool) || exit

echo "$readdev $tool" | awk -v megapixels=$((LENGTH * A4_HEIGHT))e-6 '
	function row(name, rate_hz, wall_s, cpu_s) {
		printf "A4 page, %s\t%.2f s (%.1f Mpixel/s), %.2f s of CPU\n", name, wall_s,
			megapixels / wall_s, cpu_s
		printf "Highest pixel rate, %s\t%.2f MS/s\n", name, rate_hz / 1e6
	}
	{
		row("iio_readdev", $1, $2, $3)
		row("wmafe-scan", $4, $5, $6)
		printf "wmafe-scan against iio_readdev\t%.0f%% of its rate (target: 50%%)\n", 100 * $2 / $5
	}'
