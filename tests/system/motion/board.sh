# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. ../../sim/board.sh

ccd='wlf,video-polarity = "negative"; wlf,invert-output;'

sim_board scanner wm8214 motor=flatbed length=1344 afe="$ccd"
sim_board feeder wm8214 motor=feeder length=1344 afe="$ccd"
