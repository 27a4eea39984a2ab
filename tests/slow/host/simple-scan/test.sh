# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Document Scanner on the host scans from the emulated flatbed, through iiod. The
# screenshot is kept in the cache: it is the manual's.

HERE=$PWD
. "$ROOT/tests/sane/lib.sh"
make -s -j"$JOBS" -C "$ROOT/tools" O="$BUILD/tools" || exit

vm_start -b flatbed -t 1500 || exit
convert "$PHOTO" -resize 1130x -background white -gravity north -splice 0x110 -extent 1312x1400 \
	-font DejaVu-Sans -pointsize 96 -annotate +0+950 'Scanned by wmafe' \
	-pointsize 52 -annotate +0+1110 'an emulated WM8214 on a flatbed' -depth 8 "$VM_DIR/page.ppm"
# shellcheck disable=SC2016
vm_do 'cat page.ppm >$(echo $SIM/*/document)'
# A slow rate suits any host, but makes the shortest exposure long.
# shellcheck disable=SC2016
vm_do 'echo light 3 >$(echo $SIM/*/control)'
cat >wmafe.conf <<-END
	[flatbed]
	uri = $VM_URI
	rate = 100000
	slack = 5000
	row-gap = 4
	dpi = 300
	motion = flatbed
	skip = 100
	lines = 1400
END

HOME=$SCRATCH LD_LIBRARY_PATH=$BUILD/tools GSETTINGS_BACKEND=memory NO_AT_BRIDGE=1 \
	xvfb-run -a -s '-screen 0 800x600x24' dbus-run-session sh "$HERE/desktop.sh" 2>/dev/null
check_match "simple-scan reads the page to its end" 'sane_read .*SANE_STATUS_EOF' \
	"$(grep 'SANE_STATUS_[^G]\|wmafe]' log)"
check_match "at the size of the glass" 'pixels_per_line=1312 lines=1400' \
	"$(grep Parameters: log)"
check "its window shows the photograph's colours" test "$(identify -format %k window.png)" -gt 5000
cp window.png log "$BUILD/tools/" && remark "the screenshot is $BUILD/tools/window.png"
vm_stop || not_ok "the guest ends well"
