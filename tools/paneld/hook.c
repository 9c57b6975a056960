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

static int match(const struct config *config)
{
	struct udev *udev __free(udev_unref) = udev_new();
	struct udev_device *device __free(udev_device_unref) =
		udev_device_new_from_environment(udev);

	if (!device || !udev_device_get_devnode(device))
		return fail("this is for a udev rule to run");
	if (strcmp(udev_device_get_subsystem(device), "input") != 0)
		return plug_match(config, device);
	keys_print_properties(config, device);
	return EXIT_SUCCESS;
}

static int serve_line(const struct config *config, const char *name)
{
	const struct config_section *section = config_find(config, name);
	const int status = section ? holder_serve(section, NULL, 0) : holder_decline(config, name);

	/* A unit that ends without having said so counts as failed. */
	sd_notify(0, "READY=1");
	return status;
}

static int want_at_boot(const char *unit, const char *file)
{
	char *link __free(free) = xasprintf(BOOT_TARGET ".wants/%s", unit);

	/* systemd goes by the link's name, and finds the file itself. */
	if (symlink(file, link) && errno != EEXIST)
		return fail("cannot make %s: %s", link, strerror(errno));
	return EXIT_SUCCESS;
}

static int start_at_boot(const struct config_section *section, FILE *order)
{
	char *unit __free(free) = xasprintf("panel-line@%s.service", section->name);

	if (config_has_wishes(section) && want_at_boot(HOURS_UNIT, "../" HOURS_UNIT))
		return EXIT_FAILURE;
	if (!section->name[0] || !section->device || config_is_hotplugged(section->device))
		return EXIT_SUCCESS;
	/* Boot waits for a line, but not for a search, which can take minutes. */
	if (section->model)
		fprintf(order, "After=%s\n", unit);
	return want_at_boot(unit, "../panel-line@.service");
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
		return plug_serve(&config, arg);
	if (arg && !strcmp(hook, "line"))
		return serve_line(&config, arg);
	if (arg && !strcmp(hook, "generate"))
		return generate(&config, arg);
	return usage_error(call, "no such hook");
}

VERB(hook) = { .name = "hook", .usage = "HOOK", .min_args = 1, .max_args = 2, .run = run };
