# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# From lines to rows on the host, beside the pipeline of SANE's genesys backend.

. "$ROOT/tests/lib/apt.sh"

need make gcc g++ pkgconf libiio-dev libpng-dev libtiff-dev libjpeg-dev liblcms2-dev
sane=$(apt_source sane-backends)
built=$BUILD/bench-page
quietly make -j"$JOBS" -C "$ROOT/tools" -f ../tests/bench/page/programs.mk O="$built" \
	SANE="$sane" CFLAGS=-O2 "$built/speed" "$built/make-profile"
(cd "$SCRATCH" && "$built/make-profile" && "$built/speed" table.icc >speeds)

speed() {
	sed -n "s/^$1 //p" "$SCRATCH/speeds"
}

# every_stage DPI: against four times a WM8214's top rate.
every_stage() {
	row "$(verdict "$(speed "all$1")" -ge 320)" "Page: every stage, 600 to $1 dpi" \
		"$(speed "all$1") MB/s" '' '320 MB/s'
}

ours=$(speed shift) peer=$(speed peer)
row '' 'Page: shading and sRGB' "$(speed shading) MB/s"
row "$(verdict "$ours" -ge $((20 * peer)))" 'Page: row shift, shading and sRGB' \
	"$ours MB/s, $(decimal "$ours" "$peer") times" "$peer MB/s (genesys)" '20 times'
for dpi in 300 600 599; do
	every_stage $dpi
done
