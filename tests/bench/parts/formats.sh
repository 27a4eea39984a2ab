# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Each chip and format at its top rates, on both kinds of port.

# format_boards CHIP FORMAT...
format_boards() {
	chip=$1
	shift
	for format; do
		properties='wlf,single-ended;'
		case $chip-$format in
		wm821?-4x4) properties="$properties wlf,legacy-timing;" ;;
		esac
		for port in framed raw; do
			board "$port-$(echo "$format" | tr + -)" "$chip" format="$format" port=$port \
				afe="$properties"
		done
	done
}

while read -r chip formats; do
	# shellcheck disable=SC2086
	format_boards "$chip" $formats | guest formats "$chip" $formats
done <<END
wm8144-10 10-bit 8+2
wm8197 16-bit 8+8 4x4
wm8199 8+8 4x4
wm8213 8+8 8-bit 4x4
wm8214 8+8 8-bit 4x4
wm8259 4x4
END
