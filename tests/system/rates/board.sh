# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"
. "$ROOT/tests/lib/datasheet.sh"

for chip in $CHIPS; do
	sim_board "$chip" "$chip"
	sim_board "$chip-controls" "$chip" port=none
done
sim_board legacy wm8214 afe='wlf,legacy-timing; wlf,single-ended;'
sim_board closest wm8214 sim='vsmp-round-closest;'
sim_board short wm8214 ratio=4 sim='vsmp-max-divider = <5>;'
sim_board fixed wm8214 ratio=7 sim='vsmp-fixed;'
sim_board fixed-mono wm8214 ratio=1 mclk=2000000 sim='vsmp-fixed;'
sim_board too-fast wm8214 ratio=2
sim_board odd wm8199 ratio=7
sim_board only-mono wm8199 ratio=5 sim='vsmp-max-divider = <5>;'
sim_board fixed-controls wm8214 port=none ratio=2 sim='vsmp-fixed;'
