# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The CPU time of scanimage beside that of wmafe-scan, start-up included, for an
# A4 colour page at 600 dpi from a WM8214. Both take one wmafe.conf and one
# calibration, and write 8-bit PNM to the guest's memory. They take turns, and
# each one's median counts.

cp "$ROOT/tests/sane/bench.sh" "$SCRATCH/"
vm -c -i 1 -k quick -n 1 -b wm8214 -r 768 -t 900 "$SCRATCH/bench.sh"
