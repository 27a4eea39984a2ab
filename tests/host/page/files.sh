# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Formats and their tags, the area and the resolution.

for type in png tiff jpg; do
	scan --dpi 600 --resolution 300 -o "half.$type"
	scan -o "plain.$type"
done
check_equal "each format records the page's resolution, or that there is none" \
	'32x24 11811 11811 meters 32x24 300 300 inches 32x24 300 300 inches 64x48 64x48 1 1 None 64x48 1 1 None' \
	"$(exiftool -q -s3 -ImageSize -PixelsPerUnit'?' -PixelUnits -'?Resolution' -ResolutionUnit \
		half.png half.tiff half.jpg plain.png plain.tiff plain.jpg | xargs)"
check_equal "exiftool finds nothing amiss in them" 'OK OK OK' \
	"$(exiftool -q -s3 -validate half.png half.tiff half.jpg | xargs)"
check "nor does pngcheck" pngcheck half.png

convert page.ppm -depth 16 -colorspace RGB -filter Lanczos -resize 32x48! -resize 32x24! \
	-colorspace sRGB half.ppm
check_psnr "a reduction is ImageMagick's, in linear light" 50 half.ppm half.png
scan --dpi 254 --area 1.2:0.5:3:2 -o area.ppm
convert page.ppm -crop 30x20+12+5 expected.ppm
check_psnr "an area is cut in mm" 99 expected.ppm area.ppm
"$TOOL" scan --skip 16 --dpi 254 --area 1.2:0.5:3:2 -o unbounded.ppm
check "and its height stands in for --lines" cmp area.ppm unbounded.ppm

check_psnr "a JPEG is close to the page" 33 page.ppm plain.jpg
scan --quality 100 -f jpeg | cat >best.jpg
check_psnr "and closer at a higher quality, through a pipe too" 48 page.ppm best.jpg
check_status "a full disk fails it" 1 'No space left' scan -f jpeg -o /dev/full

while IFS='|' read -r status arguments pattern; do
	# shellcheck disable=SC2086
	check_status "'$arguments' is refused" "$status" "$pattern" scan -o no.png $arguments
done <<'END'
1|--resolution 300|--resolution needs --dpi
1|--area 0:0:5:5|--area needs --dpi
1|--dpi 600 --resolution 3000|from 3 to 2400 for a sensor of 600 dpi, not 3000
1|--dpi 254 --area 0:0:210:297|reaches 210 mm, but the glass is 6.40 mm wide
1|--dpi 254 --area 0:5:0:0|reaches 5 mm, but the glass is 4.80 mm long
2|--area 210x297|left, top, width and height in mm
2|--area 0:0:5|left, top, width and height in mm
2|--area 0:0:5:5:|left, top, width and height in mm
2|--area 0:-1:5:5|left, top, width and height in mm
2|--depth 16 -o no.jpg|a JPEG has 8 bits
1|-n 70000 -o no.jpg|at most 65500 pixels each way, not 70000
END
check_equal "and none leaves a file" '' "$(find . -name 'no.*' -o -name '.wmafe*')"
