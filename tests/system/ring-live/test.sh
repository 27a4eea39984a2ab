#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What may change during a capture, and what may not.
. /wmafe/tests/lib/ring.sh

# LABEL:HZ
changes_leave_the_stream() {
	use_ring "${1%:*}" rgb "${1#*:}"
	set -- enable
	for round in 1 2 3 4 5 6; do
		channel=in_voltage$((round % 3))
		set -- "$@" read=500 "set=${channel}_hardwaregain=$round" \
			"set=${channel}_calibbias=$((round * 40))" "set=out_voltage3_raw=$round"
	done
	check_steps "gain, offset and clamp change without disturbing the stream" '6000 scans' \
		"$@" read=3000 'state=wrong_bank_pixels 0'
	check_attr "$LABEL: the last change holds" in_voltage0_calibbias 240
}

has_bytes() {
	[ "$(wc -c <"$1")" -ge "$2" ]
}

# The gain spans two registers, so one level may come between the two.
gain_reaches_the_pixels() {
	use_ring ccd r 1000
	sim_source dc 200000 0 0
	set_attr in_voltage0_calibbias 128
	set_attr in_voltage0_hardwaregain 3
	get in_voltage0_raw
	last=$REPLY
	set_attr in_voltage0_hardwaregain 1
	get in_voltage0_raw
	first=$REPLY

	set_attr buffer/length 30000
	start_capture r
	: >/tmp/pixels
	cat "$NODE" >>/tmp/pixels &
	wait_until 30 has_bytes /tmp/pixels 100
	set_attr in_voltage0_hardwaregain 3
	sim_state pixels
	wait_until 30 has_bytes /tmp/pixels $((2 * REPLY + 200))
	kill $!
	wait
	stop_capture
	check_match "a new gain shows in the running stream" "^$first ([0-9]+ )?$last\$" \
		"$(od -An -v -tu1 -w2 /tmp/pixels | awk '{ print $1 * 256 + $2 }' | uniq | xargs)"
}

# check_busy LABEL HZ FILE=VALUE...: a FILE alone is read.
check_busy() {
	use_ring "$1" rgb "$2"
	shift 2
	set_attr buffer/length 100000
	sim_control stop-after 50000
	start_capture rgb
	for access; do
		file=${access%=*}
		case $access in
		*=*) check_errno "$LABEL: writing $file is refused" EBUSY put "$DEV/$file" "${access#*=}" ;;
		*) check_errno "$LABEL: reading $file is refused" EBUSY cat "$DEV/$file" ;;
		esac
	done
	check_steps "the stream is whole after the refusals" '15000 scans' read=15000
}

together changes_leave_the_stream ccd:100000 cis:100000 banks:1000000
gain_reaches_the_pixels
check_busy ccd 50000 sampling_frequency=100000 scan_elements/in_voltage1_en=0 \
	buffer/length=4096 buffer/watermark=2 in_voltage0_raw
check_busy cis 100000 line_length=100
check_busy parallel 50000 in_voltage0_hardwaregain=2 in_voltage1_calibbias=3 out_voltage3_raw=1
