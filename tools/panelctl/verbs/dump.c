// SPDX-License-Identifier: GPL-2.0
/* panelctl dump. */
#include <json.h>
#include <stdlib.h>

#include "client/dump_file.h"
#include "client/panels.h"
#include "disp_panel.h"

struct omissions {
	/* A display declines what does not apply to its present input or mode. */
	size_t declined;
	/* These may well have a value, so the dump is incomplete. */
	size_t failed;
};

/* A display might give a setting that is out of use, but would not take it back. */
static bool is_in_use(const struct dump *dump, const struct disp_setting *setting)
{
	for (size_t i = 0; i < dump->count; i++) {
		const struct dump_entry *need = &dump->entries[i];

		if (need->setting != setting->needs || !need->value[0])
			continue;
		for (size_t j = 0; j < setting->n_needs_values; j++)
			if (disp_same_word(need->value, setting->needs_values[j]))
				return true;
		return false;
	}
	return true;
}

/* Fails only if there is no use in going on. */
static int read_entry(struct target *target, struct dump_entry *entry, struct omissions *omissions)
{
	const struct disp_setting *setting = entry->setting;
	int err = disp_panel_get_if_any(target->panel, setting, entry->value, sizeof(entry->value));

	if (err == -ETIMEDOUT || err == -EBADMSG) {
		entry->unread = "no valid reply";
		omissions->failed++;
		return panels_require_on(target);
	}
	if (err && err != -EREMOTEIO && err != -ENODATA)
		return err;
	/* Restore would refuse the whole file for one value that cannot be written. */
	if (err || disp_setting_check(setting, entry->value, NULL, 0)) {
		entry->unread = "not available";
		entry->value[0] = '\0';
		omissions->declined++;
	}
	return 0;
}

/* Settings with a condition come last, when it is known whether that holds. */
static int read_entries(struct target *target, struct dump *dump, struct omissions *omissions)
{
	size_t done = 0;
	int err = 0;

	for (int round = 0; round < 2; round++) {
		for (size_t i = 0; !err && i < dump->count; i++) {
			struct dump_entry *entry = &dump->entries[i];

			if ((entry->setting->needs ? 1 : 0) != round)
				continue;
			progress("%s: reading %zu of %zu: %s", target->name, ++done, dump->count,
				 entry->setting->name);
			if (is_in_use(dump, entry->setting))
				err = read_entry(target, entry, omissions);
			else
				entry->unread = "not in use";
		}
	}
	return err;
}

static void print_json(const struct target *target, const struct dump *dump)
{
	struct json_object *root = json_object_new_object();
	struct json_object *settings = json_object_new_object();

	for (size_t i = 0; i < dump->count; i++) {
		const struct dump_entry *entry = &dump->entries[i];
		const char *name = entry->setting->name;

		json_add_value(settings, name, target->panel, name,
			       entry->unread ? NULL : entry->value);
	}
	json_add_int(root, "format", DUMP_FORMAT);
	json_add_text(root, "model", dump->model->name);
	json_object_object_add(root, "settings", settings);
	json_print(root);
}

static int dump_target(struct target *target, bool json)
{
	struct omissions omissions = { 0 };
	const struct disp_model *model;
	struct dump dump __cleanup(dump_free) = {};

	/* Half a dump is not printed, since restore would take it for a whole one. */
	if (panels_require_on(target) || disp_panel_get_model(target->panel, &model) ||
	    dump_new(model, &dump) || read_entries(target, &dump, &omissions))
		return fail("%s", disp_error_message());
	progress_clear();
	if (json)
		print_json(target, &dump);
	else
		dump_write(&dump, stdout);
	if (omissions.failed)
		return fail("%s: the dump lacks %zu settings that got no valid reply; try again",
			    target->name, omissions.failed);
	if (omissions.declined)
		note("%s: the display did not give %zu of its settings; the dump marks them",
		     target->name, omissions.declined);
	return EXIT_SUCCESS;
}

static int run_dump(const struct invocation *call)
{
	struct selection selection __cleanup(panels_release) = {};

	if (panels_select(call->args[0], 0, &selection))
		return EXIT_FAILURE;
	if (selection.count > 1)
		return fail("'%s' matches %zu displays; name one, such as %s", call->args[0],
			    selection.count, selection.targets[0].name);
	return dump_target(selection.targets, call->json);
}

VERB(dump) = {
	.name = "dump",
	.usage = "PANEL",
	.summary = "Print a display's set-up, for restore",
	.help = "The display must be on, and nothing on it is changed. What is not in use on\n"
		"its present input or in its present mode is marked in a comment.\n\n"
		"  panelctl dump lobby >lobby.dump\n",
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.run = run_dump,
};
