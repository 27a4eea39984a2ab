#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The engine runs on while the system is frozen, or while the reader copies. The
# reader may then lose the capture, but never gets a wrong pixel.
. /wmafe/tests/lib/ring.sh

# A lap takes a third of a second.
RATE_HZ=2500000

use_ring default rgb $RATE_HZ
steps enable
sim_state dma_ring_bytes
RING=$REPLY

# eighths N: so many of the ring, in bytes.
eighths() {
	echo $(($1 * RING / 8))
}

# check_frozen NAME UNREAD_EIGHTHS COMMAND FROZEN_BYTES
check_frozen() {
	use_ring "$profile" rgb $RATE_HZ
	check_steps "$1" '[1-9]* scans, then EOVERFLOW' "sim=stop-after $((30000 + $2 * RING / 48))" \
		enable read=10000 'state=held 1' "sim=$3 $4" drain
}

for profile in $PROFILES; do
	check_frozen "a freeze of just over a lap does not pass for a short one" 0 stall \
		$((RING + 60000))
	check_frozen "a freeze of half a lap spoils what a late reader had left" 5 stall "$(eighths 4)"
done

for profile in pl330 bcm2835 axi-dmac imx-sdma stm32; do
	check_frozen "a lap during a copy is seen" 1 stall-in-sync $((RING + 60000))
	check_frozen "so is half a lap that reaches the copy" 5 stall-in-sync "$(eighths 4)"
done
