// SPDX-License-Identifier: LGPL-2.1-or-later
/* Prints a model's reference page in Markdown. */
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "disp_model.h"

/* Text for a table's cell, where a bar would end the cell and a < start a tag. */
static void print_cell(const char *text, bool is_code)
{
	for (; *text; text++) {
		if (*text == '|' || (!is_code && strchr("<*", *text)))
			putchar('\\');
		putchar(*text);
	}
}

static void print_pattern(const struct disp_setting *setting, const struct disp_pattern *pattern)
{
	const struct panel_codec *protocol = setting->model->protocol;
	char text[DISP_MESSAGE_SIZE];

	putchar('`');
	for (size_t i = 0; i < pattern->n_parts; i++) {
		const struct disp_part *part = &pattern->parts[i];

		printf("%s%s", i && protocol->binary ? " " : "", i == pattern->tail ? "[" : "");
		if (part->type == DISP_PART_FIELD)
			snprintf(text, sizeof(text), "{%s}", setting->fields[part->field].name);
		else
			disp_payload_format(protocol, part->bytes, part->len, text, sizeof(text));
		print_cell(text, true);
	}
	printf("%s`", pattern->tail < pattern->n_parts ? "]" : "");
}

/* A command that starts with its value says nothing until that is spelled out. */
static void print_command(const struct disp_setting *setting)
{
	char text[DISP_VALUE_SIZE];
	struct disp_payload payload;
	const char *comma = "";

	if (setting->set.parts[0].type == DISP_PART_BYTES) {
		print_pattern(setting, &setting->set);
		return;
	}
	for (size_t i = 0; i < setting->fields->n_words; i++) {
		if (disp_setting_encode(setting, setting->fields->words[i].name, &payload))
			continue;
		printf("%s`%s`", comma,
		       disp_payload_format(setting->model->protocol, payload.data, payload.len,
					   text, sizeof(text)));
		comma = ", ";
	}
}

static void print_notes(const struct disp_setting *setting)
{
	print_cell(setting->help, false);
	printf(".%s", setting->flags & DISP_SETTING_CORE ? " Core." : "");
	for (size_t i = 0; i < setting->n_needs_values; i++)
		printf("%s `%s=%s`%s", i ? " or" : " Needs", setting->needs->name,
		       setting->needs_values[i], i + 1 == setting->n_needs_values ? "." : "");
	if (setting->tail_when)
		printf(" The fields in brackets follow `%s` only.", setting->tail_when);
	if (setting->group == DISP_GROUP_NETWORK || setting->group == DISP_GROUP_ID)
		printf(" Restored on request only.");
	if (setting->inferred) {
		printf(" **Inferred:** ");
		print_cell(setting->inferred, false);
	}
}

/* A family, @n settings from @setting on, shares a row, which shows the first one's bytes. */
static void print_row(const struct disp_setting *setting, size_t n)
{
	bool is_numbered = n > 1 && strspn(setting->index, "0123456789");

	printf("| `%s`", setting->name);
	for (size_t i = is_numbered ? n - 1 : 1; i < n; i++)
		printf("%s `%s`", is_numbered ? " to" : ",", setting[i].name);
	printf(" | ");
	for (const char *c = setting->syntax; *c; c++)
		print_cell(*c == '|' ? " | " : *c == ',' ? ", " : (char[]){ *c, '\0' }, false);
	printf(" | ");
	if (setting->command)
		print_command(setting);
	if (!(setting->flags & DISP_SETTING_ACTION))
		printf(" | ");
	for (size_t i = 0; i < DISP_COUNT(setting->get) && setting->get[i].n_parts; i++) {
		printf("%s", i ? ", else " : "");
		print_pattern(setting, &setting->get[i]);
	}
	printf(" | ");
	print_notes(setting);
	printf(" |\n");
}

static void print_table(const struct disp_model *model, unsigned int action, const char *heading)
{
	for (size_t i = 0, n; i < model->n_settings; i += n) {
		const struct disp_setting *setting = &model->settings[i];

		for (n = 1; i + n < model->n_settings && setting[n].line == setting->line;)
			n++;
		if ((setting->flags & DISP_SETTING_ACTION) != action)
			continue;
		printf("%s", heading);
		heading = "";
		print_row(setting, n);
	}
}

static void print_facts(const struct disp_model *model)
{
	printf("| | |\n|---|---|\n| Model | `%s` |\n| Protocol | `%s`, %u baud, 8N1 |\n",
	       model->name, model->protocol->name, model->baud);
	if (model->cable)
		printf("| Cable | %s |\n", model->cable);
	printf("| IDs | %u to %u |\n| Time-out | %u ms |\n", model->id_min, model->id_max,
	       model->timeout_ms);
	if (model->gap_ms)
		printf("| Gap between commands | %u ms |\n", model->gap_ms);
	if (model->settle_ms)
		printf("| Settling after an input change | %u ms |\n", model->settle_ms);
	printf("| Warm-up allowed | %u ms |\n| Cool-down allowed | %u ms |\n", model->warmup_ms,
	       model->cooldown_ms);
	printf("| Video wall | %s |\n", model->wall.setting ? "yes" : "no");
	for (size_t i = 0; i < model->n_notices; i++)
		printf("%s`%s`%s", i ? ", " : "| Unasked messages | ", model->notices[i].name,
		       i + 1 == model->n_notices ? " |\n" : "");
	if (model->silence_hint)
		printf("\n%s\n", model->silence_hint);
	if (model->id_hint)
		printf("\n%s\n", model->id_hint);
	if (model->inferred)
		printf("\n**Inferred:** %s\n", model->inferred);
}

int main(int argc, char **argv)
{
	struct disp_model *model;

	if (argc != 2)
		errx(2, "usage: model-page MODEL");
	if (disp_model_load(argv[1], &model))
		errx(1, "%s", disp_error_message());
	printf("<!-- Made from the model file by `make model-pages`; change that file. -->\n");
	printf("# %s\n\n", model->title);
	print_facts(model);
	print_table(
		model, 0,
		"\n## Settings\n\nFor `panelctl get` and `panelctl set`. Fields are joined by commas. Core settings are\n"
		"also in sysfs or hwmon.\n\n| Name | Values | Command | Query | |\n|---|---|---|---|---|\n");
	print_table(
		model, DISP_SETTING_ACTION,
		"\n## Actions\n\nFor `panelctl do`.\n\n| Name | Values | Command | |\n|---|---|---|---|\n");
	disp_model_free(model);
	return fflush(stdout) != 0;
}
