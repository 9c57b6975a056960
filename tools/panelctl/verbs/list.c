// SPDX-License-Identifier: GPL-2.0
/* panelctl list. It reads sysfs, so that it works for users who may not open the nodes. */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "client/panels.h"

struct listing {
	const char *name, *path;
	char *model, *id, *link;
	/* NULL if the node cannot be opened. */
	struct disp_panel *panel;
};

static struct json_object *listing_json(const struct listing *entry)
{
	struct json_object *row = json_object_new_object();
	long id;

	json_add_text(row, "name", entry->name);
	json_add_text(row, "model", entry->model);
	if (disp_parse_int(entry->id, 0, UINT8_MAX, &id))
		json_add_text(row, "id", NULL);
	else
		json_add_int(row, "id", id);
	json_add_bool(row, "broadcast", !strcmp(entry->id, "all"));
	json_add_text(row, "link", entry->link);
	json_add_text(row, "node", entry->path);
	json_add_text(row, "line", entry->panel ? entry->panel->info.line : NULL);
	json_add_text(row, "tty", entry->panel ? entry->panel->info.tty : NULL);
	return row;
}

static void add_cells(struct table *table, const char *const *cells)
{
	for (size_t i = 0; i < table->columns; i++)
		table_add(table, "%s", cells[i] ? cells[i] : "-");
}

static void list_one(const char *name, const char *path, struct json_object *rows,
		     struct table *table)
{
	static const char *const headings[] = { "NAME", "MODEL", "ID", "LINK", "NODE", "PORT" };
	struct listing entry = {
		.name = name,
		.path = path,
		.model = panels_read_sysfs(path, "model"),
		.id = panels_read_sysfs(path, "id"),
		.link = panels_read_sysfs(path, "link"),
	};
	/* It may have been unplugged just now. */
	bool present = entry.model && entry.id;

	if (disp_panel_open(path, 0, &entry.panel))
		entry.panel = NULL;
	if (present && rows) {
		json_object_array_add(rows, listing_json(&entry));
	} else if (present) {
		const char *tty = entry.panel ? entry.panel->info.tty : NULL;
		const char *const cells[] = { name, entry.model, entry.id, entry.link, path, tty };

		table->columns = ARRAY_SIZE(headings);
		if (!table->count)
			add_cells(table, headings);
		add_cells(table, cells);
	}
	disp_panel_close(entry.panel);
	free(entry.model);
	free(entry.id);
	free(entry.link);
}

static int run_list(const struct invocation *call)
{
	struct table table = { 0 };
	struct disp_finder *finder;
	struct json_object *rows;
	const char *name, *path;
	int err;

	if (disp_finder_new(0, &finder))
		return fail("%s", disp_error_message());
	rows = call->json ? json_object_new_array() : NULL;
	while ((err = disp_finder_next(finder, &name, &path)) > 0)
		list_one(name, path, rows, &table);
	disp_finder_free(finder);
	if (rows)
		json_print(rows);
	else if (table.count)
		table_print(&table);
	else if (!err)
		note("no display is attached; set one up with 'panelctl bind', or run 'panelctl doctor'");
	return err ? fail("%s", disp_error_message()) : EXIT_SUCCESS;
}

VERB(list) = {
	.name = "list",
	.summary = "List the displays",
	.help = "Nothing is sent. LINK tells how the last exchange went, and is unknown\n"
		"before the first; 'panelctl status' asks the displays.\n",
	.json = true,
	.run = run_list,
};
