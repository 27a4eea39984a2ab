#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The manual's console examples work, and print what it shows.
ROOT=/wmafe
. /wmafe/tests/lib/guest.sh
. /wmafe/tests/lib/manual.sh

# Runs $command in this shell, so that its variables last. "..." in $expected
# stands for any text.
run_command() {
	[ -n "$command" ] || return 0
	eval "$command" </dev/null >/tmp/stdout 2>/tmp/stderr
	status=$? output=$(cat /tmp/stdout)
	pattern=$(printf %s "$expected" | sed 's/[][*?\\]/\\&/g; s/\.\.\./?*/g')
	# shellcheck disable=SC2254
	case $status:$output in
	0:$pattern) ok "$page: $command" ;;
	*) not_ok "$page: $command" "status $status: $(cat /tmp/stdout /tmp/stderr)" ;;
	esac
}

run_page() {
	command='' expected=''
	while IFS= read -r line; do
		case $line in
		'$ '*) run_command && command=${line#??} expected= ;;
		*) expected="$expected${expected:+
}$line" ;;
		esac
	done
	run_command
}

# More than any example reads and less than a ring holds, so a slow machine cannot overrun.
put $SIM/wm8214/control 'stop-after 400000'
cd /tmp || exit
for page in troubleshooting calibration attributes capture; do
	manual_blocks $page console >examples || not_ok "$page has examples"
	(run_page <examples)
done
