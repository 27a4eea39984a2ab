# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
. "$ROOT/tests/lib/slow-board.sh"

slow_board serial wm8214 bus=spi8 sen=gpio port=raw dma=pl330 lines=interrupt length=256 \
	vrlc=1000000
slow_board queue wm8197 bus=spi8 dma=queue
slow_board parallel wm8144 bus=parallel dma=imx-sdma
