# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What a scan looks like. ImageMagick makes the expected images.

# looks NAME MODEL LEAST_DB 'CONVERT_OPTIONS' FILE [OPTION]...
looks() (
	name=$1 model=$2 least_db=$3 convert_options=$4 file=$5
	shift 5
	output=$(on "$model" scan -o "$file" "$@" 2>&1) || { not_ok "$name" "$output" && return; }
	# shellcheck disable=SC2086
	convert page.ppm -depth 16 $convert_options -depth 16 expected.pnm
	# Compare the stored numbers, whatever the file says that they mean.
	convert "$file" -set colorspace sRGB -set gamma 0.454545 -depth 16 got.pnm
	check_psnr "$name" "$least_db" expected.pnm got.pnm
)

LINEAR='-colorspace RGB -set colorspace sRGB'
export MODEL_NOISE_MV=0
calibrate -q
scan -o exact.ppm
check "without noise a scan is the page, to the last bit" cmp page.ppm exact.ppm
check "standard output gets a PNM" sh -c "'$TOOL' scan --skip 16 -n 48 | cmp - page.ppm"
for type in png tiff pnm; do
	looks "8-bit $type" '' 99 '' "colour.$type"
	looks "16-bit $type" '' 70 '' "deep.$type" --depth 16
	looks "grey $type is the luminance" '' 55 '-grayscale Rec709Luminance -colorspace sRGB' \
		"grey.$type" --grey
	looks "linear 16-bit grey $type" '' 70 "-grayscale Rec709Luminance -set colorspace sRGB" \
		"linear-grey.$type" --grey --linear --depth 16
done
check_equal "each file has the type, depth and channels asked for" \
	'PNG 8 srgb TIFF 16 srgb PGM 8 gray TIFF 16 gray' \
	"$(identify -format '%m %z %[channels] ' colour.png deep.tiff grey.pnm linear-grey.tiff | xargs)"
looks "linear colour" '' 70 "$LINEAR" linear.png --linear --depth 16
check_equal "a PNG says whether it is linear" 'sRGB gAMA' \
	"$(grep -aoh 'sRGB\|gAMA' colour.png linear.png | xargs)"
scan --dpi 600 -o dpi.png && scan --dpi 600 -o dpi.tif
check_equal "the resolution is recorded" '600 600' \
	"$(identify -units PixelsPerInch -format '%[fx:round(resolution.x)] ' dpi.png dpi.tif | xargs)"
looks "a crop counts in the line's pixels" '' 99 '-crop 7x48+8+0 +repage' crop.png --crop 20:7
looks "one colour is scanned alone" '' 99 '-channel B -separate' blue.pgm --channel blue
looks "three rows are aligned" ROW_GAP=3 99 '' rows.png --row-gap 3
looks "and when blue leads" ROW_GAP=-2 99 '' rows.png --row-gap -2
looks "and for grey" ROW_GAP=3 55 '-grayscale Rec709Luminance -colorspace sRGB' rows.png \
	--row-gap 3 --grey
looks "and for one colour" ROW_GAP=3 99 '-channel G -separate' rows.png --row-gap 3 --channel green
calibrate -q --row-gap 5
looks "the calibration keeps the row gap" ROW_GAP=5 99 '' rows.png
calibrate -q --channel green
looks "a one-channel calibration gives grey" '' 99 '-channel G -separate' mono.png
check_status "and refuses another colour" 1 'green channel only' scan --channel red -o mono.png
echo 0 >lamp/brightness
looks "a scan can switch the lamp" '' 99 '-channel G -separate' mono.png --lamp ./lamp --warm-up 0
check_equal "and puts it out again" 0 "$(cat lamp/brightness)"
echo 7 >lamp/brightness

check_status "a dead pixel is reported" 0 'dead red pixels: 1, from pixel 12' \
	on 'DEAD_PIXEL=12' calibrate --active 12:64
looks "and at the edge takes the next one's value" DEAD_PIXEL=12 99 \
	'( +clone -crop 1x48+1+0 +repage ) -geometry +0+0 -composite' dead.png
on HOT_PIXEL=40 calibrate -q 2>/dev/null
looks "a hot pixel takes its neighbour's value" HOT_PIXEL=40 99 \
	'( +clone -crop 1x48+27+0 +repage ) -geometry +28+0 -composite' dead.png
on DUST_LINES=10 calibrate -q
looks "dust on most of the strip's lines leaves no stripe" '' 99 '' dust.png
check_status "dust on all of them is reported" 0 'weak red pixels: 3, from pixel 30' \
	on DUST_LINES=16 calibrate

export MODEL_NOISE_MV=1
on BITS=10 calibrate -q
looks "10-bit samples are scanned, without their flag" BITS=10 42 '' narrow.png
on 'BITS=8 NOISE_MV=3' calibrate -q
looks "8-bit samples are scanned" BITS=8 36 '' narrow.png
unset MODEL_NOISE_MV

calibrate -q --rate 500000
calibrated=$(grep -v ^captures model.state)
scan -o applied.png
check_equal "a scan applies the file's gains, offsets and rate" "$calibrated" \
	"$(grep -v ^captures model.state)"
check_status "another chip's file is refused by name" 1 'for a wm8214, but this chip is a wm8199' \
	scan -d wm8199 -o no.png
check_status "another line length is refused by name" 1 'line length of 80, not 81' \
	scan --line-length 81 -o no.png
check_status "another sample width is refused" 1 '16 bits, but this board gives 8' \
	on BITS=8 scan -o no.png
sed '/^channel blue/s/ 0\.0/ -0.0/' wmafe.cal >inverted.cal
check_status "another polarity is refused" 1 'expects a blue scale and offset of -' \
	scan -c inverted.cal -o no.png
check_match "and none of it is left applied" '^red pga 3 dac 170 ' "$(cat model.state)"
check_status "a crop beyond the calibration is refused" 1 'not within .* 12:64' \
	scan --crop 11:5 -o no.png
check_status "a missing calibration says what to do" 1 "Run 'wmafe-scan calibrate'" \
	scan -c none.cal -o no.png

check_match "a terminal is shown the progress" 'Scanning: 100%' \
	"$(script -qec "'$TOOL' scan -n 9 -o progress.png" /dev/null)"
check_equal "a pipe is not" '' "$(scan -o progress.png 2>&1)"
check_status "an image is not poured into a terminal" 1 'is a terminal' \
	script -qec "'$TOOL' scan -n 9" /dev/null
