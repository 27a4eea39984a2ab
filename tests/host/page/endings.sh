# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Pages that end at Ctrl-C, and pipes that stall.

has_spilled() {
	find "/proc/$1/fd" -lname "$TMPDIR/wmafe-spool-*" | grep -q .
}

# begin [OPTION]...: a page of unknown length, left running once it is under way.
begin() {
	rm -f paced
	PACE_LINES=200 "$PROGRAMS/page-paced" scan --skip 16 --depth 16 "$@" &
	wait_until 60 test -e paced
}

for type in png tiff ppm; do
	begin -o "open.$type"
	kill -s INT $!
	wait $!
	check_equal "Ctrl-C ends a $type of unknown length with success" 0 $?
	scan --depth 16 -n "$(identify -format %h "open.$type")" -o "known.$type"
	check "and it is the file that --lines would have given" cmp "known.$type" "open.$type"
done

begin -o no.png 2>/dev/null
kill -s TERM $!
wait $! 2>/dev/null
check_equal "SIGTERM abandons it" TERM "$(kill -l $?)$(find . -name no.png -o -name '.wmafe*')"

# interrupt PID: succeeds once it has said why it ends.
interrupt() {
	kill -s INT "$1" 2>/dev/null
	[ -s errors ]
}

mkfifo pipe
exec 7<>pipe
begin --dpi 100 --resolution 200 -f pnm -o pipe 2>errors
wait_until 60 interrupt $!
wait $! 2>/dev/null
check_match "so does a later Ctrl-C, while the page waits on a pipe" '^INT .*interrupted' \
	"$(kill -l $?) $(cat errors)"
exec 7<&-

check_status "a JPEG ends where the format does" 0 'cut at 65500 rows' env PACE_LINES=16400 \
	"$PROGRAMS/page-paced" scan --crop 20:1 --channel red --dpi 1 --resolution 4 -o long.jpg
check_equal "and is kept" 65500 "$(exiftool -s3 -ImageHeight long.jpg)"

"$TOOL" scan -n 4000 --spool 1 --depth 16 -o prompt.ppm
"$TOOL" scan -n 4000 --spool 1 --depth 16 >pipe &
exec 7<pipe
check "behind a stalled pipe, lines go to a file" wait_until 60 has_spilled $!
check "and the page is whole" cmp prompt.ppm - <&7
wait
exec 7<&-

TMPDIR=/nonexistent "$TOOL" scan -n 4000 --spool 1 --depth 16 >pipe 2>errors &
exec 7<pipe
# Of its three threads, the reader and the spool's have then ended.
head -c 1 <&7 >/dev/null
wait_until 60 grep -q '^Threads:.1$' /proc/$!/status
cat <&7 >/dev/null
wait $!
check_match "if that file cannot be made, the scan says so" \
	'^1 .*spool is full, .* in /nonexistent: No such file' "$? $(cat errors)"
exec 7<&-
