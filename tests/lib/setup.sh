# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Paths, host packages and the cache. The caller sets ROOT to the checkout.

CACHE=${WMAFE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/wmafe}
case $CACHE in
/*) ;;
*) CACHE=$PWD/$CACHE ;;
esac
# Checkouts share downloads and kernels, but not what is built from them.
BUILD=$CACHE/build/$(printf %s "$ROOT" | sha256sum | cut -c1-12)
JOBS=${WMAFE_JOBS:-$(nproc)}
PATH=$PATH:/usr/sbin:/sbin
export ROOT CACHE BUILD JOBS

# What it takes to build a kernel, besides its compiler.
SOURCE_TOOLS="gcc libc6-dev bc bison flex xz-utils"

# Variables given to the top Makefile must not reach the builds started here.
unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES ARCH CROSS_COMPILE KBUILD_OUTPUT

note() {
	printf '%s\n' "$*" >&2
}

die() {
	note "error: $*"
	exit 1
}

# need PACKAGE...: install the Debian packages that the host lacks.
need() (
	command -v dpkg-query >/dev/null ||
		die "this needs a Debian host, with the packages: $*"
	present=$(dpkg-query -W -f ' ${db:Status-Status}:${Package} ' "$@" 2>/dev/null) || true
	missing=
	for package in $(printf '%s\n' "$@" | sort -u); do
		case $present in
		*" installed:$package "*) ;;
		*) missing="$missing $package" ;;
		esac
	done
	[ -n "$missing" ] || return 0

	if [ "$(id -u)" = 0 ]; then
		set --
	elif sudo -n true 2>/dev/null; then
		set -- sudo -n
	else
		note "error: host packages are missing. Install them with:"
		note "sudo apt-get update && sudo apt-get install --no-install-recommends$missing"
		return 1
	fi
	note "Installing$missing"
	set -- "$@" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600
	lock "$CACHE/host-packages"
	# A broken third-party source fails the update, but not the installation.
	"$@" update >/dev/null 2>&1 || true
	# shellcheck disable=SC2086
	quietly "$@" install -y --no-install-recommends $missing
)

# quietly COMMAND...: show the command's output only if it fails.
quietly() (
	output=$("$@" 2>&1 </dev/null) && return
	printf '%s\n' "$output" | tail -n 40 >&2
	die "failed: $*"
)

# lock PATH: wait for PATH's lock, and hold it until this (sub)shell ends.
lock() {
	mkdir -p "${1%/*}" || die "cannot write to the cache; set WMAFE_CACHE to another folder"
	exec 9>"$1.lock"
	flock -w 10 9 && return
	note "Waiting for another run to finish ${1#"$CACHE"/}"
	flock 9
}

# cached DIR COMMAND...: unless DIR exists, have COMMAND fill the current
# folder, which then becomes DIR. So DIR is either whole or absent. Call it
# under "set -e", outside any condition.
cached() (
	target=$1
	shift
	[ ! -d "$target" ] || return 0
	lock "$target"
	[ ! -d "$target" ] || return 0
	rm -rf "$target.part"
	mkdir "$target.part"
	cd "$target.part" || return
	"$@" >&2
	mv "$target.part" "$target"
)

# digest: a short hash of standard input.
digest() {
	sha256sum | cut -c1-12
}

# kernel_packages FLAVOUR: all that the host needs to boot a guest on that kernel.
# A command asks for them at its start, so that one line installs everything.
kernel_packages() (
	case $1 in
	arm64) use_arch arm64 ;;
	*) use_arch armhf ;;
	esac
	echo "$COMPILER binutils cpio debian-archive-keyring device-tree-compiler kmod libelf1" \
		pkgconf qemu-system-arm qemu-user xz-utils
	case $1 in
	quick | debug) echo "$SOURCE_TOOLS lz4" ;;
	esac
)

# use_arch DEBIAN_ARCH: set KARCH, TRIPLET and COMPILER (its packages).
# shellcheck disable=SC2034
use_arch() {
	case $1 in
	armhf) KARCH=arm TRIPLET=arm-linux-gnueabihf ;;
	arm64) KARCH=arm64 TRIPLET=aarch64-linux-gnu ;;
	amd64) KARCH=x86 TRIPLET=x86_64-linux-gnu ;;
	*) die "unknown architecture '$1'" ;;
	esac
	if [ "$1" = "$(dpkg --print-architecture)" ]; then
		COMPILER="make gcc libc6-dev"
	else
		COMPILER="make gcc-$(echo "$TRIPLET" | tr _ -) libc6-dev-$1-cross"
	fi
}
