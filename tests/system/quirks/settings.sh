# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Settings for bring-up, numbers that would wrap, and the counts of interference.

use_device unclamped
check_attr "input_pin starts as wlf,input-pin" input_pin vinp2
sim_source dc 300000 0 0
get in_voltage0_raw && wired=$REPLY
set_attr input_pin vinp1
get in_voltage0_raw
check "input_pin moves to the pin with no signal" [ "$REPLY" -lt $((wired - 5000)) ]
check_refused "input_pin takes no other word" EINVAL input_pin rinp 1 ''

use_device old-d
check_attr "reset_sample_timing starts as its property" reset_sample_timing late
found=
for timing in early normal late latest; do
	set_attr reset_sample_timing $timing
	sim_register 03
	found="$found $((0x$REPLY >> 4 & 3))"
done
check_equal "reset_sample_timing sets CDSREF" ' 0 1 2 3' "$found"
use_device normal
check "normal timing has no reset_sample_timing" \
	[ -e "$DEV/name" -a ! -e "$DEV/reset_sample_timing" ]

# check_no_wrap ATTRIBUTE: it takes its own value back, but not with 2^32 added.
check_no_wrap() {
	get "$1"
	own=$REPLY sign=${REPLY%%[0-9]*} value=${REPLY#-}
	whole=${value%.*}
	huge=$sign$((whole + (1 << 32)))${value#"$whole"}
	if set_attr "$1" "$own" && ! set_attr "$1" "$huge" 2>/dev/null; then
		ok "$1 refuses a number that would wrap to a valid one"
	else
		not_ok "$1 refuses a number that would wrap to a valid one" "with $own and $huge"
	fi
}

use_device chan-wm8144
for attribute in hardwaregain scale offset calibbias calibscale pixel_offset; do
	check_no_wrap in_voltage0_$attribute
done
for attribute in out_voltage3_raw out_voltage3_scale sampling_frequency line_length \
	buffer/length buffer/watermark; do
	check_no_wrap $attribute
done
check_refused "a number needs a digit" EINVAL in_voltage0_offset '' . -
check "leading zeros are no overflow" set_attr in_voltage0_hardwaregain 0000000000002
use_device cadence-alone
check_no_wrap in_voltage0_en

# check_counts NAME CAPTURES CHANGES: since the last call.
check_counts() {
	get captures && now=$REPLY
	get setting_changes
	[ -z "$1" ] || check_equal "$1" "$2 $3" "$((now - captures)) $((REPLY - changes))"
	captures=$now changes=$REPLY
}

use_device switching
sim_control defaults
check_counts ''
set_attr line_colors cycle
set_attr in_voltage0_calibbias 7
set_attr in_voltage2_hardwaregain 1
set_attr out_voltage3_raw 2
set_attr sampling_frequency 1000000
check_counts "each change of a setting is counted" 0 5
set_attr in_voltage0_calibbias 7
set_attr sampling_frequency 1000000
get in_voltage0_raw
check_counts "a raw read and a write that changes nothing are not" 0 0
words rgb 3000
check_counts "a capture is counted, and its bank switches are not" 1 0

start_capture rgb
for choice in 'line_colors fixed' 'input_pin vinp2' 'reset_sample_timing late'; do
	check_refused "${choice% *} is fixed during a capture" EBUSY "${choice% *}" "${choice#* }"
done
stop_capture
