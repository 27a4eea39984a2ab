#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
. ../../sim/board.sh

sim_board ccd wm8214 dma=pl330
sim_board cis wm8199 lines=auto-cycle bus=spi8
sim_board banks wm8259 lines=interrupt
sim_board parallel wm8197 bus=parallel
