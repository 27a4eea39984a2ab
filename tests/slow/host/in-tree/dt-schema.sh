# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Debian 12's dt-schema is older than Linux 6.12 accepts. This unpacks a later
# release's, with the Python and C library that it needs.

SCHEMA_SUITE=trixie

# fetch_dt_schema FINAL_FOLDER
fetch_dt_schema() {
	native=$(dpkg --print-architecture)
	use_arch "$native"
	apt_use "$native" $SCHEMA_SUITE-backports
	apt_unpack dt-schema
	needs=$(apt_field dt-schema Depends | sed 's/:any//g; s/([^)]*)//g; s/,//g')
	apt_use "$native" $SCHEMA_SUITE
	# shellcheck disable=SC2086
	apt_unpack_all $needs

	mkdir wrappers
	for program in usr/bin/dt-*; do
		cat >"wrappers/${program##*/}" <<-END
			#!/bin/sh
			export PYTHONHOME="$1/usr" PYTHONPATH="$1/usr/lib/python3/dist-packages"
			exec "$1/$(echo usr/lib/"$TRIPLET"/ld-linux*)" --library-path "$1/usr/lib/$TRIPLET" \\
			"$1/usr/bin/python3" "$1/$program" "\$@"
		END
	done
	chmod +x wrappers/*
}

use_new_dt_schema() {
	cached "$CACHE/dt-schema" fetch_dt_schema "$CACHE/dt-schema"
	PATH=$CACHE/dt-schema/wrappers:$PATH
}
