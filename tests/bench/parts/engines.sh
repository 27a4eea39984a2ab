# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The top rate on other kinds of DMA engine.
for profile in queue axi-dmac; do
	pair "$profile" | guest engine "$profile"
done
# The stock buffer oopses on this engine's callback after terminate.
board ours wm8214 dma=pl330 | guest engine_alone pl330
