// SPDX-License-Identifier: GPL-2.0
/*
 * Overrides on disk. Only the service writes NAME.overrides, and only panelctl
 * writes NAME.resumed, so neither needs a lock or the other to be running.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include <disp_ini.h>

#include "cli/output.h"
#include "cli/small.h"
#include "goals.h"

#define OVERRIDES_SUFFIX ".overrides"
#define GOAL_TEXT_SIZE ((size_t)3 * DISP_VALUE_SIZE)

const char *goals_folder(void)
{
	const char *folder = secure_getenv("PANEL_STATE_DIR");

	return folder && *folder ? folder : "/var/lib/panel-hours";
}

/* To be freed. NULL for @must_exist if it is no plain file: the whole group may write there. */
static char *path_of(const char *panel, const char *suffix, bool must_exist)
{
	char *path = xasprintf("%s/%s%s", goals_folder(), panel, suffix);
	struct stat st;

	if (!must_exist || (!lstat(path, &st) && S_ISREG(st.st_mode)))
		return path;
	free(path);
	return NULL;
}

static int put_file(const char *panel, const char *suffix, const char *text)
{
	char *path __free(free) = path_of(panel, suffix, false);
	char *draft __free(free) = xasprintf("%s.XXXXXX", path);
	const int fd = mkostemp(draft, O_CLOEXEC);
	int err = 0;

	if (fd < 0)
		return -errno;
	if (dprintf(fd, "%s\n", text) < 0 || fchmod(fd, 0644) || rename(draft, path)) {
		err = -errno;
		unlink(draft);
	}
	close(fd);
	return err;
}

/* The wall clock may jump, so a moment is this boot's ID and the time since. */
static void stamp(int64_t boottime_ms, char text[GOALS_TOKEN_SIZE])
{
	char boot[40];

	read_first_line("/proc/sys/kernel/random/boot_id", boot, sizeof(boot));
	snprintf(text, GOALS_TOKEN_SIZE, "%s/%" PRId64, boot, boottime_ms);
}

/* 0 for a moment of another boot. */
static int64_t time_of(const char *text)
{
	char own[GOALS_TOKEN_SIZE];
	size_t len;

	stamp(0, own);
	len = strlen(own) - 1;
	return strncmp(text, own, len) ? 0 : strtoll(text + len, NULL, 10);
}

int goals_resume(const char *panel)
{
	char token[GOALS_TOKEN_SIZE];

	stamp(clock_ms(CLOCK_BOOTTIME), token);
	return put_file(panel, GOALS_RESUMED_SUFFIX, token);
}

bool goals_take_resume(struct goals *goals)
{
	char *path __free(free) = path_of(goals->panel, GOALS_RESUMED_SUFFIX, true);
	char token[GOALS_TOKEN_SIZE];

	if (!path || !read_first_line(path, token, sizeof(token)))
		return false;
	goals->resumed_ms = time_of(token);
	if (!strcmp(token, goals->resumed))
		return false;
	memcpy(goals->resumed, token, sizeof(token));
	for (size_t i = 0; i < goals->count; i++)
		goals_override(goals, &goals->goal[i], NULL, goals->now);
	return true;
}

static void add_entry(struct disp_buf *buf, const char *key, const char *value)
{
	char quoted[2 * DISP_VALUE_SIZE + 3];

	disp_buf_add(buf, "\n%s = %s", key, disp_ini_quote(value, quoted, sizeof(quoted)));
}

int goals_save(struct goals *goals)
{
	char *text __free(free) = xcalloc(goals->count, GOAL_TEXT_SIZE);
	struct disp_buf buf = disp_buf_on(text, goals->count * GOAL_TEXT_SIZE);
	char noted[GOALS_TOKEN_SIZE];

	stamp(goals->noted_ms, noted);
	disp_buf_add(&buf, "[%" PRIx64 "]", goals->digest);
	add_entry(&buf, "noted", noted);
	add_entry(&buf, "resumed", goals->resumed);
	for (size_t i = 0; i < goals->count; i++) {
		const struct goal *goal = &goals->goal[i];

		if (!goal->override)
			continue;
		disp_buf_add(&buf, "\n[%zu] # %s\nwritten = %" PRId64, i, goal->kept.name,
			     goal->written);
		add_entry(&buf, "open", goal->written_open ? "yes" : "no");
		add_entry(&buf, "value", goal->override);
	}
	return put_file(goals->panel, OVERRIDES_SUFFIX, text);
}

static const char *value_of(const struct disp_ini_section *section, const char *key)
{
	const struct disp_ini_entry *entry = disp_ini_find(section, key);

	return entry ? entry->value : "";
}

static void take_override(struct goals *goals, const struct disp_ini_section *section)
{
	const char *value = value_of(section, "value");
	const int64_t written = strtoll(value_of(section, "written"), NULL, 10);
	long index;

	if (*value && strlen(value) < DISP_VALUE_SIZE &&
	    !disp_parse_int(section->name, 0, (long)goals->count - 1, &index) && written >= 0 &&
	    written <= UINT32_MAX && goals->open == !strcmp(value_of(section, "open"), "yes"))
		goals_override(goals, &goals->goal[index], value, written);
}

bool goals_load(struct goals *goals)
{
	char *path __free(free) = path_of(goals->panel, OVERRIDES_SUFFIX, true);
	struct disp_ini *ini __free(disp_ini_free) = NULL;
	const bool known = path && !disp_ini_read(path, &ini) && ini->n_sections &&
			   strtoull(ini->sections->name, NULL, 16) == goals->digest;

	/* What was written before there were these wishes overrides nothing. */
	goals->noted_ms = known ? time_of(value_of(ini->sections, "noted")) :
				  clock_ms(CLOCK_BOOTTIME);
	if (known)
		snprintf(goals->resumed, sizeof(goals->resumed), "%s",
			 value_of(ini->sections, "resumed"));
	for (size_t i = 1; known && i < ini->n_sections; i++)
		take_override(goals, &ini->sections[i]);
	goals_take_resume(goals);
	return known;
}

void goals_prune(const struct config *config)
{
	DIR *folder = opendir(goals_folder());
	const struct dirent *entry;

	if (!folder)
		return;
	while ((entry = readdir(folder))) {
		char *name __free(free) = xstrdup(entry->d_name);
		const char *suffix = strchrnul(entry->d_name, '.');
		const struct config_section *section;

		name[suffix - entry->d_name] = '\0';
		section = config_find_display(config, name);
		if ((starts_with(suffix, OVERRIDES_SUFFIX) ||
		     starts_with(suffix, GOALS_RESUMED_SUFFIX)) &&
		    (!section || !config_has_wishes(section)))
			unlinkat(dirfd(folder), entry->d_name, 0);
	}
	closedir(folder);
}
