# SPDX-License-Identifier: GPL-2.0
# Prints the test chart as a PPM: colour patches, ramps, a star and rings.

function set(red, green, blue) {
	r = red; g = green; b = blue
}

function grey(value) {
	set(value, value, value)
}

function hue(turn, shift) {
	return 127.5 + 127.5 * cos(2 * PI * (turn - shift))
}

function patches(x, y,    column, level) {
	column = int(x / 50)
	level = 1 - 0.3 * int(y / 50)
	if (x % 50 < 46 && y % 50 < 46)
		set(level * hue(column / 12, 0), level * hue(column / 12, 1 / 3),
		    level * hue(column / 12, 2 / 3))
}

function ramps(x, y) {
	grey(y < 30 ? x * 255 / 595 : int(x * 12 / 596) * 255 / 11)
}

function star(x, y) {
	if (x * x + y * y < 100 * 100)
		grey(sin(24 * atan2(y, x)) > 0 ? 10 : 250)
}

function rings(x, y) {
	if (x * x + y * y < 100 * 100)
		grey(127.5 + 127.5 * cos((x * x + y * y) / 200))
}

BEGIN {
	PI = atan2(0, -1)
	print "P3 640 480 255"
	for (y = -22; y < 458; y++) {
		for (x = -22; x < 618; x++) {
			grey(225)
			if (x >= 0 && x < 596 && y >= 0) {
				if (y < 150)
					patches(x, y)
				else if (y >= 160 && y < 220)
					ramps(x, y - 160)
				else if (x < 298)
					star(x - 149, y - 336)
				else
					rings(x - 447, y - 336)
			}
			printf "%d %d %d\n", r, g, b
		}
	}
}
