# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Clean Debian roots, with nothing of this project in them.

BINFMT=/proc/sys/fs/binfmt_misc

own_user_namespace() {
	[ "$(readlink "/proc/$1/ns/user")" != "$(readlink /proc/self/ns/user)" ]
}

# isolated COMMAND...: run it where armhf programs work. Since Linux 6.7 a user
# namespace has its own binfmt_misc, so the host's stays as it is.
isolated() (
	unshare --user sleep infinity 9>&- >/dev/null 2>&1 &
	holder=$!
	trap 'kill $holder' EXIT
	wait_until 10 own_user_namespace $holder
	echo 0 0 65536 >/proc/$holder/uid_map
	echo 0 0 65536 >/proc/$holder/gid_map
	nsenter --user --target $holder unshare --mount --pid --fork --mount-proc sh -ec "
		if mount -t binfmt_misc none $BINFMT; then
			cat /usr/lib/binfmt.d/qemu-arm.conf >$BINFMT/register
		fi
		exec \"\$@\"" sh "$@"
)

# in_root DIR COMMAND...: the mounts go away with the command.
in_root() {
	# shellcheck disable=SC2016
	isolated sh -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"
		exec chroot "$@"' sh "$@"
}

# bootstrap ARCHITECTURES PACKAGES OPTION...: make root/ in the current folder.
bootstrap() {
	note "Installing a clean Debian root for $1, once"
	architectures=$1 packages=$2
	shift 2
	apt_sources "" >sources.list
	quietly isolated mmdebstrap --mode=root --variant=apt --architectures="$architectures" \
		--include="$packages" --dpkgopt=force-unsafe-io "$@" \
		"$(host_release)" root sources.list
}

make_builder_root() {
	bootstrap "$(dpkg --print-architecture),armhf" make,crossbuild-essential-armhf,debhelper
}

# lend_compiler DIR: under emulation, DKMS would take a quarter of an hour. So the
# host's build of the same compiler takes the place of the root's cc1.
lend_compiler() {
	cc1=$("$TRIPLET-gcc" -print-prog-name=cc1)
	ldd "$cc1" | grep -o '/[^ ]*' | xargs cp -L --parents -t "$1"
	cp "$cc1" "$1/usr/lib/gcc/$TRIPLET/$("$TRIPLET-gcc" -dumpversion)/cc1"
}

# make_board_root RELEASE: a kernel, its headers, DKMS and udev. Every depmod,
# under emulation, unpacks every module, so the bulk of them are left out.
make_board_root() {
	kernel_packages=linux-image-$1,linux-headers-$1
	set -- --dpkgopt='path-exclude=/lib/modules/*/kernel/*.ko*'
	for wanted in drivers/iio/industrialio drivers/iio/buffer/ drivers/spi/spi-gpio \
		drivers/spi/spi-bitbang drivers/dma/virt-dma drivers/leds/leds-gpio; do
		set -- "$@" --dpkgopt="path-include=/lib/modules/*/kernel/$wanted*"
	done
	bootstrap armhf "$kernel_packages,tiny-initramfs,dkms,udev,mount" \
		"$@" --dpkgopt='path-exclude=/usr/lib/linux-image-*/*'
}
