# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Pages from sensors with real parts' flaws, through the driver. Only the host
# can decode the photograph; guest.sh does the rest.

HERE=$PWD
. "$ROOT/tests/scan/lib.sh"

# Deep shadows show a wrong black most.
convert "$PHOTO" -resize '720x64!' -gamma 0.8 -strip -depth 8 sharp.ppm
convert sharp.ppm -morphology Convolve Blur:0x6,90 -depth 8 smooth.ppm
cp "$HERE/guest.sh" .
vm -k quick -n 1 -i 1 -b "$HERE/board.sh" -t $((300 + 30 * ${WMAFE_MIXTURES:-0})) guest.sh \
	"${WMAFE_SEED:-1}" "${WMAFE_MIXTURES:-6}"
