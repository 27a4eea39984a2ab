# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What the port's probe takes, and what it refuses.

PORT_DRIVER=/sys/bus/platform/drivers/wmafe-port

# find_port BOARD: sets PORT_DIR, and PORT to its name on the bus.
find_port() {
	for PORT_DIR in "/sys/bus/platform/devices/scanner-$1"/[s0-9]*capture-port; do
		PORT=${PORT_DIR##*/}
	done
}

# The boot's log must still be there.
wrong_trees() {
	dmesg | grep 'wmafe-port ' >/tmp/log
	awk -F ' [|] ' '
	FILENAME == "/tmp/log" && match($0, /scanner-row[0-9]+/) {
		row = substr($0, RSTART + 11, RLENGTH - 11)
		said[row] = said[row] $0 " "
	}
	FILENAME != "/tmp/log" && /^[a-z]/ {
		if (index(said[FNR], $3))
			printf "ok - probe refuses a %s with %s\n", $1, $2
		else
			printf "not ok - probe refuses a %s with %s\n# got: %s\n", $1, $2, said[FNR]
	}' /tmp/log trees.txt
	check_equal "none of them is bound" "" "$(find $PORT_DRIVER -name '*row*')"
}

# The others are reached through their parent's regmap, but a real one has an address.
mapped_registers() {
	find_port mapped
	check_equal "a port with reg is reached there, and left with ICG at rest" \
		"000: 574d4350 008: a55a0ff0 024: 00002200" \
		"$(grep -E '^0(00|08|24):' "/sys/kernel/debug/regmap/$PORT/registers" | xargs)"
}
