# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Reading a full ring, and unpacking. The stock buffer gets blocks as large as
# the reads, and room for them.
pair default 'dma-segment-bytes = <0x1000000>;' | command_line=cma=64M guest drain
