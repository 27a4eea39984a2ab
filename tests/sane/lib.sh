# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For the host suites of wmafe.conf and the SANE backend. They run in $SCRATCH,
# which is SANE's only configuration folder: other backends search the network.

. "$ROOT/tests/scan/lib.sh"

export WMAFE_CACHE="$CACHE" SANE_CONFIG_DIR="$SCRATCH" XDG_CACHE_HOME="$SCRATCH/cache"
echo wmafe >dll.conf
