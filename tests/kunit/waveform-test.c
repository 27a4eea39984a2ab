// SPDX-License-Identifier: GPL-2.0
/* The serial bus's pins, with the driver bound to a WM8214 under spi-gpio. */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/iio/iio.h>
#include <linux/kmod.h>
#include <linux/math64.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi_gpio.h>

#define BUS		8214
#define BUS_NAME	"spi_gpio.8214"
#define AFE_NAME	"spi-wmafe-test"
#define PINS_NAME	"wmafe-pins"

enum { SCK, SDI, SEN, SPARE_0, SPARE_1, PINS };

struct bench {
	struct gpio_chip gpio;
	bool level[PINS];
	/* 0 or 1 for each rise of SCK, ^ for a pulse of SEN, ! for any overlap */
	char trace[512];
	size_t len;
	struct iio_dev *indio_dev;
};

static const struct wiring {
	const char *name;
	bool sen_gpio;
	u16 chip_selects;
	int word_bits;
} wirings[] = {
	{ "SEN on the chip select", false, 1, 14 },
	{ "SEN on a GPIO", true, 1, 14 },
	{ "SEN on the chip select, shared bus", false, 2, 16 },
	{ "SEN on a GPIO, shared bus", true, 2, 16 },
};

KUNIT_ARRAY_PARAM_DESC(wirings, wirings, name);

static void record(struct bench *bench, char event)
{
	if (bench->len < sizeof(bench->trace) - 1)
		bench->trace[bench->len++] = event;
	bench->trace[bench->len] = 0;
}

static void pin_set(struct gpio_chip *gpio, unsigned int pin, int value)
{
	struct bench *bench = gpiochip_get_data(gpio);
	const bool *level = bench->level;

	if (level[pin] == !!value)
		return;

	bench->level[pin] = value;
	if (level[SCK] && (level[SEN] || pin == SDI))
		record(bench, '!');
	else if (pin == SCK && value)
		record(bench, '0' + level[SDI]);
	else if (pin == SEN && !value)
		record(bench, '^');
}

static int pin_drive(struct gpio_chip *gpio, unsigned int pin, int value)
{
	pin_set(gpio, pin, value);

	return 0;
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_lookups, gpiod_remove_lookup_table, struct gpiod_lookup_table *);
KUNIT_DEFINE_ACTION_WRAPPER(remove_bus, platform_device_unregister, struct platform_device *);
KUNIT_DEFINE_ACTION_WRAPPER(unbind, device_release_driver, struct device *);

/* A consumer has one table, which ends with an empty entry. */
static void wire(struct kunit *test, const char *consumer, const struct gpiod_lookup *pins,
		 size_t count)
{
	struct gpiod_lookup_table *lookups;

	lookups = kunit_kzalloc(test, struct_size(lookups, table, count + 1), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, lookups);
	lookups->dev_id = consumer;
	memcpy(lookups->table, pins, count * sizeof(*pins));
	gpiod_add_lookup_table(lookups);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_lookups, lookups), 0);
}

static void add_clock(struct kunit *test, struct device *dev, const char *name, unsigned long hz)
{
	const char *unique = devm_kasprintf(dev, GFP_KERNEL, "wmafe-test-%s", name);
	struct clk_hw *clock = devm_clk_hw_register_fixed_rate(dev, unique, NULL, 0, hz);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, clock);
	KUNIT_ASSERT_EQ(test, devm_clk_hw_register_clkdev(dev, clock, name, AFE_NAME), 0);
}

static void add_supply(struct kunit *test, struct device *dev)
{
	static struct regulator_consumer_supply rails[] = {
		REGULATOR_SUPPLY("avdd", AFE_NAME),
		REGULATOR_SUPPLY("dvdd1", AFE_NAME),
		REGULATOR_SUPPLY("dvdd2", AFE_NAME),
	};
	static const struct regulator_init_data init = {
		.consumer_supplies = rails,
		.num_consumer_supplies = ARRAY_SIZE(rails),
	};
	static const struct regulator_ops always_on = { };
	static const struct regulator_desc desc = { .name = "wmafe-test", .ops = &always_on };
	const struct regulator_config config = { .dev = dev, .init_data = &init };

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, devm_regulator_register(dev, &desc, &config));
}

static void add_chip(struct kunit *test, struct bench *bench, u16 chip_selects)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_BOOL("spi-cs-high"),
		{ }
	};
	static const struct software_node node = { .name = "wmafe-test", .properties = properties };
	const struct spi_gpio_platform_data data = { .num_chipselect = chip_selects };
	struct spi_board_info info = { .modalias = "wm8214", .mode = SPI_CS_HIGH, .swnode = &node };
	struct platform_device *bus;
	struct device *controller;
	struct spi_device *spi;

	bus = platform_device_register_data(NULL, "spi_gpio", BUS, &data, sizeof(data));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bus);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_bus, bus), 0);

	controller = device_find_any_child(&bus->dev);
	KUNIT_ASSERT_NOT_NULL(test, controller);
	bench->len = 0;
	spi = spi_new_device(container_of(controller, struct spi_controller, dev), &info);
	put_device(controller);
	KUNIT_ASSERT_NOT_NULL(test, spi);
	/* The SPI core would free the node first, while the IIO device still shares it. */
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unbind, &spi->dev), 0);

	bench->indio_dev = spi_get_drvdata(spi);
	KUNIT_ASSERT_NOT_NULL(test, bench->indio_dev);
}

static struct bench *build_bench(struct kunit *test)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	struct device *dev = kunit_device_register(test, "wmafe-bench");
	const struct wiring *wiring = test->param_value;
	const struct gpiod_lookup sen_pin = GPIO_LOOKUP(PINS_NAME, SEN, "sen", 0);
	const struct gpiod_lookup bus_pins[] = {
		GPIO_LOOKUP(PINS_NAME, SCK, "sck", 0),
		GPIO_LOOKUP(PINS_NAME, SDI, "mosi", 0),
		GPIO_LOOKUP_IDX(PINS_NAME, wiring->sen_gpio ? SPARE_0 : SEN, "cs", 0, 0),
		GPIO_LOOKUP_IDX(PINS_NAME, SPARE_1, "cs", 1, 0),
	};

	KUNIT_ASSERT_NOT_NULL(test, bench);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);

	bench->gpio.label = PINS_NAME;
	bench->gpio.base = -1;
	bench->gpio.ngpio = PINS;
	bench->gpio.set = pin_set;
	bench->gpio.direction_output = pin_drive;
	KUNIT_ASSERT_EQ(test, devm_gpiochip_add_data(dev, &bench->gpio, bench), 0);

	wire(test, BUS_NAME, bus_pins, ARRAY_SIZE(bus_pins));
	wire(test, AFE_NAME, &sen_pin, wiring->sen_gpio);

	add_clock(test, dev, "mclk", 6000000);
	add_clock(test, dev, "vsmp", 1000000);
	add_supply(test, dev);
	add_chip(test, bench, wiring->chip_selects);

	return bench;
}

/* Appends what the datasheet's figure shows for one write. */
static char *draw_word(struct kunit *test, char *trace, unsigned int addr, u8 value)
{
	const struct wiring *wiring = test->param_value;

	for (int bit = wiring->word_bits - 1; bit >= 0; bit--)
		*trace++ = '0' + ((addr << 8 | value) >> bit & 1);
	*trace++ = '^';
	*trace = 0;

	return trace;
}

static void probe_begins_with_a_software_reset(struct kunit *test)
{
	struct bench *bench = build_bench(test);
	/* spi-gpio starts with its chip selects high. */
	char *first = bench->trace + strspn(bench->trace, "^");
	char want[20];

	KUNIT_EXPECT_NULL(test, strchr(bench->trace, '!'));
	KUNIT_EXPECT_FALSE(test, bench->level[SCK] || bench->level[SEN]);

	first[draw_word(test, want, 0x04, 0) - want] = 0;
	KUNIT_EXPECT_STREQ(test, first, want);
}

static void write_green(struct kunit *test, struct bench *bench, long mask, int val, int val2)
{
	struct iio_dev *indio_dev = bench->indio_dev;
	const struct iio_chan_spec *green = &indio_dev->channels[1];

	bench->len = 0;
	bench->trace[0] = 0;
	KUNIT_ASSERT_EQ(test, indio_dev->info->write_raw(indio_dev, green, val, val2, mask), 0);
}

static void every_gain_and_offset_code_is_shifted_and_pulsed(struct kunit *test)
{
	struct bench *bench = build_bench(test);
	char want[40];

	for (int code = 0; code < 256; code++) {
		write_green(test, bench, IIO_CHAN_INFO_CALIBBIAS, code, 0);
		draw_word(test, want, 0x21, code);
		KUNIT_ASSERT_STREQ(test, bench->trace, want);
	}

	/* An odd step visits every code, and changes both registers each time. */
	for (int i = 0, code = 1; i < 512; i++, code = (code + 3) % 512) {
		s32 nano;
		int whole = div_s64_rem(660000000 + div_s64(7340000000LL * code, 511), 1000000000,
					&nano);

		write_green(test, bench, IIO_CHAN_INFO_HARDWAREGAIN, whole, nano);
		draw_word(test, draw_word(test, want, 0x25, code & 1), 0x29, code >> 1);
		KUNIT_ASSERT_STREQ(test, bench->trace, want);
	}
}

static int load_drivers(struct kunit_suite *suite)
{
	request_module("spi-gpio");
	request_module("wmafe-spi");

	return 0;
}

static struct kunit_case waveform_cases[] = {
	KUNIT_CASE_PARAM(probe_begins_with_a_software_reset, wirings_gen_params),
	KUNIT_CASE_PARAM_ATTR(every_gain_and_offset_code_is_shifted_and_pulsed, wirings_gen_params,
			      { .speed = KUNIT_SPEED_SLOW }),
	{ }
};

static struct kunit_suite waveform_suite = {
	.name = "wmafe-waveform",
	.suite_init = load_drivers,
	.test_cases = waveform_cases,
};

kunit_test_suite(waveform_suite);
