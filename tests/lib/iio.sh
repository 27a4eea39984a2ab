# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For guest scripts that drive a device and its emulated scanner. use_device
# chooses the one that the other functions work on. COLOURS is a word of the
# letters r, g and b, in that order.
#
# A new process is slow under QEMU, so most of these are made of built-ins, and
# leave their result in REPLY rather than print it.

. /wmafe/tests/lib/guest.sh

# use_device LABEL_OR_NAME: sets DEV (sysfs), NODE (/dev), DEBUG (IIO's debugfs)
# and SCANNER (the emulator's debugfs).
# shellcheck disable=SC2034
use_device() {
	for _attribute in label name; do
		for DEV in /sys/bus/iio/devices/iio:device*; do
			[ -e "$DEV/$_attribute" ] || continue
			read -r _value <"$DEV/$_attribute"
			[ "$_value" = "$1" ] || continue
			NODE=/dev/${DEV##*/} DEBUG=/sys/kernel/debug/iio/${DEV##*/} SCANNER=$SIM/$1
			return 0
		done
	done
	DEV=/no-device/$1 NODE=/no-device/$1 DEBUG=/no-device/$1 SCANNER=$SIM/$1
	echo "no IIO device '$1'" >&2
	return 1
}

# get ATTRIBUTE: its first line, in REPLY.
get() {
	REPLY=
	read -r REPLY <"$DEV/$1" || [ -n "$REPLY" ]
}

# set_attr ATTRIBUTE VALUE
set_attr() {
	echo "$2" >"$DEV/$1"
}

# check_attr NAME ATTRIBUTE EXPECTED
check_attr() {
	get "$2"
	check_equal "$1" "$3" "$REPLY"
}

# sim_source ramp | document | dc R G B
sim_source() {
	echo "$*" >"$SCANNER/source"
}

# sim_control COMMAND [ARGUMENT]...
sim_control() {
	echo "$*" >"$SCANNER/control"
}

# lookup FILE KEY: the rest of the file's line that starts with KEY, in REPLY.
# The shell's own read takes a byte at a time, and its patterns are slow on long text.
lookup() {
	_ifs=$IFS IFS='
' REPLY=
	# shellcheck disable=SC2013
	for _line in $(cat "$1"); do
		case $_line in "$2 "*) REPLY=${_line#* } IFS=$_ifs && return 0 ;; esac
	done
	IFS=$_ifs
	return 1
}

# sim_state KEY: its value, in REPLY.
sim_state() {
	lookup "$SCANNER/state" "$1"
}

# sim_state_is KEY VALUE: for wait_until.
sim_state_is() {
	sim_state "$1" && [ "$REPLY" = "$2" ]
}

# check_state NAME KEY EXPECTED
check_state() {
	sim_state "$2"
	check_equal "$1" "$3" "$REPLY"
}

# sim_register ADDRESS: two hex digits each, the address and the value in REPLY.
sim_register() {
	lookup "$SCANNER/registers" "$1"
}

# check_no_violations NAME: the chip has seen no breach of its datasheet.
check_no_violations() {
	_line=
	[ -e "$SCANNER/violations" ] || _line="no scanner at $SCANNER"
	[ -n "$_line" ] || read -r _line <"$SCANNER/violations"
	check_equal "$1" "" "$_line"
}

# enable_channels COLOURS: and disable the others.
enable_channels() {
	for _channel in 0r 1g 2b; do
		case $1 in
		*"${_channel#?}"*) _value=1 ;;
		*) _value=0 ;;
		esac
		echo $_value >"$DEV/scan_elements/in_voltage${_channel%?}_en" || return
	done
}

# start_capture [COLOURS]: then read $NODE.
start_capture() {
	enable_channels "${1:-rgb}" && echo 1 >"$DEV/buffer/enable"
}

stop_capture() {
	echo 0 >"$DEV/buffer/enable"
}

# sample_bits: 16, 10 or 8, in REPLY.
sample_bits() {
	get scan_elements/in_voltage0_type || return
	REPLY=${REPLY#*u}
	REPLY=${REPLY%/*}
}

# capture COLOURS SCANS [OPTION]...: print them, by iio_readdev with these
# options. libiio looks at every device first, so with many this is slow.
capture() (
	channels=
	case $1 in *r*) channels=voltage0 ;; esac
	case $1 in *g*) channels="$channels voltage1" ;; esac
	case $1 in *b*) channels="$channels voltage2" ;; esac
	scans=$2
	shift 2
	# shellcheck disable=SC2086
	exec iio_readdev -u local: -s "$scans" "$@" "${DEV##*/}" $channels
)

# capture_ramp COLOURS SCANS: capture the ramp straight from $NODE, and print
# ramp-check's verdict.
capture_ramp() {
	sample_bits && sim_source ramp && start_capture "$1" || return
	ramp-check -c "$1" -f "$REPLY" -n "$2" "$NODE"
	set -- $?
	stop_capture && return "$1"
}

# check_ramp NAME COLOURS SCANS
check_ramp() {
	_verdict=/tmp/ramp.${DEV##*/}
	if capture_ramp "$2" "$3" >"$_verdict" 2>&1; then
		ok "$1"
	else
		not_ok "$1" "$(cat "$_verdict")"
	fi
}

# mark_log: new_log and check_log see only what the kernel says from now on.
mark_log() {
	dmesg -c >/dev/null
}

new_log() {
	dmesg
}

# check_log NAME PATTERN: a line since mark_log matches the extended pattern.
check_log() {
	if new_log | grep -Eq -- "$2"; then
		ok "$1"
	else
		not_ok "$1" "nothing like '$2' in the log, which ends:
$(new_log | tail -n 5)"
	fi
}

# find_binding: sets PARENT (the device's name on its bus) and DRIVER (the
# driver's folder), so that "put $DRIVER/unbind $PARENT" unbinds it.
# shellcheck disable=SC2034
find_binding() {
	PARENT=$(realpath "$DEV/..") && DRIVER=$(realpath "$PARENT/driver") && PARENT=${PARENT##*/}
}

# refuses MESSAGE FILE VALUE: the write fails with that error message. What did
# happen is in REPLY.
refuses() {
	REPLY="$3 was taken"
	! echo "$3" 2>/tmp/refusal >"$2" || return
	read -r REPLY </tmp/refusal
	[ "$REPLY" != "${REPLY%"$1"}" ]
}

# check_refused NAME EINVAL|EBUSY ATTRIBUTE VALUE...: a write of each fails so.
check_refused() {
	_name=$1 _message='Invalid argument' _attribute=$3
	[ "$2" = EINVAL ] || _message='Device or resource busy'
	shift 3
	for _value; do
		refuses "$_message" "$DEV/$_attribute" "$_value" && continue
		not_ok "$_name" "$_attribute, $_value: $REPLY"
		return
	done
	ok "$_name"
}

# first_scan COLOURS: capture one scan of 16-bit words, in decimal in REPLY.
first_scan() {
	REPLY=
	start_capture "$1" || return
	# shellcheck disable=SC2046
	set -- $(od -An -v -tu1 -N $((2 * ${#1})) "$NODE")
	while [ $# -ge 2 ]; do
		REPLY="$REPLY${REPLY:+ }$(($1 << 8 | $2))"
		shift 2
	done
	stop_capture
}

# begin_draining COLOURS: start a capture that runs until end_draining.
begin_draining() {
	start_capture "$1"
	cat "$NODE" >/dev/null &
	_drainer=$!
}

end_draining() {
	kill "$_drainer"
	wait "$_drainer" 2>/dev/null
	stop_capture
}
