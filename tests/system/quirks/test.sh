# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What real controllers, supplies, chips and sensors do that ideal ones would not.
. /wmafe/tests/lib/iio.sh

dmesg >/tmp/boot.log

. ./control.sh
. ./pixels.sh
. ./settings.sh
. ./sensor.sh

for board in a b c d e f g; do
	check "the first release's board old-$board still binds" use_device "old-$board"
done
