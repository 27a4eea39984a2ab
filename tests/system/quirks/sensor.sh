# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The emulated sensor has each flaw that it is told to have. The page is black,
# 8 by 8, with one white dot in column 1 of row 4. A line has 40 pixels.

LINES=72

# measure EXPRESSION COMMAND...: of green in mV, as mv(LINE, PIXEL), in REPLY.
# The strip's lines are negative, and the pixels before the page too.
measure() {
	expression=$1
	shift
	for command in defaults 'dark 0' "$@"; do
		sim_control "$command"
	done
	words g $((LINES * 40))
	get in_voltage1_scale && scale=$REPLY
	get in_voltage1_offset
	REPLY=$(od -An -v -w80 -tu1 /tmp/words | awk "
		function mv(line, pixel,	byte) {
			split(lines[line + 65], byte, \" \")
			return (256 * byte[2 * pixel + 65] + byte[2 * pixel + 66] + $REPLY) * $scale
		}
		function apart(a, b) {
			return a - b > 5 || b - a > 5
		}
		function dots(	y, x, found) {
			for (y = 3; y < 8; y++)
				for (x = 0; x < 8; x++)
					if (mv(y, x) > 100)
						found = found y \":\" x
			return found
		}
		{ lines[NR] = \$0 }
		END { print $expression }")
}

# check_mv NAME MV EXPRESSION COMMAND...: within the photosites' own spread.
check_mv() {
	name=$1 expected=$2
	shift 2
	measure "$@"
	check_near "$name" "$expected" "$REPLY" 5
}

use_device sensor
{
	printf 'P6 8 8 255\n'
	head -c 99 /dev/zero
	printf '\377\377\377'
	head -c 90 /dev/zero
} >"$SCANNER/document"

check_mv "dies differ in their dark level" 150 'mv(0, 7) - mv(0, 0)' 'dies 2 150000' 'seed 2'
check_mv "odd pixels differ from even ones, if shielded too" 60 'mv(0, -31) - mv(0, -32)' \
	'odd-even 60000'
check_mv "black drifts through a capture" 64 'mv(0, -32) - mv(-64, -32)' 'black-drift 100000 100'
measure 'apart(mv(0, -32), mv(1, -32)) && !apart(mv(0, -32), mv(0, -20))' 'black-noise 200000'
check_equal "black varies between lines, and not within one" 1 "$REPLY"
set_attr out_voltage3_raw 4
check_mv "a pedestal is measured against the clamp DAC" $((1100 - 260 - 4 * 170)) 'mv(0, 0)' \
	'pedestal 1100000'
measure 'mv(-1, 0)' 'white 400000' && warm=$REPLY
check_near "white is as asked, less the fall-off" 350 "$warm" 50
check_mv "a cold lamp is dimmer" 0 "mv(-1, 0) - $warm / 4" 'white 400000' 'warm-up 25 1000000'
check_mv "a lamp warms up" "$warm" 'mv(-1, 0)' 'white 400000' 'warm-up 25 1'

measure '(mv(5, 1) - mv(7, 1)) / (mv(6, 1) - mv(7, 1))' 'row-gap 1.25'
check_near "a fractional gap shares a row between two lines" 3 "$REPLY" 0.05
measure 'dots()'
check_equal "a plain sensor sees the dot where it is" 4:1 "$REPLY"
measure 'dots()' 'stagger 2' 'segments 2'
check_equal "stagger delays odd photosites, and segments take turns" 6:2 "$REPLY"
measure 'dots()' 'stagger 2' 'segments 2' 'mirror 1' 'row-gap 1'
check_equal "a mirror turns the sensor round" 5:5 "$REPLY"

sim_control defaults
sim_source dc 1000000 0 0
get in_voltage0_raw && ideal=$REPLY
sim_control tolerance 100
get in_voltage0_raw
error=$((REPLY > ideal ? REPLY - ideal : ideal - REPLY))
# 7.7% of the signal, and 22 mV of the ADC's 3 V
check "a specimen is off the equations, within its datasheet" \
	[ $error -gt 0 -a $error -lt $(((ideal - 32767) * 77 / 1000 + 481)) ]
