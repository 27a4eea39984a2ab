# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"
. "$ROOT/tests/lib/datasheet.sh"

setting() {
	label=$1
	shift
	sim_board "$label" "$CHIP" mclk=6000000 ratio=6 "$@"
}

. ./cases.sh
