// SPDX-License-Identifier: GPL-2.0
/* The board's regulators and its lamp. */

#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>

#include "sim.h"

/* Few device trees declare a rise this short. */
#define DEFAULT_RISE_US		500

const char *const sim_supply_names[SIM_SUPPLIES] = {
	"avdd", "dvdd1", "dvdd2", "dvdd3", "vrlc", "vrt", "vrb", "vrx",
};

static void supply_switch(struct sim_supply *supply, bool on)
{
	guard(spinlock_irqsave)(&supply->sim->lock);
	supply->on = on;
	supply->stable_ns = ktime_get_ns() + (u64)supply->rise_us * NSEC_PER_USEC;
	sim_rules_check_supply(supply->sim, supply - supply->sim->supply);
	sim_chip_update(supply->sim);
}

static int supply_enable(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);
	int ret = sim_fail(supply->sim, SIM_FAIL_REGULATOR_ENABLE);

	if (!ret)
		supply_switch(supply, true);

	return ret;
}

static int supply_disable(struct regulator_dev *rdev)
{
	supply_switch(rdev_get_drvdata(rdev), false);

	return 0;
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	const struct sim_supply *supply = rdev_get_drvdata(rdev);

	return supply->on;
}

static int supply_get_voltage(struct regulator_dev *rdev)
{
	const struct sim_supply *supply = rdev_get_drvdata(rdev);

	return supply->uv;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
};

static void supply_read(struct sim *sim, enum sim_supply_id id)
{
	struct fwnode_handle *node = device_get_named_child_node(sim->dev, sim_supply_names[id]);
	struct sim_supply *supply = &sim->supply[id];

	supply->sim = sim;
	supply->wired = node;
	supply->on = !node && id < SIM_VRLC;
	fwnode_property_read_u32(node, "regulator-min-microvolt", &supply->uv);
	supply->rise_us = DEFAULT_RISE_US;
	fwnode_property_read_u32(node, "regulator-enable-ramp-delay", &supply->rise_us);
	fwnode_handle_put(node);
}

static int supply_register(struct sim *sim, enum sim_supply_id id)
{
	const struct regulator_config config = { .dev = sim->dev, .driver_data = &sim->supply[id] };
	struct regulator_desc *desc = devm_kzalloc(sim->dev, sizeof(*desc), GFP_KERNEL);

	if (!desc)
		return -ENOMEM;

	desc->name = devm_kasprintf(sim->dev, GFP_KERNEL, "%s-%s", sim->name, sim_supply_names[id]);
	if (!desc->name)
		return -ENOMEM;

	desc->of_match = sim_supply_names[id];
	desc->owner = THIS_MODULE;
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &supply_ops;

	return PTR_ERR_OR_ZERO(devm_regulator_register(sim->dev, desc, &config));
}

static void lamp_set(struct led_classdev *lamp, enum led_brightness brightness)
{
	struct sim *sim = container_of(lamp, struct sim, lamp);

	guard(spinlock_irqsave)(&sim->lock);
	if (!sim->sensor.lamp_on)
		sim->sensor.lit_since_ns = ktime_get_ns();
	sim->sensor.lamp_on = brightness;
}

static int lamp_register(struct sim *sim)
{
	sim->lamp.name = devm_kasprintf(sim->dev, GFP_KERNEL, "%s::lamp", sim->name);
	if (!sim->lamp.name)
		return -ENOMEM;

	sim->lamp.max_brightness = 1;
	sim->lamp.brightness = 1;
	sim->lamp.brightness_set = lamp_set;
	sim->sensor.lamp_on = true;

	return devm_led_classdev_register(sim->dev, &sim->lamp);
}

int sim_supplies_register(struct sim *sim)
{
	for (int id = 0; id < SIM_SUPPLIES; id++)
		supply_read(sim, id);

	scoped_guard(spinlock_irqsave, &sim->lock)
		sim_chip_update(sim);

	for (int id = 0; id < SIM_SUPPLIES; id++) {
		int ret = sim->supply[id].wired ? supply_register(sim, id) : 0;

		if (ret)
			return ret;
	}

	return lamp_register(sim);
}
