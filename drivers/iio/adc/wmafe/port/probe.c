// SPDX-License-Identifier: GPL-2.0
/* The reference port: a timing generator and capture port in programmable logic. */

#include <linux/bitfield.h>
#include <linux/debugfs.h>
#include <linux/io.h>
#include <linux/leds.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "../compat.h"
#include "capture.h"
#include "figures.h"
#include "motion.h"
#include "motor.h"

#define WMAFE_SCRATCH_PATTERN 0xa55a0ff0

struct wmafe_lamp {
	struct led_classdev led;
	struct regmap *regmap;
};

/* REGMAP_MMIO would do this, but a module outside the kernel's tree cannot select it. */
static int wmafe_port_read(void *base, unsigned int reg, unsigned int *value)
{
	*value = readl((__force void __iomem *)base + reg);

	return 0;
}

static int wmafe_port_write(void *base, unsigned int reg, unsigned int value)
{
	writel(value, (__force void __iomem *)base + reg);

	return 0;
}

static const struct regmap_config wmafe_port_regmap_config = {
	.reg_bits = 32,
	.val_bits = 32,
	.reg_stride = WMAFE_WORD_BYTES,
	.max_register = WMAFE_REG_LAST,
	.reg_read = wmafe_port_read,
	.reg_write = wmafe_port_write,
};

static const struct wmafe_figure wmafe_link_figures[] = {
	{ "wlf,bus-delay-ps", WMAFE_ANY_KIND, 0, offsetof(struct wmafe_link, bus_delay_ps), 0,
	  200000 },
	{ "wlf,vsmp-skew-ps", WMAFE_ANY_KIND, 0, offsetof(struct wmafe_link, vsmp_skew_ps), 0,
	  20000 },
	{ }
};

/* A core behind a bridge, or in a simulator, is reached through its parent. */
static struct regmap *wmafe_port_regmap(struct platform_device *pdev)
{
	struct regmap *regmap = dev_get_regmap(pdev->dev.parent, NULL);
	void __iomem *base;

	if (regmap && !platform_get_resource(pdev, IORESOURCE_MEM, 0))
		return regmap;

	base = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(base))
		return ERR_CAST(base);

	return devm_regmap_init(&pdev->dev, NULL, (__force void *)base, &wmafe_port_regmap_config);
}

static int wmafe_port_identify(struct wmafe_reference_port *ref)
{
	struct device *dev = ref->port.dev;
	unsigned int id, version, scratch, capabilities;

	if (regmap_read(ref->regmap, WMAFE_REG_ID, &id) ||
	    regmap_read(ref->regmap, WMAFE_REG_VERSION, &version) ||
	    regmap_read(ref->regmap, WMAFE_REG_CAPABILITIES, &capabilities))
		return dev_err_probe(dev, -EIO, "cannot read the registers\n");

	if (id != WMAFE_ID)
		return dev_err_probe(dev, -ENODEV,
				     "the ID is %#x and not %#x: check reg, and that the logic is loaded\n",
				     id, WMAFE_ID);

	if (FIELD_GET(WMAFE_VERSION_MAJOR, version) != 1)
		return dev_err_probe(dev, -ENODEV, "the core's version is %lu; allowed: 1\n",
				     FIELD_GET(WMAFE_VERSION_MAJOR, version));

	if (regmap_write(ref->regmap, WMAFE_REG_SCRATCH, WMAFE_SCRATCH_PATTERN) ||
	    regmap_read(ref->regmap, WMAFE_REG_SCRATCH, &scratch) ||
	    scratch != WMAFE_SCRATCH_PATTERN)
		return dev_err_probe(dev, -EIO, "the scratch register does not hold its value\n");

	ref->link.wrapper_ticks = FIELD_GET(WMAFE_CAP_WRAPPER_TICKS, capabilities);

	return 0;
}

static int wmafe_lamp_set(struct led_classdev *led, enum led_brightness brightness)
{
	struct wmafe_lamp *lamp = container_of(led, struct wmafe_lamp, led);

	return regmap_update_bits(lamp->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_DARK,
				  brightness ? 0 : WMAFE_CONTROL_DARK);
}

/* So that a program can darken the sensor's LEDs as it would any lamp. */
static int wmafe_lamp_init(struct wmafe_reference_port *ref)
{
	struct wmafe_lamp *lamp;
	int ret;

	ret = regmap_clear_bits(ref->regmap, WMAFE_REG_CONTROL, WMAFE_CONTROL_DARK);
	if (ret || !IS_REACHABLE(CONFIG_LEDS_CLASS) || !ref->sensor.rgb_leds)
		return ret;

	lamp = devm_kzalloc(ref->port.dev, sizeof(*lamp), GFP_KERNEL);
	if (!lamp)
		return -ENOMEM;

	lamp->regmap = ref->regmap;
	lamp->led.name = "scanner::lamp";
	lamp->led.brightness = 1;
	lamp->led.max_brightness = 1;
	lamp->led.brightness_set_blocking = wmafe_lamp_set;
	lamp->led.flags = LED_CORE_SUSPENDRESUME;

	return devm_led_classdev_register(ref->port.dev, &lamp->led);
}

static void wmafe_port_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

static int wmafe_port_debugfs_init(struct wmafe_reference_port *ref)
{
	struct device *dev = ref->port.dev;
	const char *name = devm_kasprintf(dev, GFP_KERNEL, "wmafe-port-%s", dev_name(dev));
	struct dentry *dir;

	if (!name)
		return -ENOMEM;

	dir = debugfs_create_dir(name, NULL);
	debugfs_create_bool("ramp", 0600, dir, &ref->ramp);

	return devm_add_action_or_reset(dev, wmafe_port_debugfs_remove, dir);
}

static int wmafe_port_connect(struct wmafe_reference_port *ref, struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	int ret;

	ret = wmafe_port_clocks_init(&ref->clocks, dev, &ref->sensor);
	if (ret)
		return ret;
	ref->link.mclk_hz = ref->clocks.mclk_hz;

	ret = platform_get_irq_optional(pdev, 0);
	if (ret < 0 && ret != -ENXIO)
		return dev_err_probe(dev, ret, "interrupts: cannot find the interrupt\n");
	ref->irq = max(ret, 0);

	ref->regmap = wmafe_port_regmap(pdev);
	if (IS_ERR(ref->regmap))
		return dev_err_probe(dev, PTR_ERR(ref->regmap), "reg: cannot map the registers\n");

	return wmafe_port_identify(ref);
}

static int wmafe_port_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct wmafe_reference_port *ref;
	int ret;

	ref = devm_kzalloc(dev, sizeof(*ref), GFP_KERNEL);
	if (!ref)
		return -ENOMEM;

	platform_set_drvdata(pdev, ref);
	ref->port.dev = dev;
	ref->port.name = dev_name(dev);
	device_property_read_string(dev, "label", &ref->port.name);

	ret = wmafe_figures_read(dev, dev_fwnode(dev), wmafe_link_figures, 0, "a port", &ref->link);
	if (ret)
		return ret;

	ret = wmafe_sensor_read(dev, &ref->sensor);
	if (ret)
		return ret;

	ret = wmafe_port_connect(ref, pdev);
	if (ret)
		return ret;

	ret = wmafe_port_capture_init(ref);
	if (ret)
		return ret;

	ref->motor = wmafe_motor_get_optional(dev, ref->regmap, ref->link.mclk_hz);
	if (IS_ERR(ref->motor))
		return PTR_ERR(ref->motor);

	if (ref->motor) {
		ret = wmafe_motion_register(dev, ref->motor, ref->port.name);
		if (ret)
			return ret;
	}

	ret = wmafe_lamp_init(ref);
	if (ret)
		return ret;

	ret = wmafe_port_debugfs_init(ref);
	if (ret)
		return ret;

	ret = wmafe_port_clocks_provide(&ref->clocks, dev);
	if (ret)
		return ret;

	return devm_wmafe_port_register(&ref->port);
}

/* The chip, as the port's consumer, has stopped any capture by now. */
static int wmafe_port_suspend(struct device *dev)
{
	struct wmafe_reference_port *ref = dev_get_drvdata(dev);

	if (ref->motor)
		wmafe_motor_shut_down(ref->motor);

	return 0;
}

static int wmafe_port_resume(struct device *dev)
{
	return wmafe_port_capture_rest(dev_get_drvdata(dev));
}

/* A capture may still run, and would keep the LEDs lit and the stream flowing. */
static void wmafe_port_shutdown(struct platform_device *pdev)
{
	wmafe_port_suspend(&pdev->dev);
	wmafe_port_capture_rest(platform_get_drvdata(pdev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(wmafe_port_pm_ops, wmafe_port_suspend, wmafe_port_resume);

static const struct of_device_id wmafe_port_of_match[] = {
	{ .compatible = "wlf,reference-port" },
	{ }
};
MODULE_DEVICE_TABLE(of, wmafe_port_of_match);

static struct platform_driver wmafe_port_driver = {
	.driver = {
		.name = "wmafe-port",
		.of_match_table = wmafe_port_of_match,
		.pm = pm_sleep_ptr(&wmafe_port_pm_ops),
	},
	.probe = wmafe_port_probe,
	.shutdown = wmafe_port_shutdown,
};
module_platform_driver(wmafe_port_driver);

MODULE_DESCRIPTION("Reference port for Wolfson scanner analogue front ends");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("IIO_WMAFE");
