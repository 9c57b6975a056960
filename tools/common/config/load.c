// SPDX-License-Identifier: GPL-2.0
/* Reading the files. A mistake disables its wish, else its section, or its file. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include <disp_ini.h>
#include <disp_model.h>

#include "cli/output.h"
#include "cli/small.h"
#include "config.h"

const char *config_dir(void)
{
	const char *dir = secure_getenv("PANEL_CONFIG_DIR");

	return dir && *dir ? dir : "/etc/panel.d";
}

static PRINTF_LIKE(4, 5) void add_problem(struct config *config, const char *file,
					  unsigned int line, const char *format, ...)
{
	char *cause = xformat_args(format);

	APPEND(config->problems, config->n_problems,
	       (struct config_problem){ xstrdup(file), line, .cause = cause });
}

/* The reader's message starts with "FILE: " or "FILE:LINE: ". */
static void add_reader_problem(struct config *config, const char *path)
{
	char shown[DISP_MESSAGE_SIZE], *rest;
	const char *cause = disp_error_message();
	size_t len = strlen(disp_escape(path, strlen(path), shown, sizeof(shown)));
	unsigned int line = 0;

	if (!strncmp(cause, shown, len) && cause[len] == ':') {
		line = strtoul(cause + len + 1, &rest, 10);
		cause = rest + strspn(rest, ": ");
	}
	add_problem(config, path, line, "%s", cause);
}

static void blame(struct config *config, const struct config_section *section, enum config_key key,
		  const char *why)
{
	if (key == CONFIG_KEY_COUNT)
		add_problem(config, section->file, section->line, "%s", why);
	else
		add_problem(config, section->file,
			    section->key_line[key] ? section->key_line[key] : section->line,
			    "%s: %s", config_key_names[key], why);
}

static bool is_node_of(const char *name, const struct config_section *chain)
{
	char node[2 * PANEL_NAME_SIZE];
	size_t len = strlen(chain->name);

	if (chain->ids.count < 2 || config_is_glob(chain->device) ||
	    strncmp(name, chain->name, len) != 0)
		return false;
	for (size_t i = 0; i < chain->ids.count; i++) {
		snprintf(node, sizeof(node), "-%u", chain->ids.id[i]);
		if (!strcmp(name + len, node))
			return true;
	}
	return !strcmp(name + len, "-all");
}

/* 0 unless the path names a device that is there now. */
static dev_t device_number(const char *device)
{
	struct stat st;

	return device[0] == '/' && !stat(device, &st) && S_ISCHR(st.st_mode) ? st.st_rdev : 0;
}

int config_check_clash(const struct config *config, const struct config_section *section,
		       enum config_key *key, char why[CONFIG_WHY_SIZE])
{
	dev_t number = device_number(section->device);

	for (size_t i = 0; i < config->n_sections; i++) {
		const struct config_section *other = &config->sections[i];
		const char *name = NULL;

		if (!strcmp(section->name, other->name) || is_node_of(section->name, other))
			name = section->name;
		else if (is_node_of(other->name, section))
			name = other->name;
		if (name) {
			*key = CONFIG_KEY_COUNT;
			snprintf(why, CONFIG_WHY_SIZE, "the name '%s' is taken by [%s] at %s:%u",
				 name, other->name, other->file, other->line);
			return -EINVAL;
		}
		if (!strcmp(section->device, other->device) ||
		    (number && number == device_number(other->device))) {
			*key = CONFIG_DEVICE;
			snprintf(
				why, CONFIG_WHY_SIZE,
				"[%s] at %s:%u has the same device, and displays on one line share a section",
				other->name, other->file, other->line);
			return -EINVAL;
		}
	}
	return 0;
}

/* The last problem is about the wish @key, which is dropped. */
static void forgive(struct config *config, struct config_section *section, enum config_key key)
{
	config->problems[config->n_problems - 1].minor = true;
	config_drop_wish(section, key);
}

static bool only_minor(const struct config *config, size_t first)
{
	while (first < config->n_problems && config->problems[first].minor)
		first++;
	return first == config->n_problems;
}

static void read_wish(struct config *config, struct config_section *section, enum config_key key,
		      const struct disp_ini_entry *entry)
{
	char why[CONFIG_WHY_SIZE];

	if (entry->mistake)
		snprintf(why, sizeof(why), "%s", entry->mistake);
	else if (entry->comment && config_wish_goes_on(key, entry->value, entry->comment))
		snprintf(
			why, sizeof(why),
			"'%.100s' counts as a comment; put a comma in place of the semicolon, or # for a comment",
			entry->comment + strspn(entry->comment, " \t"));
	else if (!config_set(section, key, entry->value, why))
		return;
	blame(config, section, key, why);
	forgive(config, section, key);
}

static enum config_key find_key(const char *name)
{
	enum config_key key = 0;

	while (key < CONFIG_KEY_COUNT && strcmp(name, config_key_names[key]) != 0)
		key++;
	return key;
}

static bool is_wish(const char *name)
{
	return find_key(name) >= CONFIG_HOURS && find_key(name) < CONFIG_KEY_COUNT;
}

/* Whether the unknown key @entry is rather a second line of the wish before it. */
static bool continues(const struct disp_ini_entry *entry, const struct disp_ini_entry *wish)
{
	const size_t len = strlen(wish->value);

	return !len || strchr(",;\\", wish->value[len - 1]) || strpbrk(entry->key, "0123456789") ||
	       disp_prop_by_name(entry->key) >= 0;
}

/* @last is the known key before it, or NULL. */
static void read_unknown(struct config *config, struct config_section *section,
			 const struct disp_ini_entry *entry, const struct disp_ini_entry *last)
{
	char nearest[256];

	if (last && is_wish(last->key) && continues(entry, last)) {
		add_problem(config, section->file, entry->line, "%s: it must stand on one line",
			    last->key);
		forgive(config, section, find_key(last->key));
		return;
	}
	disp_suggest(entry->key, config_key_names, CONFIG_KEY_COUNT, CONFIG_KEY_COUNT, nearest,
		     sizeof(nearest));
	add_problem(config, section->file, entry->line, "unknown key '%s'; use one of %s",
		    entry->key, nearest);
	/* A slip such as hour, huors or opening_hours is a mistake in a wish too. */
	for (enum config_key key = CONFIG_HOURS; key < CONFIG_KEY_COUNT; key++) {
		const char *name = config_key_names[key];

		if (strstr(entry->key, name) ||
		    (starts_with(nearest, name) && *entry->key == *name))
			forgive(config, section, section->key_line[key] ? CONFIG_KEY_COUNT : key);
	}
}

static void read_entry(struct config *config, struct config_section *section,
		       const struct disp_ini_entry *entry)
{
	const enum config_key key = find_key(entry->key);
	char why[CONFIG_WHY_SIZE];

	section->key_line[key] = entry->line;
	if (key >= CONFIG_HOURS)
		read_wish(config, section, key, entry);
	else if (config_set(section, key, entry->value, why))
		blame(config, section, key, why);
}

static void read_entries(struct config *config, struct config_section *section,
			 const struct disp_ini_section *text)
{
	const struct disp_ini_entry *version, *last = NULL;
	size_t before = config->n_problems;

	/* The keys of a later format are no mistakes worth listing. */
	version = disp_ini_find(text, config_key_names[CONFIG_FORMAT_VERSION]);
	if (version)
		read_entry(config, section, version);
	if (config->n_problems > before)
		return;
	for (size_t i = 0; i < text->n_entries; i++) {
		if (find_key(text->entries[i].key) == CONFIG_KEY_COUNT) {
			read_unknown(config, section, &text->entries[i], last);
		} else {
			last = &text->entries[i];
			read_entry(config, section, last);
		}
	}
}

static void read_section(struct config *config, const char *path,
			 const struct disp_ini_section *text)
{
	size_t first = config->n_problems;
	struct config_section section;
	char why[CONFIG_WHY_SIZE];
	enum config_key key;

	config_section_init(&section);
	section.file = xstrdup(path);
	section.line = text->line;
	if (config_set_name(&section, text->name, why))
		blame(config, &section, CONFIG_KEY_COUNT, why);
	read_entries(config, &section, text);
	if (only_minor(config, first) && (config_section_check(&section, &key, why) ||
					  config_check_clash(config, &section, &key, why)))
		blame(config, &section, key, why);
	while (only_minor(config, first) && config_check_wishes(&section, &key, why)) {
		blame(config, &section, key, why);
		config->problems[config->n_problems - 1].minor = true;
	}

	for (size_t i = first; i < config->n_problems; i++)
		config->problems[i].name = xstrdup(text->name);
	if (only_minor(config, first))
		APPEND(config->sections, config->n_sections, section);
	else
		APPEND(config->disabled, config->n_disabled, section);
}

static void read_sections(struct config *config, struct disp_ini *ini)
{
	for (size_t i = 0; i < ini->n_sections; i++) {
		if (config->n_sections == CONFIG_SECTIONS_MAX) {
			add_problem(config, ini->path, ini->sections[i].line,
				    "there are more than %d sections", CONFIG_SECTIONS_MAX);
			break;
		}
		read_section(config, ini->path, &ini->sections[i]);
	}
	disp_ini_free(ini);
}

static void read_file(struct config *config, const char *path)
{
	struct disp_ini *ini;

	if (disp_ini_read_leniently(path, is_wish, &ini))
		add_reader_problem(config, path);
	else
		read_sections(config, ini);
}

bool config_is_file_name(const char *name)
{
	const char *suffix = strrchr(name, '.');

	return name[0] != '.' && suffix && !strcasecmp(suffix, ".conf");
}

static int is_wanted(const struct dirent *entry)
{
	return config_is_file_name(entry->d_name);
}

/* Not alphasort(): udev and the user must get the same order, whatever their locales. */
static int by_bytes(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static void read_folder(struct config *config, const char *dir)
{
	struct dirent **entries;
	int count = scandir(dir, &entries, is_wanted, by_bytes);

	if (count < 0) {
		if (errno != ENOENT)
			add_problem(config, dir, 0, "%s", strerror(errno));
		return;
	}
	for (int i = 0; i < count; i++) {
		char *path __free(free) = xasprintf("%s/%s", dir, entries[i]->d_name);
		struct stat st;

		/* A FIFO would stall udev. */
		if (!stat(path, &st) && !S_ISREG(st.st_mode))
			add_problem(config, path, 0, "it is not a regular file");
		else
			read_file(config, path);
		free(entries[i]);
	}
	free(entries);
}

void config_load(struct config *config, const char *path)
{
	struct stat st;

	*config = (struct config){};
	if (!path)
		read_folder(config, config_dir());
	else if (!stat(path, &st) && S_ISDIR(st.st_mode))
		read_folder(config, path);
	else
		read_file(config, path);
}

void config_load_text(struct config *config, const char *path, const void *text, size_t len)
{
	struct disp_ini *ini;

	*config = (struct config){};
	if (disp_ini_parse_leniently(path, text, len, is_wish, &ini))
		add_reader_problem(config, path);
	else
		read_sections(config, ini);
}

void config_free(struct config *config)
{
	for (size_t i = 0; i < config->n_sections; i++)
		config_section_free(&config->sections[i]);
	for (size_t i = 0; i < config->n_disabled; i++)
		config_section_free(&config->disabled[i]);
	for (size_t i = 0; i < config->n_problems; i++) {
		free(config->problems[i].file);
		free(config->problems[i].name);
		free(config->problems[i].cause);
	}
	free(config->sections);
	free(config->disabled);
	free(config->problems);
	*config = (struct config){};
}

const struct config_section *config_find(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->n_sections; i++)
		if (!strcmp(config->sections[i].name, name))
			return &config->sections[i];
	return NULL;
}

const struct config_section *config_find_line(const struct config *config, const char *name)
{
	char *stem __free(free) = NULL;
	const struct config_section *section = config_find(config, name);
	const char *suffix = strrchr(name, '-');

	if (section || !suffix || strlen(suffix) != CONFIG_GLOB_SUFFIX_LEN ||
	    suffix[1 + strspn(suffix + 1, "0123456789abcdef")])
		return section;
	stem = xasprintf("%.*s", (int)(suffix - name), name);
	section = config_find(config, stem);
	return section && config_is_glob(section->device) ? section : NULL;
}

const struct config_section *config_find_display(const struct config *config, const char *name)
{
	char *line __free(free) = NULL;
	const struct config_section *section = config_find_line(config, name);
	const char *id = strrchr(name, '-');

	if (section || !id || !id[1] || id[1 + strspn(id + 1, "0123456789")])
		return section;
	line = xasprintf("%.*s", (int)(id - name), name);
	return config_find_line(config, line);
}

size_t config_report(const struct config *config, const char *name)
{
	size_t count = 0;

	for (size_t i = 0; i < config->n_problems; i++) {
		const struct config_problem *problem = &config->problems[i];

		if (name && (!problem->name || strcmp(problem->name, name) != 0))
			continue;
		if (problem->line)
			note("%s:%u: %s", problem->file, problem->line, problem->cause);
		else
			note("%s: %s", problem->file, problem->cause);
		count++;
	}
	return count;
}
