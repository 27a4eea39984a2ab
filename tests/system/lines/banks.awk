# SPDX-License-Identifier: GPL-2.0
# Reads the bytes of a scan of 100, 150 and 200 mV, and prints what is amiss.

function attribute(name,    file, value) {
	file = dev "/in_voltage" channel "_" name
	getline value <file
	return value
}

NF {
	scans++
	for (channel = 0; channel < 3; channel++) {
		raw = bytes == 1 ? $(channel + 1) : $(2 * channel + 1) * 256 + $(2 * channel + 2)
		scale = attribute("scale")
		mv = (raw + attribute("offset")) * scale
		if (mv > 100 + 50 * channel + 1.05 * scale || mv < 100 + 50 * channel - 1.05 * scale)
			print "channel " channel " gives " mv " mV"
	}
}

END {
	if (scans != 1)
		print scans + 0 " different scans"
}
