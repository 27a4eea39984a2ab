# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The hardware of scanners.tsv.
. "$ROOT/tests/sim/board.sh"

positive='wlf,single-ended; wlf,video-polarity = "positive";'

sim_board lide35 wm8199 sensor=cis vrlc=1100000 afe="$positive" \
	afe='wlf,reset-sample-timing = "early"; wlf,vsmp-edge = "rising"; wlf,vsmp-delay = <4>;'
sim_board xp300 wm8199 lines=auto-cycle input=rinp afe="$positive"
sim_board canon4400f wm8199 afe='wlf,video-polarity = "negative"; wlf,invert-output;' \
	afe='wlf,reset-sample-timing = "late";'
sim_board plustek wm8144 afe='wlf,external-gain; wlf,external-offset; wlf,invert-output;'
sim_board digitiser wm8213 format=8-bit afe="$positive" afe='wlf,clamp-mode = "none";'
