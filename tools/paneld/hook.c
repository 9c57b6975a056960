// SPDX-License-Identifier: GPL-2.0
/* paneld hook: what the rules, the units, the generator and doctor run. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <libudev.h>
#include <systemd/sd-daemon.h>

#include "holder.h"
#include "keys/keys.h"
#include "module.h"
#include "cli/output.h"
#include "cli/verb.h"

#define BOOT_TARGET "multi-user.target"

/*
 * Fails, so that the rule does not apply, unless a section names the port of udev's
 * event. For a disabled section the unit logs the mistake, and leaves the port closed.
 */
static int match_port(const struct config *config, struct udev_device *port)
{
	const struct config_section *section = config_match(config, port);

	if (!section)
		section = config_match_disabled(config, port);
	if (section)
		print_line("PANEL_SECTION=%s", section->name);
	return section ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int match(const struct config *config)
{
	struct udev *udev __free(udev_unref) = udev_new();
	struct udev_device *device __free(udev_device_unref) =
		udev_device_new_from_environment(udev);

	if (!device || !udev_device_get_devnode(device))
		return fail("this is for a udev rule to run");
	if (strcmp(udev_device_get_subsystem(device), "input") != 0)
		return match_port(config, device);
	keys_print_properties(config, device);
	return EXIT_SUCCESS;
}

static int serve(const struct config *config, const struct config_section *section,
		 struct udev_device *port, const char *subject)
{
	if (section)
		return holder_serve(section, port);
	/* The section has a mistake, or has gone. That is no failure to restart after. */
	config_report(config, NULL);
	note("%s: no section is in force for it", subject);
	sd_notify(0, "READY=1");
	return EXIT_SUCCESS;
}

static int serve_port(const struct config *config, const char *node)
{
	struct udev *udev __free(udev_unref) = udev_new();
	struct udev_device *port __free(udev_device_unref) = NULL;
	struct stat st;

	if (!stat(node, &st))
		port = udev_device_new_from_devnum(udev, 'c', st.st_rdev);
	return serve(config, port ? config_match(config, port) : NULL, port, node);
}

static int start_at_boot(const struct config_section *section, FILE *order)
{
	char *link __free(free) = NULL;

	if (!section->name[0] || !section->device || config_is_hotplugged(section->device))
		return EXIT_SUCCESS;
	/* Boot waits for a line, but not for a search, which can take minutes. */
	if (section->model)
		fprintf(order, "After=panel-line@%s.service\n", section->name);
	link = xasprintf(BOOT_TARGET ".wants/panel-line@%s.service", section->name);
	/* systemd goes by the link's name, and finds the template itself. */
	if (symlink("../panel-line@.service", link) && errno != EEXIST)
		return fail("cannot make %s: %s", link, strerror(errno));
	return EXIT_SUCCESS;
}

static int generate(const struct config *config, const char *dir)
{
	int status = EXIT_SUCCESS;
	FILE *order = NULL;

	config_report(config, NULL);
	if (!chdir(dir)) {
		mkdir(BOOT_TARGET ".wants", 0755);
		mkdir(BOOT_TARGET ".d", 0755);
		order = fopen(BOOT_TARGET ".d/panel.conf", "we");
	}
	if (!order)
		return fail("cannot write to %s: %s", dir, strerror(errno));
	fputs("[Unit]\n", order);
	for (size_t i = 0; i < config->n_sections; i++)
		status |= start_at_boot(&config->sections[i], order);
	/* Their units log the mistake, or find a model file whose disk was not yet mounted. */
	for (size_t i = 0; i < config->n_disabled; i++)
		if (!config_find(config, config->disabled[i].name))
			status |= start_at_boot(&config->disabled[i], order);
	fclose(order);
	return status;
}

static int run(const struct invocation *call)
{
	const char *hook = call->args[0], *arg = call->args[1];
	char why[PORT_WHY_SIZE];
	struct config config __cleanup(config_free) = {};

	if (!strcmp(hook, "module"))
		return module_load(why) < 0 ? fail("%s", why) : EXIT_SUCCESS;
	/* doctor takes the answers from the exit status: a number or 255, and an errno. */
	if (!strcmp(hook, "module-number"))
		return module_number() < 0 ? UINT8_MAX : module_number();
	if (!strcmp(hook, "module-insert"))
		return abs(module_insert());
	config_load(&config, NULL);
	if (!arg && !strcmp(hook, "match"))
		return match(&config);
	if (arg && !strcmp(hook, "port"))
		return serve_port(&config, arg);
	if (arg && !strcmp(hook, "line"))
		return serve(&config, config_find(&config, arg), NULL, arg);
	if (arg && !strcmp(hook, "generate"))
		return generate(&config, arg);
	return usage_error(call, "no such hook");
}

VERB(hook) = { .name = "hook", .usage = "HOOK", .min_args = 1, .max_args = 2, .run = run };
