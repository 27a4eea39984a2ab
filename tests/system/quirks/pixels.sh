# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The first pixel, and the ways to take colour line by line.

# words COLOURS COUNT: of a new capture, in /tmp/words. The read is large enough
# for the driver to skip its staging buffer.
words() {
	sim_control stop-after 40000
	start_capture "$1"
	dd if="$NODE" of=/tmp/words bs="$((2 * $2))" count=1 iflag=fullblock 2>/dev/null
	stop_capture
}

# check_start NAME LABEL COPIED WORDS: the first words of the red ramp, in hex.
check_start() {
	use_device "$2"
	sim_source ramp
	words r 16384
	get first_pixel_copied
	check_equal "$1" "$3 $4" "$REPLY $(xxd -p -l 8 /tmp/words)"
}

check_start "with CDS and no lead-in, the second pixel stands in for the first" \
	cds 1 0003000300060009
check_attr "raw is that second pixel" in_voltage1_raw 4
check_probe_says "probe says that it is a copy" cds 'first pixel is a copy'
check_start "the same on a raw port" cds-raw 1 0003000300060009
check_start "the same for the clamp of a single-ended board" clamped 1 0003000300060009
check_start "an unclamped single-ended board keeps its first pixel" unclamped 0 0000000300060009
check_start "so does normal timing" normal 0 0000000300060009
check_start "so does a board with a lead-in pulse" fast 0 0000000300060009

# set_banks: each colour gets its own input and gain, so that its level tells both.
set_banks() {
	sim_source dc 100000 150000 200000
	for channel in 0 1 2; do
		set_attr in_voltage${channel}_hardwaregain $((channel + 2))
	done
}

# check_levels NAME COLOURS MV...: every scan of three rows has these inputs.
check_levels() {
	name=$1 colours=$2
	shift 2
	words "$colours" $((900 * $#))
	check_equal "$name" '' "$(od -An -v -w$((2 * $#)) -tu1 /tmp/words | uniq |
		awk -v dev="$DEV" -v colours="$colours" -v want="$*" -f levels.awk)"
}

for chip in wm8144 wm8214; do
	use_device chan-$chip
	set_banks
	check_levels "$chip: switching CHAN gives each line its own pin and gain" rgb 100 150 200
done

for board in cycling switching chan-wm8144; do
	use_device $board
	set_attr line_colors fixed
	sim_control one-colour 1
	set_banks
	check_levels "$board: a fixed colour holds its pin and gain" g 150
	check_ramp "$board: a fixed colour delivers every line" g 1000
done
enable_channels rg
check_refused "a fixed colour takes one channel only" EINVAL buffer/enable 1

use_device cycling
set_attr line_colors cycle
sim_control defaults
set_banks
check_levels "the colours cycle again, each with its own gain" rgb 100 150 200

use_device video-clamp
check_probe_says "an 821x warns of \"every-pixel\" in normal timing" video-clamp \
	'needs wlf,legacy-timing'
check_ramp "it captures" rgb 300
check_no_violations "its clamp stays off the video"
