# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. ../../sim/board.sh

ccd='wlf,video-polarity = "negative"; wlf,invert-output;'

sim_board scanner wm8214 port=reference motor=flatbed afe="$ccd"
sim_board feeder wm8214 port=reference motor=feeder afe="$ccd"
