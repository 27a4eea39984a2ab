# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# A board and some sysfs writes give the chip what other drivers give it on real
# hardware, in every bit that has an effect.
. /wmafe/tests/lib/iio.sh
. /wmafe/tests/lib/datasheet.sh

# set_codes CHANNEL PGA DAC
set_codes() {
	gain_at $(($2))
	set_attr "in_voltage$1_hardwaregain" "$REPLY"
	set_attr "in_voltage$1_calibbias" $(($3))
}

set_all_codes() {
	for channel in 0 1 2; do
		set_codes $channel "$@"
	done
}

# Each of these prepares one row's board. IDLE lists, as ADDRESS=MASK, the bits
# that the datasheet says have no effect there.

lide35() {
	colours=r
	set_all_codes 0x93 0xe1
	# VRLCEXT powers down the DAC of RLCDACRNG and RLCV.
	IDLE='02=20 03=0f'
}

xp300() {
	set_all_codes 0x93 0xe1
	set_attr out_voltage3_raw 4
}

canon4400f() {
	set_codes 0 0xd8 0x6d
	set_codes 1 0xd1 0x67
	set_codes 2 0xb9 0x5b
}

plustek() {
	set_all_codes 0 0xd0
	set_attr out_voltage3_raw 2
	# CHAN is for MONO.
	IDLE='03=c0'
}

digitiser() {
	set_all_codes 0x3d 0
	set_attr out_voltage3_raw 1
	set_attr out_voltage3_scale 173
	# CDSREF is for LEGACY.
	IDLE='03=30'
}

# check_row HARDWARE CHIP ADDRESS=VALUE...
check_row() {
	hardware=$1 colours=rgb IDLE='' wrong=''
	case $hardware in
	*'LiDE 35'*) board=lide35 ;;
	*XP300*) board=xp300 ;;
	*4400F*) board=canon4400f ;;
	*9636T*) board=plustek ;;
	*digitiser) board=digitiser ;;
	*) not_ok "$hardware has a board" && return ;;
	esac
	use_chip "$2"
	use_device "$board"
	$board
	shift 2

	begin_draining $colours
	read_registers
	end_draining
	for register; do
		address=${register%=*} mask=00
		for idle in $IDLE; do
			[ "${idle%=*}" != "$address" ] || mask=${idle#*=}
		done
		value=${REGISTERS#*" $address="}
		[ $(((0x${value%% *} ^ 0x${register#*=}) & ~0x$mask)) = 0 ] || wrong="$wrong $register"
	done
	check_equal "$hardware: $*" "" "${wrong:+not$wrong in$REGISTERS}"
	check_ramp "$hardware: captures like that" $colours 1000
}

while IFS='	' read -r hardware _ chip registers; do
	case $hardware in '#'* | hardware) continue ;; esac
	# shellcheck disable=SC2086
	check_row "$hardware" "$chip" $registers
done </wmafe/tests/vectors/scanners.tsv
