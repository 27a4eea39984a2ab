# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Parallel control, which shares the pixel pins, and the WM8197's choice of bus.
. /wmafe/tests/lib/iio.sh
. /wmafe/tests/lib/datasheet.sh

check_each_bit() {
	wrong=
	for code in 1 2 4 8 16 32 64 128; do
		set_attr in_voltage2_calibbias $code
		sim_register 22
		[ $((0x$REPLY)) = $code ] || wrong="$wrong $code became 0x$REPLY"
	done
	check_equal "$board: each data pin carries its own bit" "" "$wrong"
}

check_busy() {
	begin_draining rgb
	sim_state writes
	writes=$REPLY
	get in_voltage0_hardwaregain && gain=$REPLY
	get in_voltage1_scale && scale=$REPLY
	get in_voltage1_offset && offset=$REPLY
	check_refused "$board: a gain is busy during a capture" EBUSY in_voltage0_hardwaregain 3
	check_refused "$board: a scale is busy during a capture" EBUSY in_voltage0_scale "$scale"
	check_refused "$board: calibbias is busy during a capture" EBUSY in_voltage0_calibbias 9
	check_refused "$board: an offset is busy during a capture" EBUSY in_voltage0_offset "$offset"
	check_refused "$board: the clamp is busy during a capture" EBUSY out_voltage3_raw 0
	if [ "$CHIP" = wm8144 ]; then
		check_refused "$board: calibscale is busy during a capture" EBUSY \
			in_voltage0_calibscale 1.5
		check_refused "$board: pixel_offset is busy during a capture" EBUSY \
			in_voltage0_pixel_offset 3
	else
		check_errno "$board: reading a register is busy during a capture" EBUSY \
			cat "$DEBUG/direct_reg_access"
	fi
	check_attr "$board: the gain still reads as it was" in_voltage0_hardwaregain "$gain"
	check_state "$board: nothing was written during the capture" writes "$writes"
	check_state "$board: the capture ran all that time" vsmp 1
	end_draining
	set_attr in_voltage0_calibbias 9
	check_fields "$board: writes work again after the capture" DAC0=9
}

wiring() {
	board="$1 $2 $3"
	[ "$4" = 1 ] || board="$board, no NRESET"
	use_chip "$1"
	use_device "$1-$3"
	check_each_bit
	set_attr in_voltage1_hardwaregain 2
	if [ "$CHIP" = wm8197 ]; then
		put "$DEBUG/direct_reg_access" 7
		check_equal "$board: the ID reads back" 0x41 "$(cat "$DEBUG/direct_reg_access")"
	else
		set_attr in_voltage2_calibscale 0.5
		check_fields "$board: a4 is an address bit" GAIN2=64
		set_attr in_voltage2_calibscale 1
		check_state "$board: the chip was never read" reads 0
	fi
	check_ramp "$board: the same pins then carry pixels" rgb 3000
	check_busy
	check_no_violations "$board: the chip saw no breach"
}

. ./cases.sh

# The chip ignores the bus that NRESET did not choose.
use_chip wm8197
for label in serial-cs serial-gpio wm8197-framed; do
	use_device $label
	find_binding
	put "$DRIVER/unbind" "$PARENT"
	put "$DRIVER/bind" "$PARENT"
	use_device $label
	set_attr in_voltage0_calibbias 55
	check_fields "$label: the WM8197 leaves NRESET on the right bus, again on a rebind" DAC0=55
done

use_device controls
set_attr in_voltage1_calibbias 66
check_fields "a parallel chip with no port takes settings" DAC1=66
sim_control consumer 1
check_state "it leaves the pins to the pixels between writes" outputs 1
sim_control consumer 0
