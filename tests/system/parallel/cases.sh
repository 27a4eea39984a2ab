# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Calls "wiring CHIP FORMAT PORT RESET" for each board with parallel control.

wiring wm8197 16-bit framed 1
wiring wm8197 4x4 raw 0
wiring wm8144 10-bit raw 1
wiring wm8144 8+2 framed 0
