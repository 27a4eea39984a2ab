// SPDX-License-Identifier: GPL-2.0
/* The chip's pins as a GPIO controller, with an interrupt on line-start. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>

#include "sim.h"

static int pin_request(struct gpio_chip *gc, unsigned int pin)
{
	struct sim *sim = gpiochip_get_data(gc);
	int ret = sim_fail(sim, SIM_FAIL_GPIO_REQUEST);

	if (ret)
		return ret;

	guard(spinlock_irqsave)(&sim->lock);
	sim->gpios_requested++;

	return 0;
}

/* As on most SoCs, a pin that is given back stays as it was. */
static void pin_free(struct gpio_chip *gc, unsigned int pin)
{
	struct sim *sim = gpiochip_get_data(gc);

	guard(spinlock_irqsave)(&sim->lock);
	sim->gpios_requested--;
}

static int pin_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	struct sim *sim = gpiochip_get_data(gc);

	return READ_ONCE(sim->pins.driven) & BIT(pin) ? GPIO_LINE_DIRECTION_OUT :
							GPIO_LINE_DIRECTION_IN;
}

static int pin_turn(struct sim *sim, unsigned int pin, int level)
{
	int ret = sim_fail(sim, SIM_FAIL_GPIO_DIRECTION);

	if (ret)
		return ret;

	guard(spinlock_irqsave)(&sim->lock);
	sim_pin_drive(sim, pin, level);

	return 0;
}

static int pin_direction_input(struct gpio_chip *gc, unsigned int pin)
{
	return pin_turn(gpiochip_get_data(gc), pin, -1);
}

static int pin_direction_output(struct gpio_chip *gc, unsigned int pin, int level)
{
	return pin_turn(gpiochip_get_data(gc), pin, !!level);
}

static int pin_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim *sim = gpiochip_get_data(gc);

	guard(spinlock_irqsave)(&sim->lock);

	return sim_pin_sense(sim, pin);
}

static void pin_set(struct gpio_chip *gc, unsigned int pin, int level)
{
	struct sim *sim = gpiochip_get_data(gc);

	guard(spinlock_irqsave)(&sim->lock);
	if (sim->pins.driven & BIT(pin))
		sim_pin_drive(sim, pin, !!level);
}

static void line_irq_mask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct sim *sim = gpiochip_get_data(gc);

	WRITE_ONCE(sim->line_irq_unmasked, false);
	gpiochip_disable_irq(gc, irqd_to_hwirq(data));
}

static void line_irq_unmask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct sim *sim = gpiochip_get_data(gc);

	gpiochip_enable_irq(gc, irqd_to_hwirq(data));
	WRITE_ONCE(sim->line_irq_unmasked, true);
}

static int line_irq_set_type(struct irq_data *data, unsigned int type)
{
	return irqd_to_hwirq(data) == SIM_LINE_START && type == IRQ_TYPE_EDGE_RISING ? 0 : -EINVAL;
}

/* The interrupt is wired to CPU 0; stream_thread() says why. */
static int line_irq_set_affinity(struct irq_data *data, const struct cpumask *cpus, bool force)
{
	irq_data_update_effective_affinity(data, cpumask_of(0));

	return IRQ_SET_MASK_OK;
}

static const struct irq_chip line_irq_chip = {
	.name = "wmafe-sim",
	.irq_mask = line_irq_mask,
	.irq_unmask = line_irq_unmask,
	.irq_set_type = line_irq_set_type,
	.irq_set_affinity = line_irq_set_affinity,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

/* Runs the hard handler, and returns the interrupt's number or 0. Call without the lock. */
unsigned int sim_gpio_raise_line_start(struct sim *sim)
{
	unsigned int irq;

	if (!READ_ONCE(sim->line_irq_unmasked))
		return 0;

	irq = irq_find_mapping(sim->gpio.irq.domain, SIM_LINE_START);
	/* Softirqs that the handler raises then run as they would on its return. */
	local_bh_disable();
	generic_handle_irq_safe(irq);
	local_bh_enable();

	return irq;
}

int sim_gpio_register(struct sim *sim)
{
	struct gpio_chip *gc = &sim->gpio;

	gc->label = sim->name;
	gc->parent = sim->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	/* Linux 6.1 has numbers for few GPIOs, so a serial board saves its data pins. */
	gc->ngpio = sim->board.parallel ? SIM_PINS : SIM_DATA;
	gc->request = pin_request;
	gc->free = pin_free;
	gc->get_direction = pin_get_direction;
	gc->direction_input = pin_direction_input;
	gc->direction_output = pin_direction_output;
	gc->get = pin_get;
	gc->set = pin_set;

	gpio_irq_chip_set_chip(&gc->irq, &line_irq_chip);
	gc->irq.handler = handle_simple_irq;
	gc->irq.default_type = IRQ_TYPE_NONE;

	return devm_gpiochip_add_data(sim->dev, gc, sim);
}
