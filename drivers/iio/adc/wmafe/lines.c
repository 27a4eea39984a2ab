// SPDX-License-Identifier: GPL-2.0
/*
 * Switching the gain and offset bank as each colour line starts. A line reaches
 * the reader only once its switch is known to have fallen within its blanking.
 * After one that did not, the fence stays put and the ring ends the capture.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "core.h"

/* Where a line's blanking begins in the stream. */
static u64 wmafe_line_begin(const struct wmafe *afe, u64 line)
{
	return afe->stream.layout.skip + line * afe->stream.layout.line_bytes;
}

/* The engine's position lags behind the sensor, but by less than a line. */
static bool wmafe_line_has_begun(struct wmafe *afe, u64 line)
{
	return wmafe_ring_position(&afe->ring) >
	       wmafe_line_begin(afe, line) + afe->stream.layout.blank_bytes;
}

static bool wmafe_line_blanking(const struct wmafe *afe)
{
	return gpiod_get_value_cansleep(afe->line_start.gpio) > 0;
}

static void wmafe_line_admit(struct wmafe *afe, u64 line)
{
	afe->line_start.next_line = line + 1;
	wmafe_ring_set_fence(&afe->ring, wmafe_line_begin(afe, line + 1),
			     afe->stream.layout.line_bytes);
}

static int wmafe_line_switch(struct wmafe *afe)
{
	struct wmafe_state next;

	guard(mutex)(&afe->lock);

	next = afe->state;
	next.line_colour = (next.line_colour + 1) % WMAFE_CHANNELS;

	return wmafe_state_commit(afe, &next);
}

static irqreturn_t wmafe_line_irq(int irq, void *data)
{
	struct wmafe *afe = data;
	struct wmafe_line_start *start = &afe->line_start;
	u64 line = start->next_line;

	/* After a glitch or a repeat, a switch would spoil a line already admitted. */
	if (start->failed || !wmafe_line_has_begun(afe, line - 1) || !wmafe_line_blanking(afe))
		return IRQ_HANDLED;

	start->failed = wmafe_line_switch(afe) || !wmafe_line_blanking(afe) ||
			wmafe_line_has_begun(afe, line);
	if (!start->failed)
		wmafe_line_admit(afe, line);

	return IRQ_HANDLED;
}

/* The red bank is selected already. */
void wmafe_lines_start(struct wmafe *afe)
{
	if (!afe->line_start.gpio)
		return;

	afe->line_start.failed = false;
	wmafe_line_admit(afe, 0);
	enable_irq(afe->line_start.irq);
}

void wmafe_lines_stop(struct wmafe *afe)
{
	if (afe->line_start.gpio)
		disable_irq(afe->line_start.irq);
}

int wmafe_lines_init(struct wmafe *afe)
{
	struct wmafe_line_start *start = &afe->line_start;
	struct device *dev = afe->dev;
	unsigned long edge;
	int ret;

	if (afe->board.line_by_line != WMAFE_LINES_INTERRUPT)
		return 0;

	start->gpio = devm_gpiod_get(dev, "line-start", GPIOD_IN);
	if (IS_ERR(start->gpio))
		return dev_err_probe(dev, PTR_ERR(start->gpio), "cannot get line-start-gpios\n");

	start->irq = gpiod_to_irq(start->gpio);
	if (start->irq < 0)
		return dev_err_probe(dev, start->irq,
				     "line-start-gpios: only a pin that can interrupt is allowed\n");

	edge = gpiod_is_active_low(start->gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = devm_request_threaded_irq(dev, start->irq, NULL, wmafe_line_irq,
					edge | IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(dev), afe);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the line-start interrupt\n");

	return 0;
}
