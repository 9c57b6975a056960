// SPDX-License-Identifier: LGPL-2.1-or-later
/* A display's place in a video wall. */
#include <errno.h>
#include <string.h>

#include "value.h"

struct tile {
	const struct disp_setting *setting;
	unsigned int columns, rows, column, row, position;
	/* NULL if unknown. */
	const struct disp_value *current;
};

/* The field in whose place the next text goes: as it is now, or its first value. */
static int keep_field(const struct tile *tile, struct disp_buf *buf)
{
	const struct disp_field *field;
	size_t i = 0;

	for (const char *c = buf->text; *c; c++)
		i += *c == ',';
	if (i >= tile->setting->n_fields)
		return disp_fail(-EINVAL, "too many fields for %s", tile->setting->name);
	field = &tile->setting->fields[i];
	if (tile->current && i < tile->current->n)
		disp_buf_add(buf, "%s", tile->current->fields[i]);
	else if (field->type == DISP_FIELD_CHOICE)
		disp_buf_add(buf, "%s", field->words[0].name);
	else
		disp_field_format_number(field, field->min, buf);
	return 0;
}

static int fill(const char *name, const void *context, struct disp_buf *buf)
{
	const struct tile *tile = context;
	const struct {
		const char *name;
		unsigned int value;
	} numbers[] = {
		{ "columns", tile->columns },	{ "rows", tile->rows },
		{ "column", tile->column },	{ "row", tile->row },
		{ "position", tile->position },
	};

	if (disp_same_word(name, "keep"))
		return keep_field(tile, buf);
	if (disp_same_word(name, "enabled")) {
		disp_buf_add(buf, tile->columns == 1 && tile->rows == 1 ? "off" : "on");
		return 0;
	}
	for (size_t i = 0; i < DISP_COUNT(numbers); i++) {
		if (disp_same_word(name, numbers[i].name)) {
			disp_buf_add(buf, "%u", numbers[i].value);
			return 0;
		}
	}
	return disp_fail(-EINVAL,
			 "unknown {%s}; use enabled, columns, rows, column, row, position or keep",
			 name);
}

int disp_model_tile(const struct disp_model *model, unsigned int columns, unsigned int rows,
		    unsigned int index, const char *current, char *value, size_t size)
{
	struct tile tile = { .setting = model->wall.setting, .columns = columns, .rows = rows };
	char text[DISP_VALUE_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));
	struct disp_value now;
	int err;

	if (!tile.setting)
		return disp_fail(-EOPNOTSUPP, "the %s cannot tile; split the picture at its source",
				 model->name);
	if (!columns || index / columns >= rows)
		return disp_fail(-ERANGE, "a %ux%u wall has no tile %u", columns, rows, index + 1);
	if (model->wall.off && columns == 1 && rows == 1)
		return disp_copy_out(model->wall.off, value, size);
	if (current && !disp_value_parse(tile.setting, current, &now))
		tile.current = &now;
	tile.column = index % columns + 1;
	tile.row = index / columns + 1;
	tile.position = (tile.row - 1) * (model->wall.stride ? model->wall.stride : columns) +
			tile.column;

	err = disp_expand(model->wall.value, &buf, fill, &tile);
	if (!err)
		err = disp_setting_check(tile.setting, text, value, size);
	if (err)
		return disp_fail(err, "the %s cannot tile %ux%u: %s", model->name, columns, rows,
				 disp_error_message());
	return 0;
}
