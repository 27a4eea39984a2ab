# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What only the WM8144-10 has: a digital stage, CDATA and the out-of-range bit.
. /wmafe/tests/lib/iio.sh
. /wmafe/tests/lib/datasheet.sh

# The datasheet's Table 2: ADCOP, POC, PSC, OP[9:0] and ORNG.
TABLE_2="512,0,2048,512,0 512,-7,2048,505,0 512,6,2048,518,0 1022,6,2048,1023,1 1022,6,512,257,1
	512,0,2560,640,0 512,0,512,128,0 512,0,4095,1023,1 511,0,4095,1021,0"

# adc_gives CODE: on every channel. The ADC spans 2 V about code 511.5.
adc_gives() {
	for channel in 0 1 2; do
		set_attr in_voltage${channel}_hardwaregain 1
		set_attr in_voltage${channel}_calibbias 0
	done
	uv=$(((2 * $1 - 1023) * 1000000 / 1023))
	sim_source dc $uv $uv $uv
}

# check_green NAME CODE ORNG
check_green() {
	first_scan g
	check_equal "$1" $(($2 << 6 | $3)) "$REPLY"
}

# each_example FUNCTION: it sets the coefficients POC and PSC.
each_example() {
	for example in $TABLE_2; do
		IFS=, read -r adcop poc psc op orng <<-END
			$example
		END
		adc_gives "$adcop"
		$1
		check_green "$label: ($adcop + $poc) * $psc / 2048 is $op, ORNG $orng" "$op" "$orng"
	done
}

by_sysfs() {
	decimal $((psc * 1000000000 / 2048))
	set_attr in_voltage1_calibscale "$REPLY"
	set_attr in_voltage1_pixel_offset "$poc"
}

by_cdata() {
	sim_control cdata $((psc << 4 | poc & 15))
}

# The digital coefficients that green has in sysfs, in REPLY.
present() {
	REPLY=
	for attribute in calibscale pixel_offset; do
		[ ! -e "$DEV/in_voltage1_$attribute" ] || REPLY="$REPLY$attribute"
	done
}

use_chip wm8144
for label in 8plus2 8plus2-raw wired wired-raw; do
	use_device $label
	each_example by_sysfs
done
label=cdata-12-4
use_device $label
each_example by_cdata

use_device wired
psc=2048 poc=0
by_sysfs
adc_gives 1100
check_green "ORNG marks an input above the ADC's range" 1023 1
check_attr "raw is the code without ORNG" in_voltage1_raw 1023
adc_gives -50
check_green "ORNG marks an input below the ADC's range" 0 1
use_device unwired
adc_gives 1100
check_green "bit 0 is clear where ORNG is not wired" 1023 0

# A gain of 1.25 and the lowest offset, in each partition of Table 3.
for partition in 12-4:0xa008:8 11-5:0xa010:16 10-6:0xa020:32 11-4-dv:0xa018:8 10-5-dv:0xa030:16; do
	word=${partition#*:}
	use_device "cdata-${partition%%:*}"
	adc_gives 432
	sim_control cdata $((${word%:*}))
	check_green "CDATA gives the gain and offset in the partition ${partition%%:*}" \
		$(((432 - ${word#*:}) * 5 / 4)) 0
done

use_device external-gain
present
check_equal "an external gain leaves only the pixel offset in sysfs" pixel_offset "$REPLY"
adc_gives 400
sim_control cdata $((0xc007))
set_attr in_voltage1_pixel_offset -32
check_green "an external gain works with the internal offset" 552 0

use_device external-offset
present
check_equal "an external offset leaves only calibscale in sysfs" calibscale "$REPLY"
adc_gives 400
sim_control cdata $((0xc006))
set_attr in_voltage1_calibscale 0.5
check_green "an external offset works with the internal gain" 203 0

use_device bypassed
present
check_equal "bypass leaves no digital coefficient in sysfs" "" "$REPLY"
adc_gives 400
check_green "bypass gives the ADC's code" 400 0

# The DAC is after the PGA, so its full swing is 639 or 959 codes at any gain.
for range in unwired:639 wide:959; do
	use_device "${range%:*}"
	set_attr in_voltage1_hardwaregain 4
	sim_source dc 0 0 0
	for sign in '' -; do
		set_attr in_voltage1_calibbias "${sign}102"
		get in_voltage1_raw
		check_near "calibbias ${sign}102 is 2/5 of a range of ${range#*:} codes" \
			$((512 + $sign${range#*:} * 2 / 5)) "$REPLY" 1
	done
done

use_device unwired
get in_voltage0_calibscale_available
check_match "calibscale offers the 12-bit gains" '^\[0.000488281 0.000488281 1.99951171[89]\]$' "$REPLY"
check_attr "pixel_offset offers the 6-bit offsets" in_voltage0_pixel_offset_available "[-32 1 31]"
set_attr in_voltage0_pixel_offset -32
check_attr "pixel_offset reads back with its sign" in_voltage0_pixel_offset -32
set_attr in_voltage0_calibscale 1.0003
check_attr "calibscale takes the nearest code" in_voltage0_calibscale 1.000488281
read_registers
before=$REGISTERS
check_refused "a calibscale out of range is refused" EINVAL in_voltage0_calibscale 0 0.0004 1.9996 2 -1
check_refused "a pixel_offset out of range is refused" EINVAL in_voltage0_pixel_offset -33 32 0.5 up
read_registers
check_equal "no refused write changed the chip" "$before" "$REGISTERS"

for label in valid valid-raw latched; do
	use_device $label
	for colours in g rb rgb; do
		check_ramp "$label: data-valid and the latch leave the stream of $colours whole" \
			$colours 1500
	done
done
