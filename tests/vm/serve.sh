# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The guest's side of vm_do (tests/lib/host.sh), through the shared folder.

. /wmafe/tests/lib/guest.sh

# 76DF is iiod's port, and 0A is a socket that listens.
wait_until 60 grep -qs ':76DF [0:]* 0A' /proc/net/tcp /proc/net/tcp6 || exit
: >.ready
until [ -e .stop ]; do
	if [ -e .command ]; then
		line=$(cat .command)
		rm .command
		(eval "$line") >.output 2>&1
		echo $? >.ended
		mv .ended .status
	else
		sleep 0.1
	fi
done
