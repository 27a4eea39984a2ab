#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A WM8214 on each DMA profile, and streams that must be unpacked across the
# ring's seams. The other ring suites use these too.
. ../../sim/board.sh

for profile in default queue pl330 bcm2835 axi-dmac imx-sdma stm32; do
	sim_board $profile wm8214 dma=$profile
done

sim_board odd-segments wm8214 dma=pl330 width=1 sim='dma-segment-bytes = <4099>;'
sim_board wide-bursts wm8214 dma=pl330 width=8 burst=16 sim='dma-queue-only;'
sim_board nibbles wm8199 dma=stm32 port=raw format=4x4 mclk=3000000 ratio=6
sim_board repeats wm8199 dma=axi-dmac port=raw format=8+8 mclk=3000000 ratio=6
sim_board lines wm8199 dma=imx-sdma lines=auto-cycle length=5003 blanking=7
