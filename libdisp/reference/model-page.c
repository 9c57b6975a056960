// SPDX-License-Identifier: LGPL-2.1-or-later
/* Prints a model's reference page in Markdown. */
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "model/value.h"

/* Text for a table's cell, where a bar would end the cell and a < start a tag. */
static void print_cell(const char *text, bool is_code)
{
	for (; *text; text++) {
		if (*text == '|' || (!is_code && strchr("<*", *text)))
			putchar('\\');
		putchar(*text);
	}
}

static void print_part(const struct disp_setting *setting, const struct disp_part *part)
{
	const struct disp_field *fields = setting->fields;
	char text[DISP_MESSAGE_SIZE];

	if (part->type == DISP_PART_BYTES)
		print_cell(disp_payload_format(setting->model->protocol, part->bytes, part->len,
					       text, sizeof(text)),
			   true);
	else if (part->type == DISP_PART_KEEP)
		printf("{keep}");
	else if (part->piece)
		printf("{%s.%s}", fields[part->field].name, disp_piece_name(part->piece));
	else
		printf("{%s}", fields[part->field].name);
}

static void print_pattern(const struct disp_setting *setting, const struct disp_pattern *pattern)
{
	bool in_tail = false;

	putchar('`');
	for (; pattern; pattern = pattern->next) {
		for (size_t i = 0; i < pattern->n_parts; i++) {
			printf("%s", !i && pattern->continues		   ? " & " :
				     i && setting->model->protocol->binary ? " " :
									     "");
			printf("%s", i == pattern->tail && !in_tail ? "[" : "");
			in_tail |= i == pattern->tail;
			print_part(setting, &pattern->parts[i]);
		}
	}
	printf("%s`", in_tail ? "]" : "");
}

/* A command that starts with its value says nothing until that is spelled out. */
static void print_command(const struct disp_setting *setting)
{
	char text[DISP_VALUE_SIZE];
	struct disp_payload payload;
	const char *comma = "";

	if (setting->n_fields > 1 && setting->set.parts[0].type != DISP_PART_BYTES)
		printf("`%s`: ", setting->command);
	if (setting->n_fields > 1 || setting->set.parts[0].type == DISP_PART_BYTES) {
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
	if (setting->aliases)
		printf(" Also called %s.", setting->aliases);
	for (size_t i = 0; i < setting->n_needs_values; i++)
		printf("%s `%s=%s`%s", i ? " or" : " Needs", setting->needs->name,
		       setting->needs_values[i], i + 1 == setting->n_needs_values ? "." : "");
	if (setting->otherwise)
		printf(" Where it is refused, `%s` is read.", setting->otherwise->name);
	if (setting->n_fields && setting->fields->is_list && !(setting->flags & DISP_SETTING_CORE))
		printf(" Several are joined by `+`.");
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
		printf("%s", !i ? "" : setting->flags & DISP_SETTING_CORE ? " or " : ", else ");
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

/* From the top folder. Each capture starts with the request that was sent. */
static unsigned int count_captures(const struct disp_model *model)
{
	char text[DISP_VALUE_SIZE];
	unsigned int count = 0;
	FILE *file;

	snprintf(text, sizeof(text), "selftests/captures/%s.capture", model->name);
	file = fopen(text, "re");
	if (!file)
		return 0;
	while (fgets(text, sizeof(text), file))
		count += !strncmp(text, "sent ", strlen("sent "));
	fclose(file);
	return count;
}

static void print_facts(const struct disp_model *model)
{
	printf("| | |\n|---|---|\n| Model | `%s` |\n| Protocol | `%s`, ", model->name,
	       model->protocol->name);
	if (model->network_only)
		printf("on the network only |\n");
	else
		printf("%u baud, 8N1 |\n", model->baud);
	if (model->port)
		printf("| TCP port | %u |\n", model->port);
	printf("| Evidence | %s |\n| Captures from real displays that the tests replay | %u |\n",
	       model->evidence, count_captures(model));
	if (model->cable)
		printf("| Cable | %s |\n", model->cable);
	if (model->id_max)
		printf("| IDs | %u to %u |\n", model->id_min, model->id_max);
	printf("| Time-out | %u ms |\n", model->timeout_ms);
	if (model->gap_ms)
		printf("| Gap between commands | %u ms |\n", model->gap_ms);
	if (model->settle_ms)
		printf("| Settling after an input change | %u ms |\n", model->settle_ms);
	if (model->busy_ms)
		printf("| Busy time allowed after an input change | %u ms |\n", model->busy_ms);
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
