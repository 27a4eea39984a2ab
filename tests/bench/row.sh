# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The benchmark's table, for the host and the guest.

# How far behind real time a reader may finish, and still have kept up.
LATE_LIMIT_MS=100

# MCLK:VSMP ratios to search for a highest rate, about a quarter apart.
RATIOS='3 4 5 6 8 10 12 16 20 25 32 40 50 64 80 100 125 160 200 250 320 400 500 640 800 1000
	1250 1600 2000 2500 3200 4000'

# row VERDICT MEASURE OURS [BESIDE [TARGET]]
row() {
	printf '%-44s  %-26s  %-26s  %-11s %s\n' "$2" "$3" "${4:-}" "${5:-}" "$1" | sed 's/ *$//'
}

# decimal NUMERATOR DENOMINATOR: to three digits.
decimal() {
	awk "BEGIN { x = $1 / $2; printf(x < 1 ? \"%.3f\" : x < 10 ? \"%.2f\" : \
		x < 100 ? \"%.1f\" : \"%.0f\", x) }"
}

# verdict TEST...: by the shell's test command.
verdict() {
	if test "$@"; then
		echo met
	else
		echo MISSED
	fi
}

# judge SECONDS US READER_US SCANS scans[, then TROUBLE]: from the nominal time
# and the words of "refill-check -t", sets RESULT, VERDICT and READER_US.
# shellcheck disable=SC2034
judge() {
	case ${5:-} in
	scans*) ;;
	*) echo "refill-check failed: $*" >&2 && exit 1 ;;
	esac
	late_ms=$(($2 / 1000 - $1 * 1000))
	VERDICT=MISSED READER_US=$3
	case ${7:-} in
	'')
		RESULT="0 lost in $1 s, $((late_ms > 0 ? late_ms : 0)) ms late"
		[ $late_ms -gt $LATE_LIMIT_MS ] || VERDICT=met
		;;
	WRONG) RESULT='lost in silence' VERDICT=FAILED ;;
	*) RESULT="$7 after $(decimal "$2" 1000000) s" ;;
	esac
}

# highest_rate COMMAND...: sets HZ to the first rate for which the command, given
# it as a last argument, leaves the verdict "met"; else to 0.
highest_rate() {
	for ratio in $RATIOS; do
		HZ=$((40000000 / ratio))
		"$@" $HZ
		[ "$VERDICT" != met ] || return 0
	done
	HZ=0
}
