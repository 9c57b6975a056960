// SPDX-License-Identifier: GPL-2.0
/* panelctl list. It reads sysfs, so that it works for users who may not open the nodes. */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include <disp_panel.h>

#include "client/panels.h"

static const char *const headings[] = { "NAME", "MODEL", "ID", "LINK", "NODE", "PORT" };

static void add_cells(struct table *table, const char *const *cells)
{
	for (size_t i = 0; i < table->columns; i++)
		table_add(table, "%s", cells[i] ? cells[i] : "-");
}

static void list_one(const char *name, const char *path, struct json_object *rows,
		     struct table *table)
{
	char *model __free(free) = panels_read_sysfs(path, "model");
	char *id __free(free) = panels_read_sysfs(path, "id");
	char *link __free(free) = panels_read_sysfs(path, "link");
	struct disp_panel *panel __free(disp_panel_close) = NULL;
	const char *tty = disp_panel_open(path, 0, &panel) ? NULL : panel->info.tty;
	struct json_object *row;
	long number;

	/* It may have been unplugged just now. */
	if (!model || !id)
		return;
	if (!rows) {
		if (!table->count)
			add_cells(table, headings);
		add_cells(table, (const char *const[]){ name, model, id, link, path, tty });
		return;
	}
	row = json_object_new_object();
	json_add_text(row, "name", name);
	json_add_text(row, "model", model);
	json_add_id(row, disp_parse_int(id, 0, UINT8_MAX, &number) ? -1 : number);
	json_add_bool(row, "broadcast", !strcmp(id, "all"));
	json_add_text(row, "link", link);
	json_add_text(row, "node", path);
	json_add_text(row, "line", panel ? disp_panel_get_line(panel) : NULL);
	json_add_text(row, "tty", tty);
	json_object_array_add(rows, row);
}

static int run_list(const struct invocation *call)
{
	struct table table = { .columns = ARRAY_SIZE(headings) };
	struct disp_finder *finder __free(disp_finder_free) = NULL;
	struct json_object *rows;
	const char *name, *path;
	int err;

	if (disp_finder_new(0, &finder))
		return fail("%s", disp_error_message());
	rows = call->json ? json_object_new_array() : NULL;
	while ((err = disp_finder_next(finder, &name, &path)) > 0)
		list_one(name, path, rows, &table);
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
