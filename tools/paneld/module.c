// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <libkmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "module.h"

/* N_DEVELOPMENT, which older headers lack. */
#define DEFAULT_NUMBER 29

static int with_module(int (*use)(struct kmod_module *module))
{
	struct kmod_ctx *kmod = kmod_new(NULL, NULL);
	struct kmod_list *found = NULL;
	int result = -ENOENT;

	if (kmod && !kmod_module_new_from_lookup(kmod, PANEL_LDISC_NAME, &found) && found) {
		struct kmod_module *module = kmod_module_get_module(found);

		result = use(module);
		kmod_module_unref(module);
	}
	kmod_module_unref_list(found);
	kmod_unref(kmod);
	return result;
}

/* The options are those of modprobe.d and of the kernel's command line. The last one wins. */
static int number_of(struct kmod_module *module)
{
	static const char option[] = "ldisc=";
	int number = DEFAULT_NUMBER;

	for (const char *at = kmod_module_get_options(module); at && (at = strstr(at, option));) {
		at += strlen(option);
		number = (int)strtol(at + (*at == '"'), NULL, 0);
	}
	return number;
}

/* As for modprobe, "blacklist" bars a module's aliases, and "install" the module itself. */
static int insert(struct kmod_module *module)
{
	return kmod_module_probe_insert_module(module, KMOD_PROBE_APPLY_BLACKLIST_ALIAS_ONLY, NULL,
					       NULL, NULL, NULL);
}

int module_number(void)
{
	return with_module(number_of);
}

int module_insert(void)
{
	return with_module(insert);
}

int module_load(char why[PORT_WHY_SIZE])
{
	char owner[PANEL_NAME_SIZE];
	int number = ldisc_find(PANEL_LDISC_NAME), err;

	if (number >= 0)
		return number;
	number = module_number();
	if (number < 0)
		return port_fail(
			why, -ENOENT,
			"the module n_panel is not available for this kernel; run 'panelctl doctor'");
	/* The kernel would hand the number over without a word. */
	if (ldisc_owner(number, owner) && strcmp(owner, PANEL_LDISC_NAME) != 0)
		return port_fail(
			why, -EBUSY,
			"line discipline %d is taken by %s; put 'options n_panel ldisc=N' in /etc/modprobe.d/n_panel.conf, with an N that /proc/tty/ldiscs does not list",
			number, owner);
	err = module_insert();
	number = ldisc_find(PANEL_LDISC_NAME);
	if (number >= 0)
		return number;
	return port_fail(why, number, "cannot load n_panel (%s); run 'panelctl doctor'",
			 err ? strerror(abs(err)) :
			       "a rule in /etc/modprobe.d keeps it from loading");
}
