# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"

wiring() {
	sim_board "$1-$3" "$1" bus=parallel mclk=1200000 ratio=6 format="$2" port="$3" reset="$4"
}

. ./cases.sh

sim_board serial-cs wm8197
sim_board serial-gpio wm8197 sen=gpio
sim_board controls wm8197 bus=parallel port=none
