// SPDX-License-Identifier: GPL-2.0
/* Settings against the datasheets' register maps. */

#include "chips.h"
#include "chip/encode.h"

static struct wmafe_state awake_state(const struct wmafe_board *board)
{
	struct wmafe_state state = { .awake = true, .channels = BIT(0), .clamp_range = 1 };

	state.mode = wmafe_timing(board)->modes;
	for (int i = 0; i < WMAFE_CHANNELS; i++)
		state.levels[i] = wmafe_default_levels(board->chip);

	return state;
}

static void every_gain_code_reaches_its_registers(struct kunit *test)
{
	const struct chip_facts *facts = test->param_value;
	struct wmafe_board board = default_board(facts->chip);
	struct wmafe_image image, want;

	for (int colour = 0; colour < WMAFE_CHANNELS; colour++) {
		struct wmafe_state state = awake_state(&board);

		wmafe_encode(&want, &board, &state);
		for (int code = 0; code < facts->gain_codes; code++) {
			want.regs[0x28 + colour] = code;
			if (facts->gain_codes == 512) {
				want.regs[0x28 + colour] = code >> 1;
				want.regs[0x24 + colour] = code & 1;
			}

			state.levels[colour].pga = code;
			wmafe_encode(&image, &board, &state);
			KUNIT_ASSERT_MEMEQ(test, image.regs, want.regs, sizeof(want.regs));
		}
	}
}

static void every_offset_code_reaches_its_registers(struct kunit *test)
{
	const struct chip_facts *facts = test->param_value;
	struct wmafe_board board = default_board(facts->chip);
	struct wmafe_image image, want;

	for (int colour = 0; colour < WMAFE_CHANNELS; colour++) {
		struct wmafe_state state = awake_state(&board);

		wmafe_encode(&want, &board, &state);
		for (int code = facts->dac_min; code <= 255; code++) {
			want.regs[0x20 + colour] = abs(code);
			if (facts->dac_min < 0)
				want.regs[0x24 + colour] = code < 0;

			state.levels[colour].dac = code;
			wmafe_encode(&image, &board, &state);
			KUNIT_ASSERT_MEMEQ(test, image.regs, want.regs, sizeof(want.regs));
		}
	}
}

/* A field outside the defaults would never be written. */
static void every_field_lies_in_a_register_that_is_written(struct kunit *test)
{
	const struct wmafe_chip *chip = ((const struct chip_facts *)test->param_value)->chip;
	const struct wmafe_registers *map = chip->registers;
	u8 stored[WMAFE_REGS] = { }, taken[WMAFE_REGS] = { };

	for (int i = 0; i < map->num_defaults; i++) {
		stored[map->defaults[i].reg] = true;
		KUNIT_EXPECT_TRUE(test, regmap_reg_in_ranges(map->defaults[i].reg,
							     map->writable.yes_ranges,
							     map->writable.n_yes_ranges));
	}

	for (int id = 0; id < WMAFE_F_RESET; id++) {
		const struct reg_field *field = &chip->fields[id];
		u8 mask = GENMASK(field->msb, field->lsb);

		for (int i = 0; field->reg && i < (id < WMAFE_F_DAC ? 1 : WMAFE_CHANNELS); i++) {
			KUNIT_EXPECT_TRUE_MSG(test, stored[field->reg + i], "field %d", id);
			KUNIT_EXPECT_FALSE_MSG(test, taken[field->reg + i] & mask, "field %d", id);
			taken[field->reg + i] |= mask;
		}
	}
}

static struct kunit_case image_cases[] = {
	KUNIT_CASE_PARAM(every_gain_code_reaches_its_registers, each_chip),
	KUNIT_CASE_PARAM(every_offset_code_reaches_its_registers, each_chip),
	KUNIT_CASE_PARAM(every_field_lies_in_a_register_that_is_written, each_chip),
	{ }
};

static struct kunit_suite image_suite = {
	.name = "wmafe-image",
	.test_cases = image_cases,
};

kunit_test_suite(image_suite);
