// SPDX-License-Identifier: GPL-2.0
/* The fast unpacking against the plain one, over seeded random streams. */

#include <kunit/test.h>
#include <linux/moduleparam.h>
#include <linux/prandom.h>
#include <linux/slab.h>

#include "reference.h"
#include "capture/unpack.h"

#define ROUNDS		1500
#define SCANS_MAX	100
#define OUT_BYTES	(SCANS_MAX * WMAFE_CHANNELS * 2 + 16)

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the random streams");

static const struct coding {
	const char *name;
	enum wmafe_coding coding;
} codings[] = {
	{ "bytes", WMAFE_CODING_BYTE },
	{ "big-endian", WMAFE_CODING_BE16 },
	{ "little-endian", WMAFE_CODING_LE16 },
	{ "high nibbles", WMAFE_CODING_HIGH_NIBBLES },
	{ "low nibbles", WMAFE_CODING_LOW_NIBBLES },
};

KUNIT_ARRAY_PARAM_DESC(codings, codings, name);

static u32 below(struct rnd_state *rng, u32 limit)
{
	return prandom_u32_state(rng) % limit;
}

/* Dense, with gaps, or line by line, in equal shares. */
static struct wmafe_layout random_layout(struct rnd_state *rng, enum wmafe_coding coding)
{
	static const u16 masks[] = { 0xffff, 0xffff, 0xffc0, 0xffc1 };
	struct wmafe_layout layout = { .coding = coding, .mask = 0xffff };
	unsigned int stored = wmafe_stored_bytes(coding);
	unsigned int kind = below(rng, 3);
	u32 end = 0;

	layout.channels = 1 + below(rng, WMAFE_CHANNELS);
	if (stored == 2)
		layout.mask = masks[below(rng, ARRAY_SIZE(masks))];

	for (unsigned int i = 0; i < layout.channels; i++) {
		layout.offset[i] = end + (kind ? below(rng, 3) : 0);
		end = layout.offset[i] + stored;
	}
	layout.stride = end + (kind ? below(rng, 5) : 0);

	if (kind == 2) {
		layout.stride = stored + below(rng, 2) * below(rng, 9);
		layout.line_pixels = SCANS_MAX;
		layout.line_bytes = SCANS_MAX * layout.stride + below(rng, 4);
		for (unsigned int i = 0; i < layout.channels; i++)
			layout.offset[i] = i * layout.line_bytes;
	}

	return layout;
}

static void any_stream_unpacks_as_the_reference_does(struct kunit *test)
{
	const struct coding *coding = test->param_value;
	u8 *got = kunit_kmalloc(test, OUT_BYTES, GFP_KERNEL);
	u8 *want = kunit_kmalloc(test, OUT_BYTES, GFP_KERNEL);
	struct rnd_state rng;

	KUNIT_ASSERT_TRUE(test, got && want);
	prandom_seed_state(&rng, seed);

	for (int round = 0; round < ROUNDS; round++) {
		struct wmafe_layout layout = random_layout(&rng, coding->coding);
		size_t scans = 1 + below(&rng, SCANS_MAX);
		size_t in_shift = below(&rng, 8), out_shift = below(&rng, 8);
		/* No longer than it must be, so that KASAN sees a read past the end. */
		size_t len = in_shift + (scans - 1) * layout.stride + wmafe_layout_reach(&layout);
		const u8 *src[WMAFE_CHANNELS] = { };
		u8 *in = kmalloc(len, GFP_KERNEL);

		KUNIT_ASSERT_NOT_NULL(test, in);
		prandom_bytes_state(&rng, in, len);
		for (unsigned int i = 0; i < layout.channels; i++)
			src[i] = in + in_shift + layout.offset[i];

		memset(got, 0x5a, OUT_BYTES);
		memset(want, 0x5a, OUT_BYTES);
		wmafe_unpack(&layout, got + out_shift, src, scans);
		wmafe_reference_unpack(&layout, want + out_shift, src, scans);
		kfree(in);

		KUNIT_ASSERT_EQ_MSG(test, memcmp(got, want, OUT_BYTES), 0,
				    "seed %u, round %d: %zu scans of %u channels, stride %u", seed,
				    round, scans, layout.channels, layout.stride);
	}
}

static struct kunit_case unpack_cases[] = {
	KUNIT_CASE_PARAM(any_stream_unpacks_as_the_reference_does, codings_gen_params),
	{ }
};

static struct kunit_suite unpack_suite = {
	.name = "wmafe-unpack",
	.test_cases = unpack_cases,
};

kunit_test_suite(unpack_suite);
