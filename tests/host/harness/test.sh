# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2016
# The harness must fail whenever something is wrong, or no other result counts.
. "$ROOT/tests/lib/host.sh"

FOLDER="$SCRATCH/a folder, it's odd"
mkdir "$FOLDER"

# make_vm SCRIPT_TEXT [VARIABLE=VALUE]...
make_vm() {
	printf '%s\n' "$1" >"$FOLDER/my script.sh"
	shift
	make -s -C "$ROOT" vm RUN="$FOLDER/my script.sh" KERNEL=quick BOARD=none MODULES= "$@"
}

# suite KIND/NAME SCRIPT_TEXT [SUITE_CONF]: add one to a tree of suites apart.
suite() {
	mkdir -p "$SCRATCH/suites/$1"
	printf '%s\n' "$2" >"$SCRATCH/suites/$1/test.sh"
	printf '%s\n' "${3:-}" >"$SCRATCH/suites/$1/suite.conf"
}

# run_suites NAME...: tests/run's output, then its status on the same last line.
run_suites() {
	output=$(WMAFE_SUITES=$SCRATCH/suites WMAFE_LOGS=$SCRATCH/logs "$ROOT/tests/run" "$@" 2>&1)
	echo "$output; status $?"
}

last_line() {
	run_suites "$@" | tail -n 1
}

test_a_good_script() {
	echo '/dts-v1/; / { colour = "teal"; };' >"$FOLDER/board.dts"
	echo given >"$FOLDER/in"
	output=$(make_vm 'cat in; echo taken >out; tr -d "\0" </proc/device-tree/colour >/dev/stderr
		sleep 1000 &' BOARD="$FOLDER/board.dts" 2>"$SCRATCH/errors")
	check_equal "a good script passes, though it leaves a process running" 0 $?
	check_equal "its output is printed, and nothing else" "given
teal" "$output"
	check_equal "it writes to its own folder on the host" taken "$(cat "$FOLDER/out")"
}

test_failing_guests() {
	# One boot holds several faults; each reason that is printed fails a run.
	# The violation is a word for a chip that has no power.
	output=$(make_vm 'dmesg -n 3; echo 1 >/sys/module/wmafe_vm/parameters/warn
		cd /sys/bus/spi/devices/spi*
		echo spidev >driver_override
		echo "${PWD##*/}" >/sys/bus/spi/drivers_probe
		for part in bits latch; do printf "\1\0" >"/dev/spidev${PWD##*/spi}"; done
		exit 3' BOARD=wm8214 MODULES='wmafe-sim spi-gpio spidev' 2>&1)
	check_equal "a guest with faults fails the run" 2 $?
	check_match "a failing script is a reason" '^error: .*exited with status 3' "$output"
	check_match "a kernel warning is a reason" '^error: the kernel warned$' "$output"
	check_match "the warning is shown, though the console was silenced" 'asked to warn' "$output"
	check_match "the taint that it leaves is a reason" '^error: .*taint' "$output"
	check_match "a violation is a reason" '^error: violation on wm8214' "$output"

	check_fails "a script that hangs is stopped" 'still running after 1 s' \
		make_vm 'sleep 1000' TIMEOUT=1
	check_fails "a guest that stops early fails the run" 'stopped before its script ended' \
		make_vm 'poweroff -f'
	(
		export WMAFE_GRACE_S=2
		check_fails "a kernel that hangs is stopped" 'the guest hung' \
			make_vm true TIMEOUT=1 APPEND='rdinit=/none rootdelay=1000'
	)
}

test_the_counted_clock() {
	echo 'sleep 600; cut -d . -f 1 /proc/uptime' >"$FOLDER/idle.sh"
	check_near "ten idle minutes pass on a counted clock" 600 \
		"$(vm -k quick -n 1 -i 1 -b none -m '' -t 700 "$FOLDER/idle.sh" 2>&1)" 2
	check_fails "a pace that QEMU lacks is refused" "takes 1, 2, 4.* not '3'" \
		vm -k quick -i 3 "$FOLDER/idle.sh"
}

test_bad_arguments() {
	check_fails "an unknown board is refused, with a list" "no board 'wm9999'.* wm8214 " \
		make_vm true BOARD=wm9999
	check_fails "a missing script is refused" "cannot read the script" make_vm true RUN=none.sh
	check_fails "a bad time limit is refused" "time limit must be" make_vm true TIMEOUT=soon
	check_fails "an unknown kernel is refused" "unknown kernel" make_vm true KERNEL=2.6
	echo '/ { oops' >"$FOLDER/bad.dts"
	check_fails "a board that does not compile is refused" 'bad.dts:1' \
		make_vm true BOARD="$FOLDER/bad.dts"
}

test_the_runner() {
	suite host/good 'echo "ok - one"; echo "ok - two"; echo "ok - three # SKIP no way"'
	suite host/bad 'echo "ok - one"; echo "not ok - two"'
	suite host/silent 'echo hello'
	suite host/dies 'echo "ok - one"; exit 1'
	suite system/leaks 'echo "ok - one"; echo 1 >/sys/module/wmafe_vm/parameters/leak' \
		'KERNEL=debug BOARD=none MODULES= MEMORY=256'
	suite host/noisy 'seq 500; seq 50 | sed "s/^/not ok - test /"'

	check_equal "passed tests are counted, and skipped ones are not" \
		'2 passed, 0 failed; status 0' "$(last_line good)"
	check_equal "a failed test fails the run" '3 passed, 1 failed; status 1' "$(last_line good bad)"
	check_equal "a suite without tests fails" '0 passed, 1 failed; status 1' "$(last_line silent)"
	check_equal "a suite that dies fails" '1 passed, 1 failed; status 1' "$(last_line dies)"
	check_match "an unknown suite is refused" "no suite 'god'.*status 1" "$(last_line god)"
	output=$(run_suites noisy)
	check_match "a failing suite shows its failures" 'not ok - test 1$' "$output"
	check "but not pages of its log" test "$(echo "$output" | wc -l)" -lt 30
	output=$(run_suites leaks)
	check_match "a leak is shown" 'leak: .*kstrdup' "$output"
	check_match "a leak fails its suite" '^1 passed, 1 failed; status 1$' "$output"
}

test_the_checks() {
	check_equal "each check can fail" 7 "$({
		check a false
		check_equal a 1 2
		check_near a 1 1.2 0.1
		check_near a 0 '' 0.1
		check_match a x y
		check_fails a '' true
		check_errno a EBUSY cat "$SCRATCH/none"
	} | grep -c '^not ok')"
}

# need_as UID SUDO_STATUS PACKAGE...: on a host whose apt-get only takes notes.
need_as() {
	mkdir -p "$SCRATCH/bin"
	printf '#!/bin/sh\necho %s\n' "$1" >"$SCRATCH/bin/id"
	printf '#!/bin/sh\nshift\n[ %s = 0 ] && exec "$@"\n' "$2" >"$SCRATCH/bin/sudo"
	printf '#!/bin/sh\necho "$*" >"$NOTES"\n' >"$SCRATCH/bin/apt-get"
	chmod +x "$SCRATCH"/bin/*
	: >"$SCRATCH/notes"
	shift 2
	NOTES=$SCRATCH/notes PATH=$SCRATCH/bin:$PATH WMAFE_CACHE=$SCRATCH/cache \
		sh -c '. "$ROOT/tests/lib/setup.sh"; need "$@"' sh "$@" 2>&1
	echo "status $?, apt-get: $(cat "$SCRATCH/notes")"
}

test_host_packages() {
	check_equal "installed packages cause nothing" 'status 0, apt-get: ' "$(need_as 0 1 dpkg sed)"
	check_match "root installs just the missing packages" 'status 0, .*recommends no-a no-b$' \
		"$(need_as 0 1 no-b dpkg no-a no-b)"
	check_match "so does a user with sudo" 'status 0, .*recommends no-a$' "$(need_as 1000 0 no-a)"
	output=$(need_as 1000 1 no-a dpkg no-b)
	check_match "a user without rights is given one line to run" \
		'^sudo apt-get update && sudo apt-get install .*recommends no-a no-b$' "$output"
	check_match "and the command stops there" '^status 1, apt-get: $' "$output"
}

# fill_cache COMMAND: a cache entry that COMMAND makes.
fill_cache() {
	sh -ec '. "$ROOT/tests/lib/setup.sh"; cached "$0" sh -c "$1"' "$SCRATCH/entry" "$1" 2>/dev/null
}

test_the_cache() {
	fill_cache 'touch half; exit 1'
	check "a failed fetch leaves no cache entry" test ! -e "$SCRATCH/entry"
	fill_cache 'echo once >>../fetches; sleep 1; touch whole' &
	fill_cache 'echo once >>../fetches; sleep 1; touch whole'
	wait
	check_equal "runs at the same time fetch once, and afresh" "once whole" \
		"$(cat "$SCRATCH/fetches") $(ls "$SCRATCH/entry")"
}

test_a_good_script
test_failing_guests
test_the_counted_clock
test_bad_arguments
test_the_runner
test_the_checks
test_host_packages
test_the_cache
