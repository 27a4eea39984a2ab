# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# A file appears whole or not at all.

# With SIGXFSZ ignored, a write past the limit fails as on a full disk.
small_disk() (
	ulimit -f 8
	"$@"
)

readable() {
	convert -regard-warnings "$1" null: 2>/dev/null && echo "$1 is readable"
}

calibrate -q
mkdir out
for type in png tiff pnm; do
	echo old >"out/old.$type"
	check_status "an overrun fails a $type" 1 'at line 900: overrun' \
		on FAIL_LINE=900 scan -n 1000 -o "out/old.$type"
	check_status "a full disk fails a $type" 1 "cannot write out/new.$type: File too large" \
		small_disk scan -o "out/new.$type"
	on FAIL_LINE=1010 scan -n 1000 -f $type >cut.$type 2>/dev/null
	check_equal "a $type cut short on standard output is not readable" '' "$(readable cut.$type)"
done
check_equal "they leave the old files, and no new ones" 'old.png old.pnm old.tiff old old old' \
	"$( (ls -A out && cat out/*) | xargs)"
check_status "a full device is reported" 1 'No space left' scan -f png -o /dev/full
check_match "a closed pipe is reported" 'Broken pipe' "$( (scan -n 9000 | true) 2>&1)"
check_match "TIFF is refused for a pipe" 'TIFF needs a file' "$( (scan -f tiff | true) 2>&1)"
scan -f png | cat >piped.png
check "PNG goes through a pipe" readable piped.png

has_begun() {
	[ -n "$(find out -name '.wmafe-scan-*' -size +0)" ]
}

for signal in INT TERM HUP; do
	env --default-signal "$TOOL" scan -n 100000000 -o out/long.ppm 2>/dev/null &
	wait_until 60 has_begun
	kill -s $signal $!
	wait $! 2>/dev/null
	check_equal "SIG$signal ends a scan, and leaves no file" "$signal" \
		"$(kill -l $?)$(find out -type f ! -name 'old.*')"
done

mkfifo stuck
"$TOOL" scan -n 100000 >stuck 2>stuck.log &
exec 7<stuck
head -c 1 <&7 >/dev/null
wait_until 60 grep -q '^State:.S' /proc/$!/status
kill -s INT $!
wait $! 2>/dev/null
exec 7<&-
check_match "Ctrl-C ends a scan that waits on a pipe" interrupted "$(cat stuck.log)"

(umask 027 && scan -o out/mode.png)
check_equal "a new file obeys the umask" 640 "$(stat -c %a out/mode.png)"
ln -s mode.png out/link.png
scan -n 5 -o out/link.png
check_equal "a link and its file's mode are kept" 'mode.png 640 5' \
	"$(readlink out/link.png) $(stat -c %a out/mode.png) $(identify -format %h out/mode.png)"

peak_kib() {
	ASAN_OPTIONS=$ASAN_OPTIONS:quarantine_size_mb=0 env time -f %M "$TOOL" scan "$@" 2>&1
}

for type in png tiff pnm; do
	check_near "a $type ten times as long takes the same memory, but for its spool" \
		"$(peak_kib -n 1200 --spool 1 --depth 16 -o long.$type)" \
		"$(peak_kib -n 12000 --spool 1 --depth 16 -o long.$type)" $((700 + 1024))
done
