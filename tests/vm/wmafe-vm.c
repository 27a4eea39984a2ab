// SPDX-License-Identifier: GPL-2.0
/*
 * What a test guest needs from its kernel and user space cannot do. Each
 * parameter acts when it is written.
 */

#include <linux/bug.h>
#include <linux/device/driver.h>
#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/slab.h>

/* Each pass finishes the deferred probes that the one before it unblocked. */
#define WMAFE_VM_SETTLE_PASSES	8

/* A stale pointer on some stack can hide one lost object, but not this many. */
#define WMAFE_VM_LEAKS		32

static int wmafe_vm_settle(const char *val, const struct kernel_param *kp)
{
	for (int i = 0; i < WMAFE_VM_SETTLE_PASSES; i++)
		wait_for_device_probe();

	return 0;
}

static int wmafe_vm_warn(const char *val, const struct kernel_param *kp)
{
	WARN(1, "asked to warn\n");

	return 0;
}

static int wmafe_vm_leak(const char *val, const struct kernel_param *kp)
{
	for (int i = 0; i < WMAFE_VM_LEAKS; i++)
		if (!kstrdup("asked to leak", GFP_KERNEL))
			return -ENOMEM;

	return 0;
}

module_param_call(settle, wmafe_vm_settle, NULL, NULL, 0200);
MODULE_PARM_DESC(settle, "Wait until deferred and asynchronous probes are done");
module_param_call(warn, wmafe_vm_warn, NULL, NULL, 0200);
MODULE_PARM_DESC(warn, "Raise a kernel warning, to test the harness");
module_param_call(leak, wmafe_vm_leak, NULL, NULL, 0200);
MODULE_PARM_DESC(leak, "Lose some memory, to test the harness");

MODULE_DESCRIPTION("Helper for the wmafe test guests");
MODULE_LICENSE("GPL");
