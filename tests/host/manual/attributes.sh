# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# In the guest: prints every attribute of every device, as an ABI file names it.
find /sys/bus/iio/devices/iio:device*/ /sys/kernel/debug/iio/iio:device*/ \
	/sys/kernel/debug/wmafe-port-*/ -maxdepth 1 -type f |
	sed 's/:device[0-9]*/:deviceX/; s/voltage[0-9]/voltageY/; s|port-[^/]*/|port-DEVICE/|' | sort -u
