#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The engine runs on while the system is frozen, or while the reader copies. The
# reader may then lose the capture, but never gets a wrong pixel.
. /wmafe/tests/lib/ring.sh

# A lap takes about 0.7 s.
RATE_HZ=1250000

# measure_ring: sets RING, in bytes. A queue does not show its size, but is no longer.
measure_ring() {
	use_ring "$profile" rgb $RATE_HZ
	steps enable
	sim_state dma_ring_bytes
	RING=$REPLY
	sim_state_is dma_cyclic 1 || RING=6000000
}

# check_frozen NAME UNREAD_EIGHTHS COMMAND FROZEN_BYTES
check_frozen() {
	check_steps "$1" '[1-9]* scans, then EOVERFLOW' sim=defaults \
		"sim=stop-after $((40000 + $2 * RING / 8 / 6))" enable read=10000 'state=held 1' \
		"sim=$3 $4" drain
}

# The other engines stop without their handler, which the suite "engines" covers.
for profile in default queue bcm2835 imx-sdma; do
	measure_ring
	check_frozen "a freeze of just over a lap does not pass for a short one" 0 stall \
		$((RING + 60000))
	check_frozen "a freeze of half a lap overruns a late reader" 5 stall $((RING / 2))

	# One engine of each kind of residue.
	case $profile in
	bcm2835 | imx-sdma)
		check_frozen "a lap during a copy is seen" 0 stall-in-sync $((RING + 60000))
		check_frozen "so is half a lap that reaches the copy" 5 stall-in-sync $((RING / 2))
		;;
	esac
done

profile=bcm2835
measure_ring
use_ring $profile rb $RATE_HZ
check_frozen "a lap during unpacking is seen" 0 stall-in-sync $((RING + 60000))
