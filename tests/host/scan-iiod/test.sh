# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# wmafe-scan on the host, under ASan and UBSan, with the board behind iiod.

HERE=$PWD
. "$ROOT/tests/scan/lib.sh"
build wmafe-scan || exit

TOOL=$PROGRAMS/wmafe-scan

vm_start -b "$HERE/board.sh" -t 600 || exit
convert "$PHOTO" -resize '160x100!' "$VM_DIR/page.ppm"
# shellcheck disable=SC2016
vm_do 'cat page.ppm >$SIM/far/document && cat page.ppm >$SIM/narrow/document'

# tool COMMAND [OPTION]...
tool() {
	"$TOOL" -u "$VM_URI" -d far "$@"
}

calibrate() {
	tool calibrate --line-length 192 --shielded 0:24 --strip-lines 64 --row-gap 4 "$@"
}

control() {
	vm_do "put \$SIM/far/control '$1'"
}

mean_red() {
	tool check --line-length 192 | awk '$1 == "red" { print $3 }'
}

check_status "check works through iiod" 0 '^No sign' tool check --line-length 192 -o plot.png
check_status "calibrate works through iiod" 0 'pixels 32:160 of the wm8197 in 2 captures' calibrate
check "scan works through iiod" tool scan --skip 64 -n 100 -o scan.tiff
check_psnr "and is within 35 dB of the page" 35 "$VM_DIR/page.ppm" scan.tiff

check "an 8-bit port calibrates" calibrate -d narrow -c narrow.cal
check "and scans" tool scan -d narrow -c narrow.cal --skip 64 -n 100 --linear -o narrow.ppm
convert "$VM_DIR/page.ppm" -colorspace RGB -set colorspace sRGB linear.ppm
check_psnr "to 40 dB in linear light" 40 linear.ppm narrow.ppm

before=$(mean_red)
control 'dead 4'
check_status "a failure is named" 1 'dead channel: blue' calibrate
control defaults
check_near "and the settings are put back" "$before" "$(mean_red)" 5

control 'dma-error 200000'
check_status "the driver's error comes through iiod" 1 'at line .*: a DMA' tool scan -n 900 -o no.png

has_begun() {
	[ -n "$(find . -name '.wmafe-scan-*' -size +0)" ]
}

counter="\$(iio_device far)/errors_overrun"
overruns=$(vm_do "cat $counter")
"$TOOL" scan -u "$VM_URI" -d far -n 100000000 -o no.ppm 2>errors &
pid=$!
wait_until 120 has_begun
check_status "a second client is refused" 1 'busy with another capture' tool check --line-length 192
check "and the first runs on" kill -STOP $pid
vm_do "wait_until 120 grep -qvx $overruns $counter"
kill -CONT $pid
wait $pid
check_match "an overrun comes through iiod" '^1 .*overrun' "$? $(cat errors)"
check_equal "the failed scans left no file" '' "$(find . -name 'no.*' -o -name '.wmafe-scan-*')"

if vm_stop; then
	ok "the guest saw no warning and no violation"
else
	not_ok "the guest saw no warning and no violation"
fi
check_status "a board that has gone is named" 1 "cannot reach $VM_URI" tool check
