# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Captures through iiod, from the host. These run on the host's clock.
. "$ROOT/tests/lib/remote.sh"

SECONDS_EACH=5
REFILL_SCANS=65536

# trial COLOURS PAUSE_MS HZ
trial() {
	vm_ring "use_ring wm8214 $1 $3 && sim_control strict 1"
	# shellcheck disable=SC2046
	judge $SECONDS_EACH $(refill_check -t -c "$1" -p "$2" -b $REFILL_SCANS wm8214 \
		$((SECONDS_EACH * $3)))
	[ "$VERDICT" != FAILED ] || row FAILED "iiod, $1 at $3 Hz" "$RESULT"
}

# at_top_rate MEASURE COLOURS PAUSE_MS HZ: an error is no silent loss.
at_top_rate() {
	trial "$2" "$3" "$4"
	[ "$VERDICT" = FAILED ] || row met "iiod, $1" "$RESULT" '' '0 silent'
}

build_refill_check
vm_start -b wm8214 -t 600

at_top_rate '80 MB/s mono' r 0 40000000
at_top_rate '80 MB/s RGB' rgb 0 13333333
at_top_rate '80 MB/s mono, 50 ms stalls' r 50 40000000
at_top_rate '80 MB/s RGB, 50 ms stalls' rgb 50 13333333
highest_rate trial rgb 0
row '' 'iiod, highest lossless rate' "$(decimal $((6 * HZ)) 1000000) MB/s"

vm_stop
