# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
# The device tree and the initramfs of one boot, made in $work for tests/vm/run.

# What init, or a script with modprobe, may ask of the kernel's own modules.
STOCK_MODULES="virtio_mmio virtio_console virtio_net 9pnet_virtio 9p spi-gpio spidev leds-gpio
	gpio-sim"
# The guest's copy of the checkout leaves out whatever else its owner keeps there.
PROJECT="README.md Documentation drivers dts include tests tools"
BOARDS=$ROOT/dts/emulated

# find_board NAME_OR_PATH
find_board() {
	for file in "$BOARDS/$1.dts" "$1" "$BOARDS/$1"; do
		[ -f "$file" ] || continue
		realpath -s -- "$file"
		return
	done
	die "no board '$1': give a file, or one of:" \
		"$(find "$BOARDS" -maxdepth 1 -name '*.dts' -printf '%f\n' 2>/dev/null |
			sed 's/\.dts$//' | sort | xargs)"
}

# board_source FILE: the board, after cpp. A .sh file prints its board.
board_source() (
	file=$1
	cd "${file%/*}" || return
	case $file in
	*.sh)
		sh "$file" >"$work/board.dts" || die "$file failed"
		file=$work/board.dts
		;;
	esac
	"$TRIPLET-cpp" -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$PWD" -I "$BOARDS" \
		-I "$ROOT/dts" -I "$ROOT/include" -I "$(dirname "$(realpath "$kernel/dt-bindings")")" \
		-o "$work/board.i" "$file" || die "cannot compile the board $file"
	# Without its headers, a whole tree or an overlay is a fragment too.
	sed 's|/dts-v1/;||; s|/plugin/;||' "$work/board.i"
)

# make_dtb BASE_DTB BOARD_FILE EXTRA_SOURCE
make_dtb() {
	dtc -q -I dtb -O dts "$1" >"$work/machine.dts" || die "cannot read the device tree $1"
	echo "$3" >>"$work/machine.dts"
	[ -z "$2" ] || board_source "$2" >>"$work/machine.dts"
	dtc -q -@ -o "$work/machine.dtb" "$work/machine.dts" || die "cannot compile the board $2"
}

# stock_module NAME: unpack the kernel's module and those it needs into
# $stock. A name that is built in, or absent, needs nothing.
stock_module() (
	name=$(echo "$1" | tr - _)
	[ ! -e "$stock/$name.seen" ] || return 0
	file=$(find "$kernel/modules/" -name "$(echo "$name" | sed 's/_/[-_]/g').ko*" | head -n 1)
	if [ -n "$file" ]; then
		xz -dcf "$file" >"$stock/$name.ko"
		for other in $(module_needs "$stock/$name.ko"); do
			stock_module "$other"
		done
	fi
	: >"$stock/$name.seen"
)

module_needs() {
	modinfo -F depends "$@" | tr , '\n' | sort -u
}

# add_modules BUILD_DIR
add_modules() (
	release=$(basename "$(readlink "$kernel/modules")")
	dir=$work/root/lib/modules/$release
	mkdir -p "$dir"
	(
		lock "$1"
		cp "$1/src/modules.order" "$work/root/etc/"
		sed 's|^[^/]|'"$1"'/src/&|; s/\.k\{0,1\}o$/.ko/' "$1/src/modules.order" |
			xargs -d '\n' cp -t "$dir"
	)
	"$TRIPLET-strip" --strip-debug "$dir"/*.ko

	stock=$kernel/unpacked
	lock "$stock"
	mkdir -p "$stock"
	for name in $STOCK_MODULES $modules $(module_needs "$dir"/*.ko); do
		stock_module "$name"
	done
	cp "$stock"/*.ko "$kernel"/modules/modules.builtin* "$dir"
	: >"$dir/modules.order"
	depmod -b "$work/root" "$release"
)

archive() {
	cpio --quiet -o -0 -H newc -R 0:0
}

# make_initramfs MODULES_DIR PROGRAMS_DIR ROOT_DIR [FOLDER_TO_COPY]
make_initramfs() (
	mkdir -p "$work/root/usr/bin"
	cp "$ROOT/tests/vm/init" "$work/root/"
	add_modules "$1"
	(lock "$2" && cp -r "$2/bin" "$2/lib" "$work/root/usr/")
	cd "$work" || return
	ln -s "$ROOT" wmafe
	{
		cat "$3/root.cpio"
		(cd root && find . -mindepth 1 -print0 | archive)
		for path in $PROJECT; do
			[ ! -e "wmafe/$path" ] ||
				find "wmafe/$path" ! -name '*.o' ! -name '*.ko' ! -name '.*' -print0
		done | archive
		[ -z "${4:-}" ] || { ln -s "$4" share && find share/ -mindepth 1 -print0 | archive; }
	} >initramfs
)
