# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"

external='wlf,external-gain; wlf,external-offset;'

sim_board 8plus2 wm8144 format=8+2
sim_board 8plus2-raw wm8144 format=8+2 port=raw
sim_board wired wm8144 sim='port-orng;' afe='wlf,orng-wired;'
sim_board wired-raw wm8144 port=raw sim='port-orng;' afe='wlf,orng-wired;'
sim_board unwired wm8144
sim_board wide wm8144 afe='wlf,wide-offset-range;'
sim_board bypassed wm8144 afe='wlf,bypass-compensation;'
sim_board external-gain wm8144 afe='wlf,external-gain;'
sim_board external-offset wm8144 afe='wlf,external-offset;'
sim_board valid wm8144 afe='wlf,internal-data-valid; wlf,latch-output; wlf,cdata-output;'
sim_board valid-raw wm8144 port=raw afe='wlf,internal-data-valid; wlf,latch-output;'
sim_board latched wm8144 afe='wlf,latch-output;'

for partition in 12+4 11+5 10+6 11+4+dv 10+5+dv; do
	sim_board "cdata-$(echo $partition | tr + -)" wm8144 format=8+2 \
		afe="$external wlf,cdata-partition = \"$partition\";"
done
