// SPDX-License-Identifier: GPL-2.0
/* The chip's control pins, the lamp and the port's interrupts, as a GPIO controller. */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>

#include "cosim.h"

static int pin_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	return pin < COSIM_SDO ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int pin_get(struct gpio_chip *gc, unsigned int pin)
{
	const struct cosim *cosim = gpiochip_get_data(gc);

	return !!(READ_ONCE(cosim->link.pins) & BIT(pin));
}

static void pin_set(struct gpio_chip *gc, unsigned int pin, int level)
{
	if (pin_get(gc, pin) != !!level)
		cosim_ask(gpiochip_get_data(gc), COSIM_DRIVE, pin, !!level);
}

static void pin_mask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct cosim *cosim = gpiochip_get_data(gc);

	clear_bit(irqd_to_hwirq(data), &cosim->unmasked);
	gpiochip_disable_irq(gc, irqd_to_hwirq(data));
}

static void pin_unmask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct cosim *cosim = gpiochip_get_data(gc);

	gpiochip_enable_irq(gc, irqd_to_hwirq(data));
	set_bit(irqd_to_hwirq(data), &cosim->unmasked);
}

static int pin_set_type(struct irq_data *data, unsigned int type)
{
	bool level = irqd_to_hwirq(data) == COSIM_PORT_IRQ;

	return type == (level ? IRQ_TYPE_LEVEL_HIGH : IRQ_TYPE_EDGE_RISING) ? 0 : -EINVAL;
}

static const struct irq_chip pin_irq_chip = {
	.name = "wmafe-cosim",
	.irq_mask = pin_mask,
	.irq_unmask = pin_unmask,
	.irq_set_type = pin_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

/* Runs the handlers that are due. The simulation stands still until their threads are done. */
void cosim_pins_interrupt(struct cosim *cosim)
{
	u32 pins = READ_ONCE(cosim->link.pins);
	unsigned long due = pins & cosim->unmasked & ~(cosim->pins_seen & BIT(COSIM_LINE_START));
	unsigned int pin;

	cosim->pins_seen = pins;
	for_each_set_bit(pin, &due, COSIM_PINS) {
		unsigned int irq = irq_find_mapping(cosim->gpio.irq.domain, pin);

		local_bh_disable();
		generic_handle_irq_safe(irq);
		local_bh_enable();
		synchronize_irq(irq);
	}
}

int cosim_pins_register(struct cosim *cosim)
{
	struct gpio_chip *gc = &cosim->gpio;

	gc->label = dev_name(cosim->dev);
	gc->parent = cosim->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = COSIM_PINS;
	gc->get_direction = pin_get_direction;
	gc->get = pin_get;
	gc->set = pin_set;

	gpio_irq_chip_set_chip(&gc->irq, &pin_irq_chip);
	gc->irq.handler = handle_simple_irq;
	gc->irq.default_type = IRQ_TYPE_NONE;

	return devm_gpiochip_add_data(cosim->dev, gc, cosim);
}
