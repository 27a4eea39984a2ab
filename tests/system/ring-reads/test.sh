#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Every way to read gives the same stream, whatever the DMA engine.
. /wmafe/tests/lib/ring.sh

# 0.3 MB/s in colour: slow enough for a reader that takes bytes one by one.
RATE_HZ=50000

read_sizes() {
	use_ring "$1" rgb $RATE_HZ
	check_steps "reads smaller than a scan continue it" '1000 scans' \
		enable size=1 read=100 size=5 read=400 size=7 read=500
	for wait in read poll retry; do
		check_steps "reads of any size cross the ring's end, waiting by $wait" '70000 scans' \
			wait=$wait sizes=100000 enable read=70000
	done
	sim_state dma_ring_bytes
	check_between "$1: those reads went round the ring" 1 $((70000 * 6 - 1)) "$REPLY"
}

watermarks() {
	use_ring "$1" rb $RATE_HZ
	set_attr buffer/length 8000
	for watermark in 3 1021 8000; do
		set_attr buffer/watermark $watermark
		check_steps "a watermark of $watermark blocks and polls" '9000 scans' \
			enable size=4099 read=4000 wait=poll size=1000000 read=5000
	done
	check_steps "the scans below the watermark precede an error" '* scans, then ETIMEDOUT' \
		'sim=stop-after 7000' wait=poll enable read=1 drain
}

# With buffers that hold the whole capture, so that no reader is too slow.
refill_sizes() {
	use_ring "$1" rgb 1000000
	for refill in 1001 100003; do
		check_refills "libiio reads with refills of $refill scans" '110000 scans' $refill 110000
	done
}

# LABEL:COLOURS:HZ
seams() {
	IFS=: read -r label colours hz <<-END
		$1
	END
	use_ring "$label" "$colours" "$hz"
	check_steps "$colours is whole across the ring's seams" "$((hz * 3 / 2)) scans" \
		sizes=300000 enable read=$((hz * 3 / 2))
}

on_each_profile read_sizes
on_each_profile watermarks
for profile in $PROFILES; do
	refill_sizes "$profile"
done
together seams odd-segments:rgb:100000 wide-bursts:rgb:100000 lines:rgb:100000
together seams odd-segments:rb:100000 wide-bursts:g:100000 lines:gb:100000
together seams nibbles:rgb:500000 repeats:g:1000000

use_ring default r 1000
check_refills "libiio reads scan by scan" '300 scans' 1 300
