# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
ROOT=$(cd ../../.. && pwd -P)
. "$ROOT/tests/dt/trees.sh"

trees_board "$NOT_FOR_PROBE"
