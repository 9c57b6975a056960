// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <libudev.h>

#include "cli/output.h"
#include "run.h"
#include "units.h"

/* A command line that is run only if it has been given something to act on. */
struct command {
	const char *const *head;
	size_t count;
	char **words;
};

struct plan {
	struct command stop, trigger, restart;
};

/* udev acts on SYSTEMD_WANTS only for a new device, so the units are started from here. */
static struct plan plan_new(void)
{
	static const char *const stop[] = { "systemctl", "stop", "--", NULL };
	static const char *const restart[] = { "systemctl", "restart", "--", NULL };
	static const char *const trigger[] = { "udevadm", "trigger", "--settle", "--", NULL };

	return (struct plan){ { .head = stop }, { .head = trigger }, { .head = restart } };
}

bool units_are_live(void)
{
	return !getenv("PANEL_CONFIG_DIR") && !access("/run/systemd/system", F_OK);
}

static void add(struct command *command, char *word)
{
	command->words = xreallocarray(command->words, command->count + 1, sizeof(char *));
	command->words[command->count++] = word;
}

static int run(const char *const argv[])
{
	char output[512];

	if (!run_program(argv, output, sizeof(output)))
		return EXIT_SUCCESS;
	output[strcspn(output, "\n")] = '\0';
	return fail("%s %s failed (%s); run 'panelctl doctor'", argv[0], argv[1], output);
}

static int run_and_free(struct command *command)
{
	size_t head = 0;
	const char **argv;
	int status;

	if (!command->count)
		return EXIT_SUCCESS;
	while (command->head[head])
		head++;
	argv = xcalloc(head + command->count + 1, sizeof(*argv));
	memcpy(argv, command->head, head * sizeof(*argv));
	memcpy(argv + head, command->words, command->count * sizeof(*argv));
	status = run(argv);
	for (size_t i = 0; i < command->count; i++)
		free(command->words[i]);
	free(command->words);
	free(argv);
	return status;
}

static char *unit_of(struct udev_device *port)
{
	return xasprintf("panel-port@%s.service", udev_device_get_sysname(port));
}

int units_control_port(const char *verb, struct udev_device *port)
{
	char *unit = unit_of(port);
	int status = run((const char *const[]){ "systemctl", verb, "--", unit, NULL });

	free(unit);
	return status;
}

/* Plans for the devices that @pattern names. */
static void plan_devices(struct plan *plan, const struct config *config, const char *subsystem,
			 const char *pattern)
{
	struct udev *udev = udev_new();
	struct udev_enumerate *search = udev_enumerate_new(udev);
	bool ports = !strcmp(subsystem, "tty");
	struct udev_list_entry *entry;

	udev_enumerate_add_match_subsystem(search, subsystem);
	udev_enumerate_scan_devices(search);
	entry = udev_enumerate_get_list_entry(search);
	for (; entry; entry = udev_list_entry_get_next(entry)) {
		const char *path = udev_list_entry_get_name(entry);
		struct udev_device *device;

		if (ports && strstr(path, "/virtual/"))
			continue;
		device = udev_device_new_from_syspath(udev, path);
		if (!device)
			continue;
		if (config_path_matches(pattern, device)) {
			add(&plan->trigger, xstrdup(path));
			if (ports)
				add(config_match(config, device) ? &plan->restart : &plan->stop,
				    unit_of(device));
		}
		udev_device_unref(device);
	}
	udev_enumerate_unref(search);
	udev_unref(udev);
}

static void plan_keys(struct plan *plan, const struct config *config,
		      const struct config_section *section)
{
	/* The event of an input device starts the unit. */
	for (size_t i = 0; i < section->keys.count; i++)
		plan_devices(plan, config, "input", section->keys.item[i]);
}

static int carry_out(struct plan *plan)
{
	static const char *const settle[] = { "udevadm", "settle", "--timeout=30", NULL };
	int status = run_and_free(&plan->stop);
	char output[1];

	/* The links of what was stopped are to be gone on return. Others' events may never end. */
	if (plan->stop.count)
		run_program(settle, output, sizeof(output));
	status |= run_and_free(&plan->trigger);
	return status | run_and_free(&plan->restart);
}

int units_refresh(const char *name, const char *device)
{
	struct plan plan = plan_new();
	const struct config_section *section;
	struct config config;

	config_load(&config, NULL);
	section = config_find(&config, name);
	if (!section)
		add(&plan.stop, xasprintf("panel-keys@%s.service", name));
	if (!section || !config_is_hotplugged(device))
		add(section ? &plan.restart : &plan.stop, xasprintf("panel-line@%s.service", name));
	if (device && config_is_hotplugged(device))
		plan_devices(&plan, &config, "tty", device);
	config_free(&config);
	return carry_out(&plan);
}

int units_refresh_all(void)
{
	struct plan plan = plan_new();
	struct config config;

	config_load(&config, NULL);
	add(&plan.stop, xstrdup("panel-*@*.service"));
	plan_devices(&plan, &config, "tty", "/dev/*");
	for (size_t i = 0; i < config.n_sections; i++) {
		const struct config_section *section = &config.sections[i];

		if (!config_is_hotplugged(section->device))
			add(&plan.restart, xasprintf("panel-line@%s.service", section->name));
		if (section->keys.count)
			plan_keys(&plan, &config, section);
	}
	config_free(&config);
	return carry_out(&plan);
}
