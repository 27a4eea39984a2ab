# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
ROOT=$(cd ../../.. && pwd -P)
. "$ROOT/tests/dt/trees.sh"

trees_board "$NOT_FOR_PROBE"

# Valid trees that the hardware cannot serve
. "$ROOT/tests/sim/board.sh"
sim_board fast wm8213 mclk=24000001
sim_board odd wm8199 ratio=7 sim='vsmp-fixed;'
sim_board no-pulse wm8214 bus=spi8-message
sim_board narrow wm8214 dma=bcm2835 width=2
sim_board long-burst wm8214 width=8 burst=16 sim='dma-segment-bytes = <64>;'
sim_board inverted wm8214
echo '&sim_inverted_bus { miso-gpios = <&sim_inverted SIM_SDO GPIO_ACTIVE_LOW>; };'
