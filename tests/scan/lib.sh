# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For the host suites of wmafe-scan. They run in $SCRATCH.

. "$ROOT/tests/lib/host.sh"

PROGRAMS=$BUILD/scan
# shellcheck disable=SC2034
PHOTO=$ROOT/tests/scan/photo.jpg
# A sanitizer's report must not pass for one of the tool's own refusals.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
cd "$SCRATCH" || exit

# build PROGRAM...: make those of programs.mk, in $PROGRAMS.
build() (
	lock "$PROGRAMS"
	mkdir -p "$PROGRAMS"
	for _program; do
		set -- "$@" "$PROGRAMS/$_program"
		shift
	done
	make -s -j"$JOBS" -C "$ROOT/tools" -f ../tests/scan/programs.mk O="$PROGRAMS" "$@"
)

# check_status NAME STATUS PATTERN COMMAND...: it exits so, and says something like PATTERN.
check_status() (
	_name=$1 _status=$2 _pattern=$3
	shift 3
	_output=$("$@" 2>&1)
	_got=$?
	if [ $_got = "$_status" ]; then
		check_match "$_name" "$_pattern" "$_output"
	else
		not_ok "$_name" "status $_got, not $_status: $_output"
	fi
)

# check_psnr NAME LEAST_DB ORIGINAL SCAN
check_psnr() (
	_sizes=$(identify -format '%wx%h\n' "$3" "$4" 2>&1 | uniq)
	_db=$(compare -metric PSNR "$3" "$4" null: 2>&1) || true
	if [ "$(echo "$_sizes" | wc -l)" = 1 ] &&
		awk -v db="$_db" -v least="$2" 'BEGIN { exit !(db == "inf" || db + 0 >= least) }'; then
		ok "$1"
		remark "$_db dB"
	else
		not_ok "$1" "$_db dB, with sizes $_sizes"
	fi
)
