#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
. ../../sim/board.sh

# board NAME PROFILE [KEY=VALUE]...
board() {
	label=$1 profile=$2
	shift 2
	sim_board "$label" wm8214 bus=spi8 readback=0 dma="$profile" "$@"
}

for profile in default queue pl330 bcm2835 imx-sdma stm32 edma sun6i \
	axi-dmac axi-dmac-pages axi-dmac-sg; do
	board $profile $profile
done
board dw-axi dw-axi burst=4
board xilinx xilinx packet=16384
board xilinx-simple xilinx-simple packet=16384
board axi-dmac-packets axi-dmac packet=16384

# These could never work.
board no-packets xilinx
board simple-no-packets xilinx-simple
board short-burst dw-axi
board short-length xilinx-simple packet=16384
echo '&sim_short_length_dma { xlnx,sg-length-width = <14>; };'
