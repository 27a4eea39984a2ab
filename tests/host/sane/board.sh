# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. ../../sim/board.sh

sim_board scanner wm8214 afe='wlf,video-polarity = "negative"; wlf,invert-output;'
