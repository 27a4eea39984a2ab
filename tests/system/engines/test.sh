#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# On each DMA engine a capture is whole or ends in an error, and never has a
# wrong pixel. A board that cannot work is refused at probe, with the remedy.
. /wmafe/tests/lib/ring.sh

ENGINES='default queue pl330 bcm2835 imx-sdma stm32 edma sun6i dw-axi axi-dmac axi-dmac-pages
	axi-dmac-sg axi-dmac-packets xilinx xilinx-simple'
SCAN_BYTES=6
LOW_HZ=20000 MIDDLE_HZ=500000 TOP_HZ=13333333

# check_unbound BOARD PROPERTY
check_unbound() {
	if use_device "$1" 2>/dev/null; then
		not_ok "$1: probe refuses the board"
		return
	fi
	for spi in /sys/bus/platform/devices/spi-"$1"/spi_master/*/spi*.0; do
		check_log "$1: probe refuses the board, and names $2" " ${spi##*/}: .*$2"
	done
}

# use_rate HZ: for the device of use_ring.
use_rate() {
	sim_control defaults && set_attr sampling_frequency "$1"
}

# measure: sets PERIOD and RING, in bytes, as the latest capture had them.
measure() {
	sim_state dma_period_bytes
	PERIOD=$REPLY
	sim_state dma_ring_bytes
	RING=$REPLY
}

slow_rates() {
	use_ring "$1" rgb $LOW_HZ
	check_steps "a ramp is whole at a low rate" '6000 scans' \
		'sim=stop-after 12000' enable read=6000
	use_rate $MIDDLE_HZ
	check_steps "a ramp is whole at a middle rate" '100000 scans' \
		'sim=stop-after 150000' enable read=100000
}

# top_rate ENGINE STAGES: the clock waits for the reader after each 30 ms. Six are over a lap.
# It runs 1 MiB further, since Xilinx's engine reports so much at a time.
top_rate() {
	use_ring "$1" rgb $TOP_HZ
	stages=$2
	set -- 'sim=stop-after 580000' enable read=400000
	for stage in $(seq 2 "$stages"); do
		set -- "$@" "sim=stop-after $((stage * 400000 + 180000))" read=400000
	done
	check_steps "a ramp is whole at the top rate" "$((stages * 400000)) scans" "$@"
}

read_raw() {
	use_device "$1" && use_rate $MIDDLE_HZ && sim_source dc 0 "$2" 0 && get in_voltage1_raw
}

single_sample() {
	read_raw "$1" 500000 2>/dev/null
	check_equal "$1: in_voltage1_raw reads the level" "$LEVEL" "$REPLY"
}

stalled_reader() {
	use_ring "$1" rgb $LOW_HZ
	check_fault "a stalled reader gets good data and then an error" overrun \
		$((1000 + LOW_HZ / 2)) $((4 * LOW_HZ)) enable read=1000 await
}

# check_ending NAME LEAST MOST GLOB STEP...: so many good scans, and then that.
check_ending() {
	name="$LABEL: $1" least=$2 most=$3 glob=$4
	shift 4
	steps "$@"
	# shellcheck disable=SC2254
	case ${REPLY#* } in
	$glob) check_between "$name" "$least" "$most" "${REPLY%% *}" ;;
	*) not_ok "$name" "got '$REPLY' from: $*" ;;
	esac
}

# An engine that needs its handler lets the port overflow. The clock stops in the end.
interrupts_off() {
	use_ring "$1" rgb $MIDDLE_HZ
	steps enable
	measure
	check_ending "interrupts that are off for three periods spoil no pixel" 1000 1000000 \
		'scans, then E[OTI]*' 'sim=stop-after 60000' enable read=1000 'state=held 1' \
		"sim=stall $((3 * PERIOD))" "sim=stop-after $((70000 + PERIOD))" drain
}

dma_error() {
	good_bytes=100000 ending='scans, then E[TI][IO]*'
	use_ring "$1" rgb $MIDDLE_HZ
	steps enable
	measure

	proven_bytes=$((good_bytes / PERIOD * PERIOD))
	case $1 in
	# It reports the spoilt periods as good. Only the look before its leap counts.
	pl330) proven_bytes=$((good_bytes - MIDDLE_HZ * SCAN_BYTES / 50)) ending='scans, then EIO' ;;
	default | queue) proven_bytes=$good_bytes ending='scans, then EIO' ;;
	# Their position counts the write that failed, whose length is unknown.
	bcm2835 | edma | sun6i | stm32) proven_bytes=$((good_bytes - 128)) ;;
	# Its position is gone with the error, so only earlier callbacks count.
	dw-axi) proven_bytes=$((proven_bytes - PERIOD)) ;;
	esac
	check_ending "a DMA error follows every scan that the engine vouches for" \
		$((proven_bytes / SCAN_BYTES)) $((good_bytes / SCAN_BYTES)) "$ending" \
		"sim=dma-error $good_bytes" enable drain
	sim_control defaults
	check_steps "the next capture is whole" '3000 scans' 'sim=stop-after 60000' enable read=3000
}

# With a callback on each period, its residue is a period ahead during the last but one.
last_two_periods_together() {
	use_ring pl330 rgb $((4 * MIDDLE_HZ))
	steps enable
	measure
	before=$(((RING - 2 * PERIOD) / SCAN_BYTES + 100)) lap=$((RING / SCAN_BYTES))
	check_ending "a ring's last two periods may be handled together" \
		$((lap - 100)) $((lap + 1)) 'scans, then ETIMEDOUT' \
		"sim=stop-after $((before / 2))" enable read=$((before / 4)) \
		"sim=stop-after $before" read=$((before / 2)) 'state=held 1' 'sim=hold-callbacks 1' \
		"sim=stop-after $((lap + 1))" 'state=held 1' 'sim=hold-callbacks 0' drain
}

check_unbound no-packets wlf,port-packet-bytes
check_unbound simple-no-packets wlf,port-packet-bytes
check_unbound short-burst wlf,port-burst
check_unbound short-length xlnx,sg-length-width

read_raw default 0
dark=$REPLY
read_raw default 500000
LEVEL=$REPLY
check "a level of 0.5 V reads higher than none" test "$LEVEL" -gt "$dark"

for engine in $ENGINES; do
	single_sample "$engine"
	slow_rates "$engine"
	stalled_reader "$engine"
	interrupts_off "$engine"
	dma_error "$engine"
	case $engine-$WMAFE_KERNEL in
	# Its callback has a packet's 200 us, and this kernel's checks take longer.
	xilinx-simple-debug) skip "$engine: a ramp is whole at the top rate" "the kernel is too slow" ;;
	edma-* | xilinx-simple-*) top_rate "$engine" 6 ;;
	*) top_rate "$engine" "${STAGES:-1}" ;;
	esac
done
last_two_periods_together
