// SPDX-License-Identifier: GPL-2.0
/* panelctl keys: its options and its event loop. */
#include <errno.h>
#include <libudev.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "cli/small.h"
#include "cli/interrupt.h"
#include "keys.h"
#include "line/options.h"
#include "cli/output.h"
#include "cli/verb.h"

enum {
	WAIT_SIGNAL,
	WAIT_RESULT,
	WAIT_HOTPLUG,
	WAIT_INPUTS
};

struct keys {
	const char *panel;
	struct config config;
	struct keymap map;
	struct plan plan;
	struct inputs inputs;
};

static void wait_for_work(const struct keys *keys, struct pollfd *waits)
{
	int64_t due_ms = plan_due(&keys->plan), left_ms = due_ms - clock_ms(CLOCK_MONOTONIC);

	for (size_t i = 0; i < INPUTS_MAX; i++) {
		const struct libevdev *evdev = keys->inputs.input[i].evdev;

		waits[WAIT_INPUTS + i].fd = evdev ? libevdev_get_fd(evdev) : -1;
	}
	for (size_t i = 0; i < WAIT_INPUTS + INPUTS_MAX; i++)
		waits[i] = (struct pollfd){ .fd = waits[i].fd, .events = POLLIN };
	poll(waits, WAIT_INPUTS + INPUTS_MAX, due_ms == PLAN_NEVER ? -1 : (int)MAX(left_ms, 0));
}

static int serve(struct keys *keys, int signals, int jobs)
{
	struct pollfd waits[WAIT_INPUTS + INPUTS_MAX] = {
		[WAIT_SIGNAL].fd = signals,
		[WAIT_RESULT].fd = jobs,
		[WAIT_HOTPLUG].fd = udev_monitor_get_fd(keys->inputs.monitor),
	};

	while (keys->plan.devices || keys->inputs.follows) {
		const struct job *job = plan_next(&keys->plan, clock_ms(CLOCK_MONOTONIC));
		int result;

		if (job && write(jobs, job, sizeof(*job)) < 0)
			return fail("cannot start a command: %s", strerror(errno));
		wait_for_work(keys, waits);
		if (waits[WAIT_SIGNAL].revents)
			break;
		for (size_t i = 0; i < INPUTS_MAX; i++)
			if (waits[WAIT_INPUTS + i].revents)
				inputs_read(&keys->inputs, &keys->inputs.input[i]);
		if (waits[WAIT_RESULT].revents && read(jobs, &result, sizeof(result)) > 0)
			plan_done(&keys->plan, result, clock_ms(CLOCK_MONOTONIC));
		if (waits[WAIT_HOTPLUG].revents)
			inputs_hotplug(&keys->inputs);
	}
	return EXIT_SUCCESS;
}

static int start(struct keys *keys)
{
	const int signals = interrupt_defer();
	const int jobs = signals < 0 ? -errno : jobs_start(keys->panel);

	if (jobs < 0)
		return fail("cannot start: %s", strerror(-jobs));
	/* The unit waits for a display that is absent, and one bad entry spoils no other. */
	if (jobs_check(keys->panel, &keys->map) && !keys->inputs.configured)
		return EXIT_FAILURE;
	if (inputs_start(&keys->inputs))
		return EXIT_FAILURE;
	print_line("ready: %s", keys->panel);
	fflush(stdout);
	sd_notify(0, "READY=1");
	return serve(keys, signals, jobs);
}

static int use_section(struct keys *keys, const struct invocation *call,
		       const struct config_section *section)
{
	if (!section && config_report(&keys->config, keys->panel))
		return EXIT_USAGE;
	if (!section || !section->keys.count)
		return usage_error(call, "name an input device, or add 'keys =' to [%s] in %s",
				   keys->panel, config_dir());
	keys->inputs.patterns = section->keys.item;
	keys->inputs.n_patterns = section->keys.count;
	keys->inputs.configured = true;
	keys->inputs.grab |= section->keys_grab;
	if (!option_given(call, "idle-off"))
		keys->plan.idle_ms = section->idle_off * INT64_C(1000);
	if (config_is_glob(section->device))
		keys->panel = xasprintf("%s-*", section->name);
	return 0;
}

static int run_keys(const struct invocation *call)
{
	/* The thread of jobs_start() may still be reading it while the process ends. */
	static struct keys keys;
	const char *extra = option_value(call, "map");
	const struct config_section *section;
	char why[CONFIG_WHY_SIZE];
	long idle_s = 0;

	if (option_number(call, "idle-off", 0, CONFIG_IDLE_OFF_MAX_S, &idle_s))
		return EXIT_USAGE;
	config_load(&keys.config, NULL);
	keys.panel = call->args[0];
	keys.plan.idle_ms = idle_s * INT64_C(1000);
	keys.inputs = (struct inputs){
		.patterns = call->args + 1,
		.n_patterns = (size_t)call->n_args - 1,
		.map = &keys.map,
		.plan = &keys.plan,
		.grab = option_given(call, "grab"),
	};
	section = config_find(&keys.config, keys.panel);
	if (section)
		map_from_section(&keys.map, section, option_given(call, "remote"));
	else
		keymap_init(&keys.map, option_given(call, "remote"));
	if (extra && keymap_parse(&keys.map, extra, why, sizeof(why)))
		return usage_error(call, "--map: %s", why);
	if (call->n_args == 1 && use_section(&keys, call, section))
		return EXIT_USAGE;
	return start(&keys);
}

VERB(keys) = {
	.name = "keys",
	.usage = "PANEL",
	.options = keys_options,
	.min_args = 1,
	.max_args = VERB_ARGS_ANY,
	.run = run_keys,
};
