# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Plausible wrong options, faulty boards and other programs: each is named for what it is.

cp wmafe.cal kept.cal
for length in 81 79 64 160 40 7; do
	refuses "a line length of $length is refused" '' "repeats every 80 pixels, not every $length\$" \
		--line-length $length
done
refuses "also where it would spoil the shielded pixels" NO_LAMP=1 'repeats every 80' \
	--line-length 81 --shielded 0:10
check_status "check finds a wrong length faulty" 3 'repeats every 80' "$TOOL" check --line-length 81
refuses "the reference port's length is not overruled" PORT=1 'is 80, not 64' --line-length 64

for model in '' NO_LAMP=1; do
	for span in 0:14 30:10; do
		refuses "shielded pixels that see light are named: $span $model" "$model" \
			"shielded pixels, $span, see light" --shielded $span
	done
done
refuses "a last pixel in place of a count is named" '' 'count, not the last pixel' --active 12:75
refuses "segments that do not divide the line are named" '' '12:64, do not make 3 equal' --segments 3
refuses "a black that the DAC cannot lift is put down to --black" LIGHT=60 'Try a --black' --black 45
refuses "a rate in MHz is explained" '' 'counts pixels a second' --rate 1
refuses "an exposure in ms is named" PORT=1 'outside .* to 0.1 seconds' --integration-time 4
refuses "an exposure on a board that has none is named" '' 'cannot set the exposure' \
	--integration-time 0.004
check_status "a strip that is shorter than --strip-lines is named" 0 \
	'only 1. of the 64 lines look like the white strip' calibrate --strip-lines 64 -c long.cal
check_status "a lamp that is left on at the prompt is named" 1 'lamp off: ' \
	sh -c "yes '' | '$TOOL' calibrate --line-length 80"

for rotation in 1:blue 2:green; do
	refuses "rotated colours are put down to the port" "ROTATION=${rotation%:*}" \
		"red arrives as ${rotation#*:}"
done
refuses "also if the channels are too alike to fail by it" 'ROTATION=1 FLAWS=0' 'colours are rotated'
check_status "check finds them too" 3 'colours are rotated' \
	on ROTATION=1 "$TOOL" check --line-length 80

refuses "a gain that another program changes fails calibrate" MEDDLING=1 \
	'another program changed the green hardwaregain'
refuses "so does one that it changes back" MEDDLING=2 'another program changed a setting'
refuses "and a capture that it restarts" MEDDLING=3 'another program started a capture'

calibrate -q
for meddling in '1|changed the green hardwaregain' '2|changed a setting' '3|started a capture'; do
	check_status "a scan fails if another program has ${meddling#*|}" 1 "${meddling#*|}" \
		on "MEDDLING=${meddling%|*}" scan -o meddled.ppm
done
check "and leaves no page" test ! -e meddled.ppm
check_status "a lamp that another program puts out is named" 0 "set the lamp's brightness to 0" \
	on MEDDLING=4 scan --lamp ./lamp -o meddled.ppm

check_equal "a scan in the calibration's conditions warns of nothing" '' "$(scan -o page.pnm 2>&1)"
while IFS='|' read -r name model options pattern; do
	# shellcheck disable=SC2086
	check_status "a scan warns of $name" 0 "warning: .*$pattern" on "$model" scan -o page.pnm $options
done <<'END'
a lamp that is off|LIGHT=0||too dark: .*--lamp
a lamp that has dimmed|LIGHT=80||is at 80% of the calibration's
a page brighter than the strip|LIGHT=115|--skip 0|highlights are clipped
a black that is off the scale|DARK_MV=-40 LIGHT=0||drifted off the scale
another rate||--rate 2000000|made at 1000000 Hz, not 2000000 Hz
END
calibrate -q --black 15
check_status "a scan warns of a black that has sunk" 0 'black has drifted by -8% .*--shielded' \
	on 'DARK_MV=-30 LIGHT=0' scan -o page.pnm
calibrate -q --black 15 --shielded 0:10
check_status "and of one that it has had to follow far" 0 'drifted by -7% .* is corrected' \
	on DARK_MV=-30 scan -o page.pnm

calibrate -c closed.cal >&- 2>/dev/null
check "a closed standard output does not spoil the file" scan -c closed.cal -o closed.ppm
calibrate -q -c closed.cal --active 11:65 2>&-
check "nor does a closed standard error" scan -c closed.cal -o closed.ppm
check_status "an image for a closed standard output is a failure" 1 'Bad file descriptor' \
	sh -c "'$TOOL' scan -c closed.cal -n 1 >&-"
