# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh

cd ../../../system/engines && . ./board.sh
