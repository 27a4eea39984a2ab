# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For guest scripts that use SANE. The guest's dll.conf lists only wmafe.

# shellcheck disable=SC2034
CONFIG=/etc/sane.d/wmafe.conf

# listens PORT
listens() {
	grep -qs ":$(printf %04X "$1") [0:]* 0A" /proc/net/tcp /proc/net/tcp6
}
