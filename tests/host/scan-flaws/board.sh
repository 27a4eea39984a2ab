# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

. "$ROOT/tests/sim/board.sh"

sensor='sensor-shielded = <0 32>; sensor-active = <40 720>;'

sim_board ccd wm8214 bus=spi8 length=768 sim="$sensor" \
	afe='wlf,video-polarity = "negative"; wlf,invert-output;'
sim_board single wm8214 bus=spi8 length=768 sim="$sensor" sensor=cis \
	afe='wlf,video-polarity = "positive"; wlf,single-ended;'
