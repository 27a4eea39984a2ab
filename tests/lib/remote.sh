# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For host scripts that capture through the iiod of vm_start. They need the
# packages gcc, libc6-dev and libiio-dev.

build_refill_check() {
	gcc -O2 -o "$SCRATCH/refill-check" "$ROOT/tests/guest/refill-check.c" -liio
}

refill_check() {
	"$SCRATCH/refill-check" -u "$VM_URI" "$@"
}

# vm_ring COMMAND_LINE: vm_do, with ring.sh loaded.
vm_ring() {
	vm_do ". /wmafe/tests/lib/ring.sh && $*"
}
