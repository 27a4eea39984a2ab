# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For guest scripts: wmafe-scan on the emulated scanner that use_device chose.

. /wmafe/tests/lib/iio.sh

# shellcheck disable=SC2034
read_geometry() {
	while read -r _key _value; do
		case $_key in
		line_length) LENGTH=$_value ;;
		shielded) SHIELDED=$_value ;;
		first_active) FIRST=$_value ;;
		width) WIDTH=$_value ;;
		height) HEIGHT=$_value ;;
		strip_lines) STRIP=$_value ;;
		row_gap) GAP=$_value ;;
		esac
	done <"$SCANNER/geometry"
	LAMP=${SCANNER##*/}::lamp
}

# lay_page FILE: put a PPM on the glass.
lay_page() {
	cat "$1" >"$SCANNER/document" && read_geometry
}

# calibrate [OPTION]...
calibrate() {
	wmafe-scan calibrate -d "${DEV##*/}" --line-length "$LENGTH" --active "$FIRST:$WIDTH" \
		--strip-lines "$STRIP" --row-gap "$GAP" --lamp "$LAMP" --warm-up 0 "$@"
}

# scan [OPTION]...
scan() {
	wmafe-scan scan -d "${DEV##*/}" --skip "$STRIP" --lines "$HEIGHT" "$@"
}
