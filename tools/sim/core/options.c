// SPDX-License-Identifier: GPL-2.0
/* A line's options, for the command line, the control channel and tests alike. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define DAY_MS (24 * 3600 * 1000)

static int find_word(const char *const *words, const char *word)
{
	for (int i = 0; words[i]; i++)
		if (!strcmp(words[i], word))
			return i;
	return -EINVAL;
}

static uint64_t *find_duration(struct sim_line *line, const char *name)
{
	static const char *const names[] = {
		"latency", "warmup",   "power-lag", "slack",	     "frame-timeout", "late",
		"flood",   "cooldown", "off-lag",   "power-latency", "no-signal-off", NULL,
	};
	uint64_t *const fields[] = {
		&line->latency,	      &line->warmup,	    &line->power_lag,	  &line->slack,
		&line->frame_timeout, &line->late,	    &line->flood,	  &line->cooldown,
		&line->off_lag,	      &line->power_latency, &line->no_signal_off,
	};
	int i = find_word(names, name);

	return i < 0 ? NULL : fields[i];
}

static int set_baud(struct sim_line *line, const char *value)
{
	uint32_t baud;

	if (!sim_number(value, 4000000, &baud))
		return -EINVAL;
	/* A start bit, eight data bits and a stop bit. */
	line->byte_time = baud ? 10 * SIM_SECOND / baud : 0;
	return 0;
}

static int set_chunk(struct sim_line *line, const char *value)
{
	uint32_t chunk;

	if (!sim_number(value, 4096, &chunk) || !chunk)
		return -EINVAL;
	line->chunk = chunk;
	return 0;
}

static int set_seed(struct sim_line *line, const char *value)
{
	uint32_t seed;

	if (!sim_number(value, UINT32_MAX, &seed))
		return -EINVAL;
	line->random = seed;
	return 0;
}

static int set_eco(struct sim_line *line, const char *value)
{
	static const char *const words[] = { "normal", "low", NULL };
	int i = find_word(words, value);

	if (i < 0)
		return i;
	line->low_power = i;
	return 0;
}

static int set_warmup_mode(struct sim_line *line, const char *value)
{
	static const char *const words[] = { "refuse", "ignore", "lose", "mixed", NULL };
	int i = find_word(words, value);

	if (i < 0)
		return i;
	line->warmup_mode = (enum sim_warmup_mode)i;
	return 0;
}

static int set_timing(struct sim_line *line, const char *value)
{
	static const char *const words[] = { "line", "display", "off", NULL };
	int i = find_word(words, value);

	if (i < 0)
		return i;
	line->timing = (enum sim_timing)i;
	return 0;
}

/* Copies the next item of a list with commas. Returns false after the last. */
static bool next_item(const char **list, char *item)
{
	size_t len;

	if (!*list)
		return false;
	*list += strspn(*list, " ");
	len = strcspn(*list, ",");
	sim_print(item, "%.*s", (int)len, *list);
	*list = (*list)[len] ? *list + len + 1 : NULL;
	return true;
}

static int set_faults(struct sim_line *line, const char *list)
{
	double rates[SIM_FAULT_COUNT];
	char item[SIM_VALUE_MAX];

	memcpy(rates, line->rates, sizeof(rates));
	while (next_item(&list, item)) {
		char *rate = strchr(item, '='), *end;
		int fault;

		if (!rate)
			return -EINVAL;
		*rate++ = '\0';
		fault = sim_fault_find(item);
		if (fault < 0)
			return -EINVAL;
		rates[fault] = strtod(rate, &end);
		if (end == rate || *end || !(rates[fault] >= 0 && rates[fault] <= 1))
			return -EINVAL;
	}
	memcpy(line->rates, rates, sizeof(rates));
	return 0;
}

/* In the order of enum sim_quirk. */
static const char *const quirk_names[] = {
	"power-junk",  "silent-same", "silent-unknown",	 "loopback",	     "wrong-baud",
	"any-context", "busy-warmup", "standby-refuses", "deaf-warmup",	     "doubled",
	"full-echo",   "no-colon",    "bare-error",	 "answer-broadcast", "wide-clock",
	"input-query", "wide-volume", "ascii-error",	 "fallback-reads",   "alternate-names",
	"dozes",       "bare-values", "stray-zero",	 "pc-inputs",	     "own-baud",
	NULL,
};

void sim_model_quirks(size_t n, char names[SIM_VALUE_MAX])
{
	const struct sim_model *model = sim_models[n];
	struct sim_bytes text = { 0 };

	for (int bit = 0; quirk_names[bit]; bit++)
		if (model->quirks >> bit & 1)
			sim_append_text(&text, " %s", quirk_names[bit]);
	for (int i = 0; i < OWN_QUIRKS && model->own_quirks[i]; i++)
		sim_append_text(&text, " %s", model->own_quirks[i]);
	sim_print(names, "%.*s", (int)text.len, (const char *)text.data);
}

/* The bit of the quirk called @name, or 0 if the model cannot have it. */
static uint64_t find_quirk(const struct sim_model *model, const char *name)
{
	const int bit = find_word(quirk_names, name);

	for (int i = 0; i < OWN_QUIRKS && model->own_quirks[i]; i++)
		if (!strcmp(model->own_quirks[i], name))
			return OWN_QUIRK(i);
	return bit < 0 ? 0 : (QUIRKS_ALL_MODELS | model->quirks) & UINT64_C(1) << bit;
}

static int set_quirks(struct sim_line *line, const char *list)
{
	uint64_t quirks = line->quirks;
	char item[SIM_VALUE_MAX];

	while (next_item(&list, item)) {
		const bool off = !find_quirk(line->model, item) && !strncmp(item, "no-", 3);
		const uint64_t quirk = find_quirk(line->model, off ? item + 3 : item);

		if (!quirk)
			return -EINVAL;
		quirks = off ? quirks & ~quirk : quirks | quirk;
	}
	line->quirks = quirks;
	return 0;
}

int sim_line_option(struct sim_line *line, const char *name, const char *value)
{
	static const struct {
		const char *name;
		int (*set)(struct sim_line *line, const char *value);
	} options[] = {
		{ "baud", set_baud },
		{ "chunk", set_chunk },
		{ "seed", set_seed },
		{ "eco", set_eco },
		{ "warmup-mode", set_warmup_mode },
		{ "timing", set_timing },
		{ "fault", set_faults },
		{ "quirk", set_quirks },
	};
	uint64_t *duration = find_duration(line, name);
	uint32_t ms;

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (!strcmp(options[i].name, name))
			return options[i].set(line, value);
	if (!duration)
		return -ENOENT;
	if (!sim_number(value, DAY_MS, &ms))
		return -EINVAL;
	*duration = ms * SIM_MS;
	return 0;
}
