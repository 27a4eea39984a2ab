# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The command line, the manual page, and check's report.

MANUAL=$ROOT/tools/wmafe-scan/wmafe-scan.1

while IFS='|' read -r arguments pattern; do
	# shellcheck disable=SC2086
	check_status "'$arguments' is a usage error" 2 "$pattern" "$TOOL" $arguments
done <<'END'
|give a command
sacn|unknown command 'sacn'
scan -n 0|--lines takes a whole number from 1
scan -n 1.5|not '1.5'
scan -n 99999999999999999999|--lines takes a whole number
scan -n 1 page.png|unexpected argument 'page.png'
scan -n 1 -o page.gif|give --format
scan -n 1 -f gif|png, jpeg, tiff or pnm, not 'gif'
scan -n 1 --depth 12|8 or 16, not 12
scan -n 1 --crop 5|a first pixel and a count
scan -n 1 --crop 5:0|a first pixel and a count
scan -n 1 --channel pink|red, green or blue
scan -n 1 --shielded 0:4|unrecognized option '--shielded'
scan -n 1 --segments=4|--segments is an option of calibrate
calibrate --resolution 300|--resolution is an option of scan
scan -n|requires an argument
calibrate --black 40 --white 41|above --black
calibrate -c -|must be a file
check -o -|must go to a file
END
check_status "--help lists the commands" 0 '^  calibrate ' "$TOOL" --help
check_status "--version gives the packages' version" 0 \
	"^wmafe-scan $(sed -n '1s/.*(\(.*\)).*/\1/p' "$ROOT/tools/packaging/debian/changelog")$" \
	"$TOOL" --version
check_status "help that cannot be written is a failure" 1 'No space left' \
	sh -c "'$TOOL' --help >/dev/full"
check_status "-u and -d may come before the command" 0 '^wm8199: 16 lines' \
	"$TOOL" -u ip:board -d wm8199 check --line-length 80
check_equal "the manual page has just the options that --help has" \
	"$(for command in calibrate scan check line; do "$TOOL" $command --help; done |
		grep -o -- '--[a-z-]*' | sort -u)" \
	"$(sed 's/\\-/-/g' "$MANUAL" | grep -o -- '--[a-z][a-z-]*' | sort -u)"
check_equal "the manual page has no faults of markup" '' "$(groff -man -ww -z "$MANUAL" 2>&1)"

# shellcheck disable=SC2016
sed -n '/^It says/,/^$/s/^\(``.\{36\}\).*/\1/p' "$ROOT/Documentation/iio/wmafe/troubleshooting.rst" |
	grep -o '``[^`]*``' | tr -d '`' >quoted
check_equal "the library has each message that the manual quotes" '' "$(
	[ -s quoted ] || echo none
	while read -r words; do
		grep -qrF -- "$words" "$ROOT/tools/lib" || echo "$words"
	done <quoted)"

# red MODEL FIELD: that field of check's line for red.
red() {
	on "$1" "$TOOL" check --line-length 80 | awk -v n="$2" '$1 == "red" { print $n }'
}

# At the model's first gain, 1 mV is 23.04 codes.
check_near "check gives the level in mV" 30 "$(red 'LIGHT=0 FLAWS=0' 5)" 0.1
check_near "and the noise" 23.04 "$(red NOISE_MV=1 6)" 1
check_near "without dust in it" 23.04 "$(red 'NOISE_MV=1 DUST_LINES=5' 6)" 1
check_equal "and the share that clips" '1.25' "$(red HOT_PIXEL=3 8)"
check_status "data that never changes is a fault" 3 'never changes' \
	on DARK_MV=-900\ LIGHT=0 "$TOOL" check --line-length 80
for model in '' LIGHT=0 LIGHT=400 NOISE_MV=0 NOISE_MV=0.03 NOISE_MV=9 BITS=10 BITS=8; do
	check_status "sound data raises no alarm: ${model:-plain}" 0 '^No sign' \
		on "$model" "$TOOL" check --line-length 80 --lines 40
done

# Flawless red is at 1030 mV, which is 39.3% with its offset and gain.
on 'FLAWS=0 NOISE_MV=0' "$TOOL" check --line-length 80 --channel red -o plot.png >/dev/null
check_near "the plot draws a level at its height" 39.3 \
	"$(convert plot.png -crop 1x501+560+10 +repage -depth 8 txt:- |
		awk -F '[,:( ]+' 'NR > 1 && $3 > 2 * $4 { print (500 - $2) / 5 }')" 0.4
