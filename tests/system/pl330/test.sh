#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The ring on the kernel's own pl330 driver and QEMU's model of that engine.
. /wmafe/tests/lib/ring.sh

# The ring then holds about 2,400 scans.
RATE_HZ=2000

# start_port SCANS
start_port() {
	: >/tmp/port
	uart-port "$COLOURS" "$1" $((RATE_HZ * 2 * ${#COLOURS})) >/tmp/port &
	wait_until 30 test -s /tmp/port
}

stop_port() {
	kill $! 2>/dev/null
	wait
}

# check_sent NAME GLOB SCANS STEP...: while the port sends so many.
check_sent() {
	name=$1 glob=$2
	start_port "$3"
	shift 3
	check_steps "$name" "$glob" "$@"
	stop_port
}

use_ring uart rgb $RATE_HZ
check_match "the kernel's pl330 driver serves the port" '12680000.dma-controller' \
	"$(realpath "$DEV/../dma:rx")"

check_sent "two laps of the ring are right" '5000 scans' 5100 enable sizes=20000 read=5000
check_sent "a stalled reader gets the ring, and then the overrun" '2??? scans, then EOVERFLOW' \
	3000 enable await=errors_overrun=1 drain
check_sent "a port that dries up ends in an error" '4[7-9]? scans, then ETIMEDOUT' 500 \
	enable wait=poll drain

use_ring uart g $RATE_HZ
check_sent "the next capture starts at pixel 0" '1000 scans' 1100 enable read=1000

# The pl330 driver treats a channel as cyclic for good once it has been.
start_port 1000
check_attr "a raw read after a cyclic capture gives pixel 0" in_voltage1_raw 1
stop_port
