# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Careless readers, and a driver that goes away under them.
. /wmafe/tests/lib/guest.sh

run() {
	readers "$@" || not_ok "readers $*"
}

run plain unbind others libiio shared reads
run raw unbind shared reads
run lines unbind reads
run queue unbind reads
run ahead reads

# So that each reload probes one device, and not all.
put /sys/bus/spi/drivers_autoprobe 0
put /sys/bus/platform/drivers_autoprobe 0
run plain modules
