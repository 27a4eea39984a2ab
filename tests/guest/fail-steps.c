// SPDX-License-Identifier: GPL-2.0
/*
 * Does one thing to a device again and again, failing its first call of some
 * kind, then its second, and so on until it gets through untouched. After each
 * failure nothing may be left behind, and the next try must work.
 */

#include "chip-check.h"

static const char usage_text[] =
	"usage: fail-steps LABEL ACTION FAULT...\n"
	"# ACTION: probe, start, stop, raw, suspend, set:FILE:OLD:NEW, or the same during\n"
	"#         a capture, live:FILE:OLD:NEW\n"
	"# FAULT:  memory (the kernel's fail-nth), or a point of the emulator's fail file.\n"
	"#         With a + after the point, the later calls fail too. With /N only every\n"
	"#         Nth is failed, from one that WMAFE_SEED chooses, unless WMAFE_EVERY_STEP\n"
	"#         is set";

struct action {
	const char *name;
	const char *outcome;
	void (*prepare)(void);
	int (*run)(void);
	/* After a failed run, while a lasting fault is still there. Optional. */
	void (*while_broken)(void);
	/* After a failed run, once the fault is gone */
	void (*failed)(void);
	/* After a good run: checks it, and gets back to where @prepare can start. */
	void (*succeeded)(void);
};

static struct rig rig;
static struct ramp ramp;
static int reader = -1;
static long idle_gpios;
static char good_registers[TEXT_BYTES];

static struct {
	const char *file, *old, *new;
	char old_text[TEXT_BYTES];
	char old_registers[TEXT_BYTES];
} setting;

/* The first run has no fault, and shows what the registers should be. */
static void require_good_registers(void)
{
	char registers[TEXT_BYTES];

	get(rig.sim, "registers", registers);
	/* It holds the colour of the line in which the capture happened to end. */
	if (exists(rig.parent, "of_node/line-start-gpios"))
		memcpy(lookup(registers, "06"), "--", 2);
	if (!*good_registers)
		memcpy(good_registers, registers, sizeof(registers));
	require(!strcmp(registers, good_registers), "the registers differ from a clean run's");
}

/* So that a start has to wake the chip, and a stop leads to a power-down. */
static void wait_asleep(void)
{
	char text[TEXT_BYTES];
	double start_s = now_s();

	put(rig.parent, "power/autosuspend_delay_ms", "0");
	while (strcmp(get(rig.parent, "power/runtime_status", text), "suspended"))
		keep_waiting(start_s, "runtime suspend");
}

/* Keeps the power-down's writes from taking the fault that is meant for another. */
static void stay_awake(void)
{
	put(rig.parent, "power/control", "on");
}

static int start_run(void)
{
	return try_put(rig.dev, "buffer/enable", "1");
}

static int stop_run(void)
{
	return try_put(rig.dev, "buffer/enable", "0");
}

static void start_prepare(void)
{
	rig_choose(&rig, ALL_COLOURS);
	wait_asleep();
}

/* A bank switch would take the fault, once the start has got through. */
static void held_start_prepare(void)
{
	start_prepare();
	put(rig.sim, "control", "stop-after 1");
}

static void start_failed(void)
{
	require(!get_number(rig.dev, "buffer/enable"), "the buffer is enabled");
	rig_require_stopped(&rig);
	wait_asleep();
	require_chip_matches(&rig);
}

static void start_succeeded(void)
{
	put(rig.sim, "control", "resume");
	rig_require_ramp(&rig);
	require_chip_matches(&rig);
	require_result(stop_run(), 0, "stopping");
	rig_require_stopped(&rig);
	wait_asleep();
	require_good_registers();
}

static void require_working(void)
{
	start_prepare();
	require_result(start_run(), 0, "the next start");
	start_succeeded();
}

static void probe_prepare(void)
{
	if (!rig_refresh(&rig))
		return;
	rig_unbind(&rig);
	idle_gpios = idle_gpios ?: rig_state(&rig, "gpios");
	rig_require_released(&rig, idle_gpios);
}

static int probe_run(void)
{
	return try_put(rig.driver, "bind", rig_bus_name(&rig));
}

static void probe_failed(void)
{
	require(!rig_refresh(&rig), "an IIO device is left");
	rig_require_released(&rig, idle_gpios);
}

static void probe_succeeded(void)
{
	require(rig_refresh(&rig), "there is no IIO device");
	if (exists(rig.dev, "buffer")) {
		require_working();
	} else {
		require_chip_matches(&rig);
		require_good_registers();
	}
}

/* Nothing was left of the failed probe, so a capture would add only time. */
static void probe_retried(void)
{
	require(rig_refresh(&rig), "there is no IIO device");
	require_chip_matches(&rig);
}

static void stop_prepare(void)
{
	start_prepare();
	require_result(start_run(), 0, "starting");
}

/* The power-down is the last step of a stop, and comes from a worker. */
static int stop_and_sleep_run(void)
{
	int ret = stop_run();

	for (double start_s = now_s(); !ret && now_s() - start_s < PATIENCE_S / 2; usleep(2000)) {
		char text[TEXT_BYTES];

		if (!strcmp(get(rig.parent, "power/runtime_status", text), "suspended"))
			break;
	}
	return ret;
}

static void stop_succeeded(void)
{
	rig_require_stopped(&rig);
	require_working();
}

static int raw_run(void)
{
	char text[TEXT_BYTES];
	int ret = try_get(rig.dev, "in_voltage2_raw", text);

	require(ret || !strcmp(text, "2"), "the ramp's first blue pixel reads as %s", text);
	return ret;
}

static void suspend_prepare(void)
{
	put(rig.dev, "in_voltage1_hardwaregain", "3");
	if (exists(rig.dev, "buffer"))
		wait_asleep();
}

static int suspend_run(void)
{
	return try_put("/sys/power", "state", "freeze");
}

/* A failed resume is not reported to the one who asked for the suspend. */
static void suspend_succeeded(void)
{
	require_chip_matches(&rig);
	probe_succeeded();
}

static void set_prepare(void)
{
	stay_awake();
	put(rig.dev, setting.file, "%s", setting.old);
	get(rig.dev, setting.file, setting.old_text);
	get(rig.sim, "registers", setting.old_registers);
}

static int set_run(void)
{
	return try_put(rig.dev, setting.file, setting.new);
}

static void set_while_broken(void)
{
	char text[TEXT_BYTES];

	require_result(try_get(rig.dev, setting.file, text), -EIO, "reading an unknown setting");
}

static void set_failed(void)
{
	char text[TEXT_BYTES];

	require(!strcmp(get(rig.dev, setting.file, text), setting.old_text),
		"it changed from %s to %s", setting.old_text, text);
	require(!strcmp(get(rig.sim, "registers", text), setting.old_registers),
		"the old registers are not back");
	require_chip_matches(&rig);
}

static void set_succeeded(void)
{
	char text[TEXT_BYTES];

	require(strcmp(get(rig.dev, setting.file, text), setting.old_text), "it is still %s", text);
	require_chip_matches(&rig);
	require_good_registers();
}

static void live_start(void)
{
	rig_start(&rig);
	reader = rig_open(&rig, 0);
	rig_rewind(&rig, &ramp);
	require_result(read_ramp(reader, &ramp, 600), 0, "reading");
}

static void live_stop(void)
{
	close(reader);
	require_result(stop_run(), 0, "stopping");
}

static void live_prepare(void)
{
	live_start();
	set_prepare();
}

static void live_while_broken(void)
{
	static unsigned int errors;

	set_while_broken();
	require_result(read_ramp(reader, &ramp, UINT64_MAX), -ECOMM, "the end of the stream");
	errors++;
	require(get_number(rig.dev, "errors_control") == errors, "errors_control is not %u",
		errors);
	live_stop();
	reader = -1;
}

static void live_failed(void)
{
	if (reader < 0)
		live_start();
	set_failed();
}

/* Reads past all that the port took while the change was made. */
static void live_succeeded(void)
{
	long bytes = rig_state(&rig, "pixels") * ramp.scan_bytes;

	set_succeeded();
	require_result(read_ramp(reader, &ramp, bytes), 0, "reading on");
	live_stop();
}

static const struct action actions[] = {
	{ "probe", "a failed probe lets go of everything, and the next works",
	  probe_prepare, probe_run, NULL, probe_failed, probe_succeeded },
	{ "start", "a failed start lets go of everything, and the next works",
	  held_start_prepare, start_run, NULL, start_failed, start_succeeded },
	{ "stop", "a failed power-down leaves a device that works",
	  stop_prepare, stop_and_sleep_run, NULL, start_failed, stop_succeeded },
	{ "raw", "a failed raw read lets go of everything, and the next works",
	  start_prepare, raw_run, NULL, start_failed, stop_succeeded },
	{ "suspend", "after a failed suspend or resume, the next use brings the chip back",
	  suspend_prepare, suspend_run, NULL, suspend_succeeded, suspend_succeeded },
	{ "set", "a failed write leaves the old setting, in sysfs and in the chip",
	  set_prepare, set_run, set_while_broken, set_failed, set_succeeded },
	{ "live", "a failed write during a capture is undone, or else ends it",
	  live_prepare, set_run, live_while_broken, live_failed, live_succeeded },
};

static void arm(const char *point, unsigned int step, bool lasting)
{
	if (!strcmp(point, "memory"))
		put("/proc/thread-self", "fail-nth", "%u", step);
	else
		put(rig.sim, "fail", "%s %u%s", point, step, lasting ? "+" : "");
}

/* Returns whether the fault came. */
static bool disarm(const char *point)
{
	char text[TEXT_BYTES], *failures;
	bool came;

	if (!strcmp(point, "memory")) {
		came = !get_number("/proc/thread-self", "fail-nth");
		put("/proc/thread-self", "fail-nth", "0");
		return came;
	}

	strtol(lookup(get(rig.sim, "fail", text), point), &failures, 10);
	came = atol(failures);
	put(rig.sim, "fail", "none");
	return came;
}

static unsigned int step, faults, refusals;

static void print_progress(int status, void *unused)
{
	(void)unused;
	if (status)
		printf("# at step %u\n", step);
	else
		printf("# %u faults, %u of them fatal\n", faults, refusals);
}

/* Returns whether there was such a step. */
static bool fail_step(const struct action *action, const char *point, bool lasting)
{
	bool came;
	int ret;

	alarm(PATIENCE_S);
	action->prepare();
	arm(point, step, lasting);
	ret = action->run();
	if (ret && lasting && action->while_broken)
		action->while_broken();
	came = disarm(point);
	require(came || !ret, "it fails by itself: %s", strerror(-ret));

	/* Some steps may fail, such as making a file in debugfs. */
	if (ret) {
		refusals++;
		action->failed();
		require_result(action->run(), 0, "the next try");
	}
	if (ret && action->run == probe_run && !getenv("WMAFE_EVERY_STEP"))
		probe_retried();
	else
		action->succeeded();
	rig_require_no_violations(&rig);
	return came;
}

static void fail_each_step(const struct action *action, char *point)
{
	const char *slash = getenv("WMAFE_EVERY_STEP") ? NULL : strchr(point, '/');
	int stride = slash ? atoi(slash + 1) : 1;
	unsigned int seed = atoi(getenv("WMAFE_SEED") ?: "1");
	bool lasting = strchr(point, '+');

	require(stride > 0, "%s", usage_text);
	point[strcspn(point, "+/")] = '\0';
	on_exit(print_progress, NULL);

	/* A new probe gives the settings and the counters their first values. */
	rig_reset(&rig);
	rig_unbind(&rig);
	rig_bind(&rig);

	action->prepare();
	require_result(action->run(), 0, "a run with no fault");
	action->succeeded();

	/* The seed's first step may lie past the last call. */
	for (unsigned int first = (seed + stride - 1) % stride + 1; first && !faults; first /= 2)
		for (step = first; fail_step(action, point, lasting); step += stride)
			faults++;
	require(faults, "it makes no such call");
	exit(EXIT_SUCCESS);
}

static const struct action *parse_action(char *text)
{
	const char *name = strsep(&text, ":");

	setting.file = strsep(&text, ":");
	setting.old = strsep(&text, ":");
	setting.new = strsep(&text, ":");

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
		bool takes_setting = actions[i].run == set_run;

		if (!strcmp(actions[i].name, name) && takes_setting == !!setting.new)
			return &actions[i];
	}
	return NULL;
}

int main(int argc, char **argv)
{
	const struct action *action = argc > 3 ? parse_action(argv[2]) : NULL;

	require(action, "%s", usage_text);
	rig_find(&rig, argv[1]);

	for (int i = 3; i < argc; i++) {
		pid_t test = spawn();

		if (!test)
			fail_each_step(action, argv[i]);
		report(test, "%s: %s (%s%s%s)", rig.label, action->outcome, setting.file ?: "",
		       setting.file ? ", " : "", argv[i]);
	}
	rig_reset(&rig);
	return EXIT_SUCCESS;
}
