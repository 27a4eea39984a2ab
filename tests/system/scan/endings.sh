# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Scans that do not end well, and long ones.

has_begun() {
	[ -n "$(find out -name '.wmafe-scan-*')" ] && get buffer/enable && [ "$REPLY" = 1 ]
}

# One pixel wide, so that it can run for as long as it takes.
start_endless_scan() {
	wmafe-scan scan -d ccd -c ccd.cal -n 100000000 --crop "$FIRST:1" --rate "$1" \
		-o out/page.ppm 2>errors &
	pid=$!
	wait_until 60 has_begun
}

# ended NAME STATUS PATTERN
ended() {
	wait "$pid" 2>/dev/null
	check_match "$1" "^$2 .*$3" "$? $(tail -n 1 errors)"
	get buffer/enable
	check_equal "and leaves no file and no capture" 0 "$(ls -A out)$REPLY"
}

overran() {
	get errors_overrun && [ "$REPLY" != "$overruns" ]
}

use ccd
mkdir out
get errors_overrun
overruns=$REPLY

start_endless_scan 1000000
kill -STOP $pid
wait_until 60 overran
kill -CONT $pid
ended "an overrun fails the scan" 1 overrun

start_endless_scan 100000
check_fails "a second scan is refused" 'busy with another capture' scan -c ccd.cal -o no.png
kill -INT $pid
ended "the first runs on, until Ctrl-C" 130 interrupted

start_endless_scan 100000
kill -KILL $pid
wait $pid 2>/dev/null
check_equal "kill -9 leaves nothing by the page's name" '' "$(ls out)"
check "and the next scan works" scan -c ccd.cal -o next.png

mount -t tmpfs -o size=64k small out
for type in png tiff ppm; do
	check_fails "a full disk fails a $type" "cannot write out/page.$type: No space left" \
		scan -c ccd.cal -n 400 --depth 16 -o out/page.$type
done
check_equal "and is left empty" '' "$(ls -A out)"

# peak_kib LINES: taken while the page's end, more than a pipe holds, is unread.
# The kernel counts VmPeak exactly, but the resident size only to some 500 KiB.
peak_kib() {
	wmafe-scan scan -d ccd -c ccd.cal -n "$1" -o - -f pnm | {
		head -c $((3 * WIDTH * $1 - 100000)) >/dev/null
		awk '/^VmPeak/ { print $2 }' "/proc/$(pidof wmafe-scan)/status"
		cat >/dev/null
	}
}

# The longer page is 4 MB.
check_near "a page ten times as long takes the same memory" "$(peak_kib 600)" "$(peak_kib 6000)" 100
