// SPDX-License-Identifier: GPL-2.0
/*
 * Several processes use and misuse one device at once. After each round the
 * chip must be as sysfs says, and must capture. The seed fixes what each process
 * does; the scheduler decides how they interleave.
 */

#include <poll.h>

#include "chip-check.h"

#define WORKERS		4
#define ROUND_STEPS	80
#define RIGS_MAX	16

static const char usage_text[] =
	"usage: stress mix SEED SECONDS LABEL...   at least one round on each\n"
	"#        stress rebind SEED COUNT LABEL...  in all, each during a capture";

static struct rig rig;
static unsigned int sample_shift;
static unsigned short random_state[3];

/* Shared by all the processes */
static struct tally {
	unsigned long steps, writes, refusals, raw_reads, starts, reads, rebinds;
} *tally;

static void count(unsigned long *counter)
{
	__atomic_add_fetch(counter, 1, __ATOMIC_RELAXED);
}

static unsigned int below(unsigned int limit)
{
	return nrand48(random_state) % limit;
}

static double between(double low, double high)
{
	return low + erand48(random_state) * (high - low);
}

static void seed_random(unsigned int seed, unsigned int stream)
{
	uint64_t mixed = ((uint64_t)seed << 32 | stream) * 0x9e3779b97f4a7c15;

	mixed = (mixed ^ mixed >> 29) * 0x9e3779b97f4a7c15 >> 16;
	memcpy(random_state, &mixed, sizeof(random_state));
}

/*
 * Another process may be capturing or rebinding. Any other error but the one
 * that the step can earn is the driver's own. Returns whether it worked.
 */
static bool tolerate(int ret, int earned, const char *what)
{
	if (ret == -ENOENT || ret == -ENODEV)
		rig_refresh(&rig);
	else
		require(ret >= 0 || ret == -EBUSY || ret == earned, "%s: %s", what, strerror(-ret));
	return ret >= 0;
}

/* The ranges take in every chip's, so some values are refused. */
static const struct setting {
	const char *file;
	double low, high;
	int decimals;
} settings[] = {
	{ "in_voltage%u_hardwaregain", 0.4, 8.5, 4 },
	{ "in_voltage%u_calibbias", -60, 260, 0 },
	{ "in_voltage%u_scale", 0.003, 0.06, 7 },
	{ "in_voltage%u_scale", 0.2, 4, 4 },
	{ "in_voltage%u_offset", -50000, 0, 0 },
	{ "in_voltage%u_offset", -1200, 200, 1 },
	{ "in_voltage%u_calibscale", 0, 2.1, 5 },
	{ "in_voltage%u_pixel_offset", -34, 34, 0 },
	{ "in_voltage%u_en", 0, 1, 0 },
	{ "out_voltage3_raw", 0, 16, 0 },
	{ "out_voltage3_scale", 100, 260, 0 },
	/* The 821x's coarse step, which chance would seldom hit. */
	{ "out_voltage3_scale", 173, 173, 0 },
	/* The only one that is taken is the sensor's. */
	{ "line_length", 254, 256, 0 },
};

static const struct setting *choose_setting(char *file)
{
	for (;;) {
		const struct setting *setting = &settings[below(ARRAY_SIZE(settings))];

		make_path(file, setting->file, below(3));
		if (exists(rig.dev, file) || !rig_refresh(&rig))
			return setting;
	}
}

static void write_setting(void)
{
	char file[PATH_BYTES], text[PATH_BYTES];
	const struct setting *setting = choose_setting(file);

	make_path(text, "%.*f", setting->decimals, between(setting->low, setting->high));
	if (tolerate(try_put(rig.dev, file, text), -EINVAL, file))
		count(&tally->writes);
}

static void write_nonsense(void)
{
	static const char * const texts[] = {
		"x", "--1", "1.2.3", "1e3", "5 5", "2147483647", "-2147483648", "99999999.9",
	};
	const char *text = texts[below(ARRAY_SIZE(texts))];
	char file[PATH_BYTES];
	int ret;

	choose_setting(file);
	ret = try_put(rig.dev, file, text);
	require(ret, "%s took '%s'", file, text);
	tolerate(ret == -ERANGE ? -EINVAL : ret, -EINVAL, file);
	count(&tally->refusals);
}

static void read_setting(void)
{
	char file[PATH_BYTES], text[TEXT_BYTES];

	choose_setting(file);
	if (!below(4))
		strcat(file, "_available");
	tolerate(try_get(rig.dev, file, text), 0, file);
}

/* The slowest rates would make a raw read take seconds. */
static void write_rate(void)
{
	char text[PATH_BYTES];

	make_path(text, "%.0f", between(2e4, below(2) ? 3e5 : 3e6));
	if (tolerate(try_put(rig.dev, "sampling_frequency", text), -EINVAL, "the rate"))
		count(&tally->writes);
}

static void read_raw(void)
{
	char file[PATH_BYTES], text[TEXT_BYTES];
	unsigned int colour = below(3);

	make_path(file, "in_voltage%u_raw", colour);
	if (!tolerate(try_get(rig.dev, file, text), 0, file))
		return;
	require(atol(text) == (long)colour, "%s is %s, not the ramp's first pixel", file, text);
	count(&tally->raw_reads);
}

static void start_capture(void)
{
	char file[PATH_BYTES];

	make_path(file, "scan_elements/in_voltage%u_en", below(3));
	tolerate(try_put(rig.dev, file, below(3) ? "1" : "0"), 0, file);
	if (tolerate(try_put(rig.dev, "buffer/enable", "1"), -EINVAL, "enabling"))
		count(&tally->starts);
}

static void stop_capture(void)
{
	tolerate(try_put(rig.dev, "buffer/enable", "0"), 0, "disabling");
}

static void resize(void)
{
	const char *file = below(2) ? "buffer/length" : "buffer/watermark";
	char text[PATH_BYTES];

	make_path(text, "%u", below(10) ? below(5000) : 0x7fffffff);
	tolerate(try_put(rig.dev, file, text), -EINVAL, file);
}

static unsigned int sample_at(const uint8_t *data, size_t index)
{
	return (data[2 * index] << 8 | data[2 * index + 1]) >> sample_shift;
}

/* Whether these samples are a piece of the ramp, with so many in each scan. */
static bool rises_by_3(const uint8_t *data, size_t samples, size_t channels)
{
	unsigned int mask = 0xffff >> sample_shift;

	for (size_t i = channels; i < samples; i++)
		if ((sample_at(data, i) - sample_at(data, i - channels) - 3) & mask)
			return false;
	return true;
}

/* Others restart the stream at will, so each read is judged by itself. */
static void read_stream(void)
{
	struct pollfd poller = { open(rig.node, O_RDONLY | O_NONBLOCK), POLLIN, 0 };
	uint8_t data[12 * 500];

	if (poller.fd < 0) {
		tolerate(-errno, -ENXIO, "opening");
		return;
	}

	for (unsigned int left = 1 + below(4); left; left--) {
		ssize_t got;

		poll(&poller, 1, 20);
		got = read_some(poller.fd, data, 12 * (1 + below(500)));
		if (!tolerate(got == -EAGAIN ? 0 : got, -EOVERFLOW, "reading") || got <= 0)
			break;
		require(rises_by_3(data, got / 2, 1) || rises_by_3(data, got / 2, 2) ||
			rises_by_3(data, got / 2, 3), "a read is no piece of the ramp");
		count(&tally->reads);
	}
	close(poller.fd);
}

static void read_register(void)
{
	char folder[PATH_BYTES], text[TEXT_BYTES];
	int ret;

	make_path(folder, "/sys/kernel/debug/iio%s", strrchr(rig.dev, '/'));
	make_path(text, "%u", below(0x44));
	try_put(folder, "direct_reg_access", text);
	ret = try_get(folder, "direct_reg_access", text);
	/* debugfs gives EIO for a file that is being removed. */
	tolerate(ret == -EIO ? -ENODEV : ret, -EINVAL, "direct_reg_access");
}

static void change_power_policy(void)
{
	if (below(2))
		put(rig.parent, "power/control", "%s", below(3) ? "auto" : "on");
	else
		try_put(rig.parent, "power/autosuspend_delay_ms", below(2) ? "0" : "3");
}

static void rebind(void)
{
	tolerate(try_put(rig.driver, "unbind", rig_bus_name(&rig)), 0, "unbinding");
	if (tolerate(try_put(rig.driver, "bind", rig_bus_name(&rig)), 0, "binding"))
		count(&tally->rebinds);
	rig_refresh(&rig);
}

static const struct step {
	unsigned int weight;
	void (*run)(void);
} steps[] = {
	{ 80, write_setting }, { 20, write_nonsense }, { 30, read_setting }, { 10, write_rate },
	{ 12, read_raw }, { 14, start_capture }, { 14, stop_capture }, { 4, resize },
	{ 20, read_stream }, { 8, read_register }, { 6, change_power_policy }, { 1, rebind },
};

static void work(void)
{
	unsigned int total = 0;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
		total += steps[i].weight;

	for (unsigned int n = 0; n < ROUND_STEPS; n++) {
		const struct step *step = steps;

		for (unsigned int lot = below(total); lot >= step->weight; step++)
			lot -= step->weight;
		alarm(PATIENCE_S);
		step->run();
		count(&tally->steps);
	}
	exit(EXIT_SUCCESS);
}

/* Unbinds, which shows whatever the round left unbalanced. */
static void check_after_round(long idle_gpios, double rate_hz)
{
	require(rig_refresh(&rig), "the device is not bound");
	require_chip_matches(&rig);

	if (exists(rig.dev, "buffer")) {
		put(rig.dev, "buffer/enable", "0");
		rig_require_stopped(&rig);
		put(rig.dev, "buffer/watermark", "1");
		put(rig.dev, "sampling_frequency", "%.0f", rate_hz);
		rig_require_capture(&rig);
		require_chip_matches(&rig);
	}

	put(rig.parent, "power/control", "auto");
	rig_unbind(&rig);
	rig_require_released(&rig, idle_gpios);
	rig_bind(&rig);
	rig_require_no_violations(&rig);
}

struct target {
	struct rig rig;
	long idle_gpios;
	double rate_hz;
};

static void mix_round(const struct target *target, unsigned int seed, unsigned int round)
{
	pid_t workers[WORKERS];

	sample_shift = exists(rig.dev, "buffer") ? 16 - rig_sample_bits(&rig) : 0;
	for (unsigned int i = 0; i < WORKERS; i++) {
		seed_random(seed, round * WORKERS + i);
		workers[i] = spawn();
		if (!workers[i])
			work();
	}
	for (unsigned int i = 0; i < WORKERS; i++) {
		int status = reap(workers[i]);

		require(!status, "process %u %s", i, status == -SIGALRM ? "hangs" : "failed");
	}

	alarm(PATIENCE_S);
	check_after_round(target->idle_gpios, target->rate_hz);
}

/* The unbind comes at some point of a capture, and the reader lets go before or after. */
static void rebind_round(const struct target *target, unsigned int seed, unsigned int round)
{
	int fd = -1;

	alarm(PATIENCE_S);
	seed_random(seed, round);
	if (exists(rig.dev, "buffer")) {
		rig_start(&rig);
		rig_require_ramp(&rig);
		if (below(2))
			fd = rig_open(&rig, 0);
		usleep(below(20000));
	}
	rig_unbind(&rig);
	rig_require_released(&rig, target->idle_gpios);
	rig_bind(&rig);
	close(fd);

	require_chip_matches(&rig);
	rig_require_no_violations(&rig);
	count(&tally->rebinds);
}

static void find_target(struct target *target, const char *label)
{
	rig_find(&target->rig, label);
	rig_reset(&target->rig);
	target->rate_hz = get_number(target->rig.dev, "sampling_frequency");
	rig_unbind(&target->rig);
	target->idle_gpios = rig_state(&target->rig, "gpios");
	rig_bind(&target->rig);
}

static unsigned int parse_number(const char *text)
{
	require(*text && !text[strspn(text, "0123456789")], "'%s' is not a whole number", text);
	return strtoul(text, NULL, 10);
}

/* A round is a process, so that its failure can be told from the others'. */
static bool run_round(bool mix, const struct target *target, unsigned int seed, unsigned int round)
{
	pid_t pid = spawn();
	int status;

	if (!pid) {
		rig = target->rig;
		rig_reset(&rig);
		(mix ? mix_round : rebind_round)(target, seed, round);
		exit(EXIT_SUCCESS);
	}

	status = reap(pid);
	if (status)
		printf("# round %u of seed %u %s on %s\n", round, seed,
		       status == -SIGALRM ? "hangs" : "failed", target->rig.label);
	return !status;
}

static bool each_kind_worked(void)
{
	return tally->writes && tally->raw_reads && tally->starts && tally->reads;
}

int main(int argc, char **argv)
{
	unsigned int seed, limit, round, count = argc - 4;
	static struct target targets[RIGS_MAX];
	bool mix, good = true;
	double start_s;

	require(argc > 4 && count <= RIGS_MAX, "%s", usage_text);
	mix = !strcmp(argv[1], "mix");
	require(mix || !strcmp(argv[1], "rebind"), "%s", usage_text);
	seed = parse_number(argv[2]);
	limit = parse_number(argv[3]);

	tally = shared_memory(sizeof(*tally));
	for (unsigned int i = 0; i < count; i++)
		find_target(&targets[i], argv[4 + i]);

	start_s = now_s();
	for (round = 0; good && (mix ? round < count || now_s() - start_s < limit : round < limit);
	     round++)
		good = run_round(mix, &targets[round % count], seed, round);
	/* Whether a read meets a capture in one round is up to the scheduler. */
	for (int spare = 20; good && mix && !each_kind_worked() && spare; spare--, round++)
		good = run_round(mix, &targets[round % count], seed, round);

	printf("# seed %u, %.0f s: %lu rebinds\n", seed, now_s() - start_s, tally->rebinds);
	if (!mix)
		return !good;

	printf("# %u rounds, %lu steps: %lu writes, %lu bad writes,", round, tally->steps,
	       tally->writes, tally->refusals);
	printf(" %lu raw reads, %lu starts, %lu reads\n", tally->raw_reads, tally->starts,
	       tally->reads);
	require(each_kind_worked(), "some kind of step never worked");
	return !good;
}
