// SPDX-License-Identifier: GPL-2.0
/* The control commands that need no I/O. */
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "line.h"

#define SKIP_MAX (31 * 24 * 3600)

struct call {
	struct sim_line *line;
	/* The text not yet taken. */
	char *args;
	int id;
	char *answer;
};

static int __attribute__((format(printf, 3, 4)))
tell(struct call *call, int err, const char *format, ...)
{
	size_t used = strlen(call->answer);
	va_list args;

	va_start(args, format);
	vsnprintf(call->answer + used, SIM_ANSWER_MAX - used, format, args);
	va_end(args);
	return err;
}

static bool chosen(const struct call *call, const struct sim_display *display)
{
	return call->id == SIM_ALL || call->id == display->label;
}

static int do_get(struct call *call)
{
	const char *key = sim_word(&call->args);
	int err = sim_get(call->line, call->line->now, call->id, key, call->answer);

	return err ? tell(call, err, "%s has no key '%s'", call->line->model->name, key) : 0;
}

static int do_set(struct call *call)
{
	const char *key = sim_word(&call->args);
	int err = sim_set(call->line, call->line->now, call->id, key, call->args);

	if (err == -ENOENT)
		return tell(call, err, "%s has no key '%s' to set", call->line->model->name, key);
	return err ? tell(call, err, "%s cannot be set to '%s'", key, call->args) : 0;
}

static int set_dead(struct call *call, bool dead)
{
	for (size_t i = 0; i < call->line->display_count; i++)
		if (chosen(call, &call->line->displays[i]))
			call->line->displays[i].dead = dead;
	return 0;
}

static int do_dead(struct call *call)
{
	return set_dead(call, true);
}

static int do_alive(struct call *call)
{
	return set_dead(call, false);
}

static int do_say(struct call *call)
{
	struct sim_line *line = call->line;
	struct sim_bytes frame = { 0 };

	if (!line->model->protocol->message(line->displays, call->args, &frame))
		return tell(call, -EINVAL, "'%s' does not fit in a frame", call->args);
	for (size_t i = 0; i < line->display_count; i++)
		if (chosen(call, &line->displays[i]))
			sim_say(&line->displays[i], call->args);
	return 0;
}

static int do_report(struct call *call)
{
	struct sim_line *line = call->line;
	const char *key = sim_word(&call->args);
	const struct sim_row *row = sim_row_find(line, key);

	if (!row || !row->query)
		return tell(call, -ENOENT, "%s has no key '%s' to report", line->model->name, key);
	for (size_t i = 0; i < line->display_count; i++) {
		if (!chosen(call, &line->displays[i]))
			continue;
		line->displays[i].odd_row = *call->args ? row : NULL;
		sim_print(line->displays[i].odd_code, "%s", call->args);
	}
	return 0;
}

static int do_emit(struct call *call)
{
	struct sim_bytes bytes;

	if (!sim_parse_hex(call->args, &bytes))
		return tell(call, -EINVAL, "emit takes 1 to %zu bytes in hex", sizeof(bytes.data));
	sim_send(call->line, call->line->now, &bytes);
	return 0;
}

static int do_replay(struct call *call)
{
	int err = sim_replay_add(call->line, call->args);

	if (!*call->args)
		call->line->capture_count = 0;
	return err ? tell(call, err, "'%s' does not give bytes in hex", call->args) : 0;
}

static int do_skip(struct call *call)
{
	uint32_t seconds;

	if (!sim_number(sim_word(&call->args), SKIP_MAX, &seconds))
		return tell(call, -EINVAL, "skip takes up to %d seconds", SKIP_MAX);
	/* In steps, so that timers run in their order. */
	while (seconds) {
		uint32_t step = call->line->next_tick == SIM_NEVER ? seconds :
								     sim_sooner(seconds, 60);

		call->line->skipped += step;
		seconds -= step;
		sim_tick(call->line);
	}
	return 0;
}

static int do_arm(struct call *call)
{
	const char *name = sim_word(&call->args);
	const char *count = sim_word(&call->args);
	int fault = sim_fault_find(name);
	uint32_t exchanges = 1;

	if (fault < 0)
		return tell(call, fault, "no fault is called '%s'", name);
	if (*count && !sim_number(count, UINT32_MAX, &exchanges))
		return tell(call, -EINVAL, "'%s' is not a number of exchanges", count);
	sim_fault_arm(call->line, (enum sim_fault)fault, exchanges);
	return 0;
}

static int do_calm(struct call *call)
{
	sim_calm(call->line);
	return 0;
}

static int do_hold(struct call *call)
{
	call->line->holding = true;
	return 0;
}

static int do_release(struct call *call)
{
	sim_release(call->line);
	return 0;
}

static int do_option(struct call *call)
{
	const char *name = sim_word(&call->args);
	int err = sim_line_option(call->line, name, call->args);

	if (err == -ENOENT)
		return tell(call, err, "no line option is called '%s'", name);
	return err ? tell(call, err, "%s does not take '%s' here", name, call->args) : 0;
}

static int do_count(struct call *call)
{
	const char *name = sim_word(&call->args);
	int counter = sim_counter_find(name);

	if (counter < 0)
		return tell(call, counter, "no counter is called '%s'", name);
	return tell(call, 0, "%" PRIu64, call->line->counters[counter]);
}

static int do_counters(struct call *call)
{
	for (enum sim_counter i = SIM_FRAMES; i < SIM_COUNTER_COUNT; i++)
		tell(call, 0, "%s%s=%" PRIu64, i ? " " : "", sim_counter_name(i),
		     call->line->counters[i]);
	return 0;
}

static int do_reset(struct call *call)
{
	memset(call->line->counters, 0, sizeof(call->line->counters));
	return 0;
}

static int do_last(struct call *call)
{
	sim_hex(call->line->last.data, call->line->last.len, call->answer);
	return 0;
}

static const struct command {
	const char *name;
	int (*run)(struct call *call);
	/* An ID that comes first is taken before @run. */
	const char *usage;
	unsigned int min_words, max_words;
} commands[] = {
	{ "get", do_get, " ID KEY", 2, 2 },
	{ "set", do_set, " ID KEY VALUE", 2, UINT32_MAX },
	{ "dead", do_dead, " ID", 1, 1 },
	{ "alive", do_alive, " ID", 1, 1 },
	{ "say", do_say, " ID PAYLOAD", 2, UINT32_MAX },
	{ "report", do_report, " ID KEY [CODE]", 2, UINT32_MAX },
	{ "emit", do_emit, " HEX...", 1, UINT32_MAX },
	{ "replay", do_replay, " [LINE]", 0, UINT32_MAX },
	{ "skip", do_skip, " SECONDS", 1, 1 },
	{ "arm", do_arm, " FAULT [N]", 1, 2 },
	{ "calm", do_calm, "", 0, 0 },
	{ "hold", do_hold, "", 0, 0 },
	{ "release", do_release, "", 0, 0 },
	{ "option", do_option, " NAME VALUE", 2, UINT32_MAX },
	{ "count", do_count, " COUNTER", 1, 1 },
	{ "counters", do_counters, "", 0, 0 },
	{ "reset", do_reset, "", 0, 0 },
	{ "last", do_last, "", 0, 0 },
};

static unsigned int count_words(const char *text)
{
	unsigned int words = 0;

	for (text += strspn(text, " \t"); *text; text += strspn(text, " \t")) {
		text += strcspn(text, " \t");
		words++;
	}
	return words;
}

static int run(struct call *call, const struct command *command)
{
	unsigned int words = count_words(call->args);

	if (words < command->min_words || words > command->max_words)
		return tell(call, -EINVAL, "usage: %s%s", command->name, command->usage);
	if (!strncmp(command->usage, " ID", 3)) {
		const char *word = sim_word(&call->args);
		uint32_t id;

		if (sim_number(word, SIM_MAX_ID, &id) && sim_display_find(call->line, (int)id))
			call->id = (int)id;
		else if (strcmp(word, "all") != 0)
			return tell(call, -ENODEV, "no display has the ID '%s'", word);
	}
	return command->run(call);
}

int sim_line_control(struct sim_line *line, uint64_t now, const char *command,
		     char answer[SIM_ANSWER_MAX])
{
	char text[SIM_ANSWER_MAX];
	struct call call = { .line = line, .args = text, .id = SIM_ALL, .answer = answer };
	const char *name;

	answer[0] = '\0';
	if (snprintf(text, sizeof(text), "%s", command) >= (int)sizeof(text))
		return tell(&call, -E2BIG, "the command is too long");
	sim_advance(line, now);
	name = sim_word(&call.args);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return run(&call, &commands[i]);
	return tell(&call, -ENOENT, "no command is called '%s'", name);
}
