# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. ../../sim/board.sh

ccd='wlf,video-polarity = "negative"; wlf,invert-output;'

# Slow enough for an emulated network. The WM8197's list of gains is too long
# for iiod, and its parallel bus refuses writes until iiod has ended a capture.
sim_board far wm8197 bus=parallel ratio=120 afe="$ccd"
sim_board narrow wm8214 bus=spi8 ratio=128 format=8-bit afe="$ccd"
