# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/sim/board.sh"
. "$ROOT/tests/lib/datasheet.sh"

number=0

delayed() {
	afe='wlf,single-ended;'
	[ "$1-$FAMILY" != legacy-wm821x ] || afe="$afe wlf,legacy-timing;"
	[ "$3" = 0 ] || afe="$afe wlf,output-delay = <$3>;"
	[ "$4" = - ] || afe="$afe wlf,vsmp-edge = \"rising\"; wlf,vsmp-delay = <$4>;"
	sim_board "b$((number += 1))" "$CHIP" mclk=6000000 ratio=6 port=raw format="$2" afe="$afe"
}

. ./cases.sh

sim_board slow-wm8259 wm8259 port=raw afe='wlf,output-delay = <1>;'
sim_board framed wm8199 afe='wlf,output-delay = <3>; wlf,vsmp-edge = "falling";' \
	afe='wlf,vsmp-delay = <5>;'
sim_board slowest wm8199 port=raw format=4x4 mclk=2048000 ratio=1024

# The WM8199's first sample is at strobe 24 at a ratio of 3, and else at 17.
late() {
	sim_board "$1" wm8199 port=raw mclk=1200000 ratio=6 sim='port-extra-latency = <5>;' afe="$2"
}

late late ''
late late-6 'wlf,port-latency = <6 22>;'
late late-all 'wlf,port-latency = <0 22>, <3 29>;'

for width in 1 2 4 8; do
	sim_board "framed-$width" wm8214 width=$width burst=$((16 / width))
	sim_board "raw-$width" wm8197 mclk=6000000 ratio=6 port=raw width=$width burst=$((2 * width))
done
