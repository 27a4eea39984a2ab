# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"
. "$ROOT/tests/lib/datasheet.sh"

wiring() {
	sim_board "$1-$2-$3-$4" "$1" bus="$2" sen="$3" shared="$4"
}

. ./cases.sh

sim_board no-sdo wm8214 readback=0
