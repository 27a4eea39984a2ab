# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Debian packages of any architecture, fetched from the host's own mirrors with
# a private apt state: no root, and nothing changes on the host.

host_release() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# The host's sources for Debian itself, as lines of "URI SUITE".
host_sources() {
	# shellcheck disable=SC2016
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' \
		'Component: main' 'Created-By: Packages' |
		grep -E " ($(host_release)|(old)*stable)(-updates|-security)?\$" | sort -u
}

# apt_sources [SUITE]: the host's own suites, or SUITE from its main mirror.
apt_sources() {
	if [ -n "$1" ]; then
		host_sources | grep -Ev -- '-(updates|security)$' | sed "s/ .*/ $1/"
	else
		host_sources
	fi | sed 's|.*|deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] & main|'
}

apt_config() {
	cat <<-END
		#clear APT::Update::Pre-Invoke;
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
		#clear APT::Architectures;
		#clear APT::Default-Release;
		APT::Architecture "$1";
		APT::Architectures { "$1"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		APT::Update::Error-Mode "any";
		Acquire::GzipIndexes "false";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$APT_STATE";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::Preferences "$APT_STATE/none";
		Dir::Etc::PreferencesParts "$APT_STATE/empty";
		Dir::Etc::SourceList "$APT_STATE/sources.list";
		Dir::Etc::SourceParts "$APT_STATE/empty";
		Dir::State "$APT_STATE";
		Dir::State::status "$APT_STATE/status";
	END
}

# apt_prepare ARCH SUITE deb|deb-src: fetch the lists into $APT_STATE.
apt_prepare() {
	need debian-archive-keyring
	mkdir -p "$APT_STATE/lists/partial" "$APT_STATE/empty"
	: >"$APT_STATE/status"
	apt_config "$1" >"$APT_STATE/config"
	apt_sources "$2" | sed "s/^deb/$3/" >"$APT_STATE/sources.list"
	[ -s "$APT_STATE/sources.list" ] ||
		die "the host's apt sources have no Debian mirror for '$(host_release)'"
	quietly apt_get update
}

# apt_use ARCH [SUITE]: choose the archive that the functions below work on.
apt_use() {
	APT_STATE=$CACHE/apt/${2:-host}-$1
	(
		lock "$APT_STATE"
		# Old lists name versions that have left the archive.
		[ -z "$(find "$APT_STATE/updated" -mmin -60 2>/dev/null)" ] || exit 0
		apt_prepare "$1" "${2:-}" deb
		touch "$APT_STATE/updated"
	)
}

apt_get() {
	apt-get -q -c "$APT_STATE/config" "$@"
}

# apt_field PACKAGE FIELD: print a field of the package's newest version.
apt_field() {
	apt-cache -c "$APT_STATE/config" --no-all-versions show "$1" 2>/dev/null |
		sed -n "s/^$2: //p"
}

# apt_depends PACKAGE PATTERN: print the package's dependency that matches.
apt_depends() {
	apt_field "$1" Depends | tr ',|' '[\n*]' | awk '{ print $1 }' | grep -m1 -- "$2" ||
		die "Debian's archive has no $1, or it depends on nothing like $2"
}

unpack_debs() {
	printf '%s\0' debs/*.deb | xargs -0 -P "$JOBS" -I {} dpkg -x {} .
	rm -rf debs
}

# apt_unpack PACKAGE...: unpack these packages in the current folder.
apt_unpack() {
	mkdir debs
	(cd debs && quietly apt_get download "$@")
	unpack_debs
}

# apt_unpack_all PACKAGE...: the same, with all that they depend on.
apt_unpack_all() {
	mkdir -p debs/partial
	quietly apt_get -o Dir::Cache::archives="$PWD/debs" -o Debug::NoLocking=1 \
		install -y --download-only "$@"
	unpack_debs
}

unpack_source() {
	note "Fetching the source of $1"
	need dpkg-dev
	# A state of its own, so that other fetches do not wait for the lists of sources.
	APT_STATE=$PWD/apt
	apt_prepare "$(dpkg --print-architecture)" '' deb-src
	quietly apt_get source --download-only "$1"
	quietly dpkg-source --no-check -x ./*.dsc source
	find . -mindepth 1 -maxdepth 1 ! -name source -exec rm -r {} +
}

# apt_source PACKAGE: fetch Debian's source package, once, and print its folder.
# Call it as cached() asks.
apt_source() (
	cached "$CACHE/source/$1" unpack_source "$1"
	echo "$CACHE/source/$1/source"
)
