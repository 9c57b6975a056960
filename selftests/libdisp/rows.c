// SPDX-License-Identifier: GPL-2.0

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disp_text.h"
#include "rows.h"

/* A > that follows no blank belongs to the text. */
static char *take(char **rest, const char *mark)
{
	char *text = *rest, *end = text ? strstr(text, mark) : NULL;

	while (end && *mark == '>' && end > text && end[-1] != ' ')
		end = strstr(end + 1, mark);
	*rest = end ? end + 1 : NULL;
	if (end)
		*end = '\0';
	return text ? disp_trim(text) : NULL;
}

static void read_step(char *text, struct step *step)
{
	if (*text && strchr("!=@:~", *text)) {
		step->kind = (enum step_kind)text[0];
		step->text = disp_trim(text + 1);
		return;
	}
	if (*text == STEP_DECODE) {
		text++;
		step->kind = STEP_DECODE;
		step->payload = take(&text, ">");
		step->text = take(&text, "|");
		if (!step->text)
			errx(1, "'%s' lacks its meaning", step->payload);
		return;
	}
	step->kind = STEP_WRITE;
	step->text = take(&text, ">");
	step->payload = take(&text, ">");
	step->read = take(&text, ">");
	if (!step->payload)
		errx(1, "'%s' is not a step", step->text);
}

static void read_row(char *line, struct row *row)
{
	row->name = take(&line, "|");
	row->query = take(&line, "|");
	while (line && row->n_steps < STEPS_MAX)
		read_step(take(&line, "|"), &row->steps[row->n_steps++]);
	if (line || !row->n_steps)
		errx(1, "%s has no steps, or too many", row->name);
	if (!strcmp(row->query, "-"))
		row->query = NULL;
}

struct rows *rows_load(const char *model)
{
	struct rows *rows = calloc(1, sizeof(*rows));
	char path[128], *rest;
	FILE *file;

	snprintf(path, sizeof(path), "selftests/libdisp/manuals/%s.rows", model);
	file = fopen(path, "re");
	if (!rows || !file || !fread(rows->text, 1, sizeof(rows->text) - 1, file) || !feof(file))
		err(1, "%s", path);
	fclose(file);
	for (rest = rows->text; rest;) {
		char *line = take(&rest, "\n");

		if (rows->n == ROWS_MAX)
			errx(1, "%s has too many rows", path);
		if (*line && *line != '#')
			read_row(line, &rows->all[rows->n++]);
	}
	return rows;
}
