# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For the board.sh of suites on the debug kernel, which has no time to spare for
# pixels: slow_board is sim_board at 50 kS/s, or the least that the chip allows.

. "$ROOT/tests/sim/board.sh"

slow_board() {
	_name=$1 _chip=$2
	shift 2
	case $_chip in
	wm8144) set -- mclk=300000 ratio=6 "$@" ;;
	wm8259) set -- mclk=6000000 ratio=6 "$@" ;;
	*) set -- mclk=600000 ratio=12 "$@" ;;
	esac
	sim_board "$_name" "$_chip" "$@"
}
