# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The SANE backend on a board with no motion, judged by SANE's own tstbackend,
# scanimage and saned.

set -e
HERE=$PWD
. "$ROOT/tests/sane/lib.sh"
. "$ROOT/tests/lib/apt.sh"

build_tstbackend() {
	mkdir -p include/sane
	: >include/sane/config.h
	source=$(apt_source sane-backends)
	"$TRIPLET-gcc" --sysroot="$1" -w -Iinclude -Iinclude/sane -L"$1/usr/lib/$TRIPLET" \
		-Wl,--allow-shlib-undefined -o tstbackend "$source/frontend/tstbackend.c" -lsane
}

use_arch armhf
root=$("$ROOT/tests/vm/root" armhf)
cached "$root-tstbackend" build_tstbackend "$root/sysroot"
mkdir guest
cd guest
cp "$root-tstbackend/tstbackend" "$HERE/guest.sh" .
convert "$PHOTO" -resize '752x400!' -strip -depth 8 large.ppm
convert "$PHOTO" -resize '96x64!' -strip -depth 8 small.ppm
vm -c -k quick -i 1 -n 1 -b "$HERE/board.sh" -t 900 "$PWD/guest.sh"
