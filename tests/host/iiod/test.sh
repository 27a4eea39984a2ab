#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Captures from the host through iiod are whole, or end in the driver's error.
. "$ROOT/tests/lib/host.sh"
. "$ROOT/tests/lib/remote.sh"

# check_remote NAME PATTERN COLOURS HZ COMMAND REFILL SCANS [OPTION]...
check_remote() {
	name=$1 pattern=$2 colours=$3 refill=$6 scans=$7
	vm_ring "use_ring wm8214 $3 $4 && sim_control $5"
	shift 7
	check_match "$name" "^($pattern)\$" \
		"$(refill_check -c "$colours" -b "$refill" "$@" wm8214 "$scans" 2>&1)"
}

build_refill_check || exit
vm_start -b wm8214 || exit

check_remote "colour is whole for more than a lap of the ring" '150000 scans' \
	rgb 100000 defaults 10007 150000
check_remote "so is mono in libiio's default refills" '2560 scans' g 2000 defaults 256 2560
check_remote "80 MB/s loses nothing in silence" '8000000 scans|[0-9]+ scans, then EOVERFLOW' \
	rgb 13333333 defaults 65536 8000000
check_remote "a stalled client gets the overrun" '[0-9]+ scans, then EOVERFLOW' \
	r 40000000 defaults 65536 400000000 -p 900
check_remote "a DMA error reaches the client" '[89]000 scans, then EIO' \
	rgb 100000 'dma-error 57000' 1000 20000
check_remote "a stopped clock reaches the client" '9000 scans, then ETIMEDOUT' \
	rgb 100000 'stop-after 9500' 1000 20000
check_remote "the capture after those is whole" '20000 scans' rb 100000 defaults 1000 20000

vm_stop
