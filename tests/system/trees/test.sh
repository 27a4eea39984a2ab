#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Probe refuses each wrong device tree, and says what is allowed.
ROOT=/wmafe
. /wmafe/tests/lib/guest.sh
. /wmafe/tests/dt/trees.sh

dmesg >/tmp/log
# A line "node device" for each of the board's nodes that became a device.
grep -s ^OF_NAME=row /sys/bus/spi/devices/*/uevent /sys/bus/platform/devices/*/uevent |
	sed 's|.*/devices/\(.*\)/uevent:OF_NAME=\(.*\)|\2 \1|' >/tmp/devices

# One process judges all rows, since a new one is slow under QEMU.
trees "$NOT_FOR_PROBE" | awk -F '|' '
	# holds(TEXT, MESSAGE): "..." in the message stands for any text.
	function holds(text, message,	parts, count, i, at) {
		count = split(message, parts, "[.][.][.]")
		for (i = 1; i <= count; i++) {
			if (!(at = index(text, parts[i])))
				return 0
			text = substr(text, at + length(parts[i]))
		}
		# A list of what is allowed must not go on.
		return message !~ /allowed: .*["0-9]$/ || text ~ /^\n/
	}
	BEGIN {
		while ((getline line <"/tmp/devices") > 0) {
			split(line, word, " ")
			device[word[1]] = word[2]
		}
		while ((getline line <"/tmp/log") > 0)
			if (sub(/^[^]]*] wmafe-(spi|par) /, "", line)) {
				name = substr(line, 1, index(line, ": ") - 1)
				said[name] = said[name] line "\n"
			}
	}
	{
		text = said[device[$1]]
		good = holds(text, $5)
		printf "%s - probe refuses a %s (%s) with %s\n", good ? "ok" : "not ok", $2, $3, $4
		if (!good) {
			gsub(/\n/, " / ", text)
			printf "# expected: %s\n# got: %s\n", $5, text
		}
	}'

while IFS='|' read -r label fault message; do
	node=$(grep -l "^OF_FULLNAME=/spi-$label/" /sys/bus/spi/devices/*/uevent | cut -d / -f 6)
	check_match "probe refuses $fault" "$message" "$(grep "wmafe-spi $node: " /tmp/log)"
done <<'END'
fast|an MCLK beyond the chip's|clocks: MCLK is too fast at 24000001 Hz; allowed: up to 24000000
odd|a fixed VSMP that fits no mode|clocks: no VSMP rate is allowed with MCLK at 40000000 Hz
no-pulse|SEN on a chip select that cannot pulse|sen-gpios: required
narrow|a width that the DMA engine lacks|wlf,port-width: 2 .* allowed: 4$
long-burst|a burst longer than a DMA segment|wlf,port-burst: .* up to 64 bytes
inverted|an inverted SDO|wrote a6 59 but read 59 a6: the control bus is miswired
END

check_equal "none of them became an IIO device" '' "$(ls /sys/bus/iio/devices)"
