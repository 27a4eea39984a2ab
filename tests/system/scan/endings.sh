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
	check_match "$1" "^$2 .*$3" "$? $(cat errors)"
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

peak_kib() {
	busybox time -f %M wmafe-scan scan -d ccd -c ccd.cal -n "$1" -o /dev/null -f pnm 2>&1
}

# The longer page is 4 MB. Where the libraries land changes how much of them is mapped.
put /proc/sys/kernel/randomize_va_space 0
check_near "a page ten times as long takes the same memory" "$(peak_kib 600)" "$(peak_kib 6000)" 400
