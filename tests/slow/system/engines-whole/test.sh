# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The suite engines, with more than a lap at the top rate on every engine.

STAGES=6
. /wmafe/tests/system/engines/test.sh
