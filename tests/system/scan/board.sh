# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. ../../sim/board.sh

ccd='wlf,video-polarity = "negative"; wlf,invert-output;'
cis='wlf,video-polarity = "positive"; wlf,single-ended;'

sim_board ccd wm8214 bus=spi8 afe="$ccd"
sim_board ten wm8144 bus=parallel format=8+2 ratio=6 afe='wlf,invert-output;'
sim_board cis wm8199 bus=spi8 lines=auto-cycle afe="$cis"
sim_board mono wm8259 bus=spi8 sensor=cis afe="$cis"
sim_board controls wm8213 bus=spi8 port=none
