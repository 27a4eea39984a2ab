# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# From microvolts to codes and back. WMAFE_SEED and WMAFE_LAW_ROUNDS vary the
# random settings.
. /wmafe/tests/lib/iio.sh
. /wmafe/tests/lib/datasheet.sh

seed=${WMAFE_SEED:-1}
rows=0

# check_vector INPUT_UV PGA DAC PGAFS ALT INVOP CODE. PGAFS 0 and 1 are alike.
check_vector() {
	case $4 in
	2) polarity=negative ;;
	3) polarity=positive ;;
	*) polarity=bipolar ;;
	esac
	use_device "$CHIP-$polarity-$5-$6"
	channel=$((rows % 3))
	gain_at "$2"
	set_attr in_voltage${channel}_hardwaregain "$REPLY"
	set_attr in_voltage${channel}_calibbias "$3"
	sim_source dc "$1" "$1" "$1"

	name="$CHIP: $1 uV, PGA $2, DAC $3, PGAFS $4, alt $5, INVOP $6 gives $7"
	if get in_voltage${channel}_raw && [ $((REPLY - $7)) -ge -1 ] && [ $((REPLY - $7)) -le 1 ]; then
		ok "$name"
	else
		not_ok "$name" "got '$REPLY'"
	fi
}

while read -r chip row; do
	case $chip in wm*) ;; *) continue ;; esac
	use_chip "$chip"
	# shellcheck disable=SC2086
	check_vector $row
	rows=$((rows + 1))
done </wmafe/tests/vectors/transfer.tsv
check_equal "every row of transfer.tsv was tried" \
	$(($(grep -vc '^#' /wmafe/tests/vectors/transfer.tsv) - 1)) $rows

setting() {
	use_device "$1"
	sample_bits
	echo "$1 $DEV $SCANNER $(((1 << REPLY) - 1))"
}

remark "seed $seed"
. ./cases.sh >/tmp/boards
awk -v seed="$seed" -v rounds="${WMAFE_LAW_ROUNDS:-4}" -f law.awk /tmp/boards ||
	not_ok "the random settings were all tried"
