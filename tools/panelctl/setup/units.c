// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <libudev.h>

#include "line/port.h"
#include "setup.h"

/* udev acts on SYSTEMD_WANTS only for a new device, so the units are started from here. */
struct plan {
	/* Units, devices and units. */
	struct config_list stop, trigger, restart;
	/* It follows the configuration itself, once it runs. */
	bool starts_hours;
};

bool config_is_system(void)
{
	return !getenv("PANEL_CONFIG_DIR");
}

bool units_are_live(void)
{
	return config_is_system() && !access("/run/systemd/system", F_OK);
}

static void add(struct config_list *list, char *word)
{
	APPEND(list->item, list->count, word);
}

static int run(const char *const argv[])
{
	char output[512];

	if (!run_program(argv, output, sizeof(output)))
		return EXIT_SUCCESS;
	output[strcspn(output, "\n")] = '\0';
	return fail("%s %s failed (%s); run 'panelctl doctor'", argv[0], argv[1], output);
}

/* Runs the command @head on the words of @list, if there are any, and frees them. */
static int run_on(const char *const head[], struct config_list *list)
{
	const char **argv __free(free) = NULL;
	size_t argc = 0;
	int status;

	while (*head)
		APPEND(argv, argc, *head++);
	for (size_t i = 0; i < list->count; i++)
		APPEND(argv, argc, list->item[i]);
	APPEND(argv, argc, NULL);
	status = list->count ? run(argv) : EXIT_SUCCESS;
	for (size_t i = 0; i < list->count; i++)
		free(list->item[i]);
	free(list->item);
	return status;
}

static char *unit_of(struct udev_device *port)
{
	return xasprintf("panel-port@%s.service", udev_device_get_sysname(port));
}

int units_control_port(const char *verb, struct udev_device *port)
{
	char *unit __free(free) = unit_of(port);

	return run(WORDS("systemctl", verb, "--", unit));
}

/* Plans for the devices that @pattern names. False if there is none. */
static bool plan_devices(struct plan *plan, const struct config *config, const char *subsystem,
			 const char *pattern)
{
	struct udev *udev __free(udev_unref) = udev_new();
	struct udev_enumerate *search __free(udev_enumerate_unref) = udev_enumerate_new(udev);
	bool ports = !strcmp(subsystem, "tty");
	const size_t before = plan->trigger.count;
	struct udev_list_entry *entry;

	udev_enumerate_add_match_subsystem(search, subsystem);
	udev_enumerate_scan_devices(search);
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(search)) {
		const char *path = udev_list_entry_get_name(entry);
		struct udev_device *device __free(udev_device_unref) =
			udev_device_new_from_syspath(udev, path);
		char why[PORT_WHY_SIZE];
		struct stat st;

		if (!device || !config_path_matches(pattern, device) ||
		    (ports && port_stat(udev_device_get_devnode(device), &st, why)))
			continue;
		add(&plan->trigger, xstrdup(path));
		if (ports)
			add(config_match(config, device) ? &plan->restart : &plan->stop,
			    unit_of(device));
	}
	return plan->trigger.count > before;
}

static int carry_out(struct plan *plan)
{
	int status = run_on(WORDS("systemctl", "stop", "--"), &plan->stop);
	char output[1];

	/* The links of what was stopped are to be gone on return. Others' events may never end. */
	if (plan->stop.count)
		run_program(WORDS("udevadm", "settle", "--timeout=30"), output, sizeof(output));
	status |= run_on(WORDS("udevadm", "trigger", "--settle", "--"), &plan->trigger);
	if (plan->starts_hours)
		status |= run(WORDS("systemctl", "start", "--", HOURS_UNIT));
	progress("attaching; the search of a long chain takes minutes");
	return status | run_on(WORDS("systemctl", "restart", "--"), &plan->restart);
}

static void plan_section(struct plan *plan, const struct config *config,
			 const struct config_section *section)
{
	bool has_keys = false;

	plan->starts_hours |= config_has_wishes(section);
	if (!config_is_hotplugged(section->device))
		add(&plan->restart, xasprintf("panel-line@%s.service", section->name));
	for (size_t i = 0; i < section->keys.count; i++)
		has_keys |= plan_devices(plan, config, "input", section->keys.item[i]);
	if (has_keys)
		add(&plan->restart, xasprintf("panel-keys@%s.service", section->name));
}

int units_refresh(const char *name, const char *device)
{
	struct config config __cleanup(config_free) = {};
	struct plan plan = {};
	const struct config_section *section;

	config_load(&config, NULL);
	section = config_find(&config, name);
	if (section)
		plan_section(&plan, &config, section);
	else
		add(&plan.stop, xasprintf("panel-*@%s.service", name));
	if (device && *device == '/')
		plan_devices(&plan, &config, "tty", device);
	return carry_out(&plan);
}

int units_refresh_all(void)
{
	struct config config __cleanup(config_free) = {};
	struct plan plan = {};

	config_load(&config, NULL);
	add(&plan.stop, xstrdup("panel-*@*.service"));
	plan_devices(&plan, &config, "tty", "/dev/*");
	for (size_t i = 0; i < config.n_sections; i++)
		plan_section(&plan, &config, &config.sections[i]);
	return carry_out(&plan);
}
