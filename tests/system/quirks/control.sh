# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# SPI controllers, read-back, revisions and power.

# check_probe_says NAME LABEL PATTERN
check_probe_says() {
	for node in /sys/bus/spi/devices/*.0; do
		read -r label <"$node/of_node/label"
		[ "$label" != "$2" ] || break
	done
	check "$1" grep -q "${node##*/}: .*$3" /tmp/boot.log
}

# check_works NAME LABEL: a write reaches the chip, and no datasheet is breached.
check_works() {
	use_device "$2" && set_attr in_voltage0_calibbias 90
	sim_register 20
	check_equal "$1" 5a "$REPLY$(cat "$SCANNER/violations")"
}

rebind() {
	put "$DRIVER/unbind" "$PARENT" && put "$DRIVER/bind" "$PARENT"
}

for host in designware rockchip; do
	check_probe_says "SEN on a $host select is refused" "$host-cs" \
		'sen-gpios: required, .* does not clock'
done
check_probe_says "an unknown controller that needs a select gets the same advice" \
	needs-select-cs 'sen-gpios: required if'
check_works "a DesignWare controller works with sen-gpios" designware-gpio
check_probe_says "SEN on a Cadence select is refused beside a neighbour" cadence-cs \
	'sen-gpios: required, .* whenever it moves another'
check_works "SEN on a Cadence select works alone" cadence-alone
SCANNER=$SIM/cadence-gpio
sim_control neighbour 1
wait_until 10 eval '! sim_state_is neighbour_messages 0'
check_works "a shared Cadence controller works with sen-gpios" cadence-gpio
sim_control neighbour 0

check_works "AVDD is stable before DVDD1 rises" slow-rails
check_works "read-back waits for SDO on a 24 MHz bus" fast

# Looking for an IIO device's driver wakes its parent, which would hide a fault below.
put /sys/bus/iio/drivers_autoprobe 0
find_binding
sim_control id 0x42
mark_log
check "another revision binds" rebind
check_log "the log names the revision" 'revision 0x42'

use_device fast
check_state "a chip starts asleep" awake 0
set_attr ../power/control on
rebind
use_device fast
check_state "power/control keeps the chip awake across a rebind" awake 1
set_attr ../power/autosuspend_delay_ms 0
set_attr ../power/control auto
check "it sleeps again with power/control at auto" wait_until 10 sim_state_is awake 0
