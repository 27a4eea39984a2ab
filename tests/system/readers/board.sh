# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/lib/slow-board.sh"

slow_board plain wm8214 bus=spi8 readback=0
slow_board raw wm8213 bus=spi8 readback=0 port=raw dma=pl330
slow_board lines wm8199 bus=spi8 readback=0 dma=imx-sdma lines=interrupt length=256
slow_board queue wm8197 bus=parallel dma=queue
slow_board ahead wm8214 bus=spi8 readback=0 dma=stm32
