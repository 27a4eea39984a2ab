#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
. ../../sim/board.sh

# board NAME CHIP [KEY=VALUE]...
board() {
	label=$1 part=$2
	shift 2
	sim_board "$label" "$part" bus=spi8 readback=0 port=reference "$@"
}

board ccd wm8214 ratio=10
board cis wm8259 lines=interrupt
board cycle wm8199 lines=auto-cycle ratio=24
board shutter wm8213 sensor=shutter format=8-bit
board wm8144 wm8144
board nibbles wm8197 format=4x4
board fastest wm8214 sensor=cis ratio=3
board polled wm8214 ratio=10 irq=0
board xilinx wm8214 ratio=10 dma=xilinx
board xilinx-simple wm8214 ratio=10 dma=xilinx-simple
board flatbed wm8214 ratio=10 motor=flatbed length=64 exposure=500
board feeder wm8214 ratio=10 motor=feeder length=64 exposure=500
board own wm8214 port=framed
