# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Each random board probes to a chip that works, or is refused with a reason.
. /wmafe/tests/lib/iio.sh

# Some clocks and chips allow only one channel.
works() {
	chip-check "$1" || return
	if [ -e "$DEV/buffer" ]; then
		colours=rgb
		start_capture rgb 2>/dev/null || colours=g
		stop_capture
		capture_ramp $colours 600 || return
	else
		sim_control consumer 1 && sim_control consumer 0 || return
	fi
	! grep . "$SCANNER/violations"
}

# The reason is the driver's own, and names a property or a clock.
refused() {
	grep -E "wmafe-(spi|par) $1: .*(wlf,|-gpios|-supply|spi-|dma|mclk|vsmp|MCLK|VSMP)" /tmp/log &&
		sim_state_is avdd 0 && sim_state_is clocks_prepared 0 && sim_state_is dma_channel 0 &&
		! grep . "$SCANNER/violations"
}

remark "seed ${WMAFE_SEED:-1}"
dmesg | grep -E 'wmafe-(spi|par) ' >/tmp/log
boards=0 refusals=0

for parent in /sys/bus/spi/devices/* /sys/bus/platform/devices/afe-*; do
	[ -e "$parent/of_node/label" ] || continue
	label=$(cat "$parent/of_node/label")
	boards=$((boards + 1))
	SCANNER=$SIM/$label

	if [ -e "$parent/driver" ]; then
		use_device "$label"
		check "$label probes to a chip that works" works "$label"
	elif [ "$label" != "${label#good}" ]; then
		not_ok "$label probes to a chip that works" "$(grep " ${parent##*/}: " /tmp/log)"
	else
		check "$label is refused with a reason" refused "${parent##*/}"
		refusals=$((refusals + 1))
	fi
done

set -- "$SIM"/*
check_equal "every board was tried" $# $boards
check "some were refused" test $refusals -gt 0
