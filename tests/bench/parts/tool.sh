# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# wmafe-scan beside bare iio_readdev, on an A4 colour page at 600 dpi from a
# WM8214. Each writes to a file in the guest's memory: iio_readdev the samples as
# they come, wmafe-scan a corrected 8-bit sRGB PNM. From the chip's top rate
# down, each gets the first rate at which it takes three pages with no overrun.

cp "$ROOT/tests/scan/bench.sh" "$SCRATCH/"
vm -b wm8214 -r 768 -t 900 "$SCRATCH/bench.sh" >"$SCRATCH/tool"
while IFS='	' read -r measure result; do
	row '' "$measure" "$result"
done <"$SCRATCH/tool"
