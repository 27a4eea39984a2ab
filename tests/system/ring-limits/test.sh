#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The ring's depth and memory, and the ways in which the kernel's stock DMA
# buffer loses or garbles a scanner's stream.
. /wmafe/tests/lib/ring.sh

TOP_RGB_HZ=13333333
MIB=1048576

restarts() {
	use_ring "$1" rgb 100000
	check_steps "a restart after any amount read begins at pixel 0" '2000 scans' \
		enable read=512 disable enable read=1536 disable enable bytes=3001 pause=20 disable \
		enable read=2000
}

# Both profiles have segments of 64 KiB, which is no whole number of scans.
stock_faults() {
	use_ring "$1" rgb 1000000
	check_refills "RGB refills longer than a segment are whole" '100000 scans' 8192 100000

	# Whether a reader keeps up depends on the host; that it is told does not.
	use_ring "$1" rgb $TOP_RGB_HZ
	for refill in 256 65536; do
		check_refills "80 MB/s in refills of $refill loses nothing in silence" \
			'4000000 scans|[0-9]+ scans, then EOVERFLOW' $refill 4000000
	done
}

default_depth() {
	use_ring queue rgb $TOP_RGB_HZ
	check_steps "at 80 MB/s the ring waits 125 ms for a reader" '1650000 scans' \
		'sim=stop-after 1666667' enable 'state=held 1' size=1536 read=1650000

	for profile in default pl330 imx-sdma; do
		use_ring $profile r 40000000
		steps 'sim=stop-after 1' enable
		sim_state dma_ring_bytes
		check_between "$profile: at 80 MB/s the ring has 125 ms, within 12 MiB" \
			10000000 $((12 * MIB)) "$REPLY"
	done
}

# Twice the default ring at this rate.
longer_buffer() {
	use_ring "$1" rgb 4000000
	set_attr buffer/length 1600000
	check_steps "a longer buffer holds that many scans" '1590000 scans' \
		'sim=stop-after 1600000' enable 'state=held 1' read=1590000
}

# check_length_refused NAME LENGTH ERRNO LOG_PATTERN
check_length_refused() {
	use_ring default rgb 1000000
	set_attr buffer/length "$2"
	mark_log
	check_errno "$1 is refused" "$3" start_capture rgb
	check_log "$1 is logged" "$4"
	sim_state dma_buffers
	check_equal "$1 leaves nothing behind" 0 "$REPLY"
	set_attr buffer/length 1024
	check_steps "a capture works after $1" '3000 scans' enable read=3000
}

pixels_reach() {
	sim_state pixels && [ "$REPLY" -ge "$1" ]
}

unreclaimable_kib() {
	awk '/^(SUnreclaim|VmallocUsed):/ { kib += $2 } /^CmaFree:/ { kib -= $2 }
		END { print kib }' /proc/meminfo
}

# 1,500 periods pass between the two looks.
steady_memory() {
	use_ring "$1" r 1200000
	capture-steps r 16 enable read=4000000 >/tmp/long &
	wait_until 60 sim_state_is vsmp 1 && wait_until 60 pixels_reach 400000
	early_kib=$(unreclaimable_kib)
	wait $!
	late_kib=$(unreclaimable_kib)
	stop_capture
	check_equal "$1: a long capture is whole" '4000000 scans' "$(cat /tmp/long)"
	if [ "$WMAFE_KERNEL" = debug ]; then
		skip "$1: memory does not grow with it" "KASAN holds freed memory back"
	else
		check_between "$1: memory does not grow with it" -1024 128 $((late_kib - early_kib))
	fi
	check_state "$1: its ring is freed" dma_buffers 0
}

slowest_rate() {
	use_ring "$1" r 1000
	get sampling_frequency_available
	set_attr sampling_frequency "${REPLY%% *}"
	set_attr buffer/length 100000
	check_steps "the slowest rate delivers without a stall" '900 scans' enable wait=poll read=900
}

on_each_profile restarts
stock_faults default
stock_faults queue
default_depth
longer_buffer default
longer_buffer queue
check_length_refused "a ring over 64 MiB" 11200000 EINVAL 'limit of 64 MiB'
check_length_refused "the longest length" 4294967295 EINVAL 'limit of 64 MiB'
check_length_refused "a ring larger than CMA" 5000000 ENOMEM 'no memory for a ring'
steady_memory default
steady_memory queue
on_each_profile slowest_rate
for profile in default queue imx-sdma; do
	use_ring $profile r 1000
	check_refills "1000 scans a second beat libiio's timeout" '512 scans' 256 512
done
