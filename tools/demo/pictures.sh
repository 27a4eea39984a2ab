# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# The pictures of "make scan": from $image to page.ppm, and from scan.ppm to $out.

# What Debian's ImageMagick may handle.
SIDE_MAX=16000
MEGAPIXELS_MAX=52

image_type() {
	[ -e "$image" ] || die "IMAGE '$image' does not exist"
	if [ ! -f "$image" ] || [ ! -r "$image" ]; then
		die "IMAGE '$image' is not a readable file"
	fi

	case $(od -An -N4 -tx1 <"$image" | tr -d ' ') in
	ffd8ff*) echo jpeg ;;
	89504e47) echo png ;;
	*) die "IMAGE '$image' is neither a JPEG nor a PNG" ;;
	esac
}

oversized() {
	die "IMAGE '$image' is too large: the limits are $SIDE_MAX pixels a side" \
		"and $MEGAPIXELS_MAX megapixels"
}

# Says why ImageMagick failed, without its file names and source lines.
unreadable() {
	! grep -Eqi 'exceeds (user )?limit' "$SCRATCH/errors" || oversized
	die "cannot decode IMAGE '$image': $(sed -n "1{s/^[^:]*: //; s/ *[\`@].*//; p}" "$SCRATCH/errors")"
}

# It goes by a plain name: ImageMagick would read meanings into the user's.
decode_image() {
	ln -s "$(realpath -- "$image")" "$SCRATCH/image"
	set -- "$1:$SCRATCH/image"
	size=$(identify -ping -format '%w %h' "$1" 2>"$SCRATCH/errors") || unreadable
	[ $((${size% *} * ${size#* })) -le $((MEGAPIXELS_MAX * 1000000)) ] || oversized

	# What is transparent shows the paper.
	convert "$1" -auto-orient -colorspace sRGB -background white -alpha remove -strip \
		-depth 8 "ppm:$SCRATCH/page.ppm" 2>"$SCRATCH/errors" || unreadable
	# libjpeg only warns of a missing half, and paints it grey.
	! grep -i 'premature end' "$SCRATCH/errors" >"$SCRATCH/cut" ||
		{ mv "$SCRATCH/cut" "$SCRATCH/errors" && unreadable; }
}

save_scan() {
	set --
	if [ -e "$SCRATCH/raw-crop" ]; then
		set -- -crop "$(cat "$SCRATCH/raw-crop")" +repage
	fi
	convert "ppm:$SCRATCH/scan.ppm" "$@" -depth 8 -define png:color-type=2 \
		-define png:bit-depth=8 "$out_type:$SCRATCH/out"
	# A move from the cache may be a copy; only the second one is atomic.
	part=$(dirname -- "$out")/.scan-$$
	if ! mv -- "$SCRATCH/out" "$part" || ! mv -- "$part" "$out"; then
		rm -f -- "$part"
		die "cannot write OUT '$out'"
	fi
}
