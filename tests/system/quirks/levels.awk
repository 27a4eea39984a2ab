# SPDX-License-Identifier: GPL-2.0
# Reads scans as lines of bytes. Prints each sample that is not, by the device's
# scale and offset, within 2 mV of its word in "want".

function attribute(channel, name,	file, value) {
	file = dev "/" sprintf(name, channel)
	getline value <file
	close(file)
	return value
}

{
	split(want, mv, " ")
	for (i = 1; i <= length(colours); i++) {
		channel = index("rgb", substr(colours, i, 1)) - 1
		code = 256 * $(2 * i - 1) + $(2 * i)
		if (attribute(channel, "scan_elements/in_voltage%d_type") ~ /u10/)
			code = int(code / 64)
		code += attribute(channel, "in_voltage%d_offset")
		got = code * attribute(channel, "in_voltage%d_scale")
		if (got < mv[i] - 2 || got > mv[i] + 2)
			print "channel " channel ": " got " mV"
	}
}

END {
	if (!NR)
		print "no scans"
}
