/* SPDX-License-Identifier: GPL-2.0 */
/* The files in /etc/panel.d, as understood. */
#ifndef PANELCTL_CONFIG_H
#define PANELCTL_CONFIG_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <linux/panel.h>

#include "net/wake.h"
#include "wishes.h"

#define CONFIG_VERSION 1
#define CONFIG_DEFAULT_MAX_AGE_MS 1000
#define CONFIG_IDLE_OFF_MAX_S 86400
#define CONFIG_WHY_SIZE 512
#define CONFIG_SECTIONS_MAX 1024
#define CONFIG_LINK_HOPS_MAX 8
/* A glob's displays are NAME-xxxxxx, which must still be a line's name. */
#define CONFIG_GLOB_SUFFIX_LEN 7
#define CONFIG_GLOB_NAME_MAX (PANEL_LINE_NAME_MAX - CONFIG_GLOB_SUFFIX_LEN)

struct json_object;

/* In the order in which they are printed. */
enum config_key {
	CONFIG_FORMAT_VERSION,
	CONFIG_DEVICE,
	CONFIG_MODEL,
	CONFIG_IDS,
	CONFIG_BAUD,
	CONFIG_PACING,
	CONFIG_POLL_MS,
	CONFIG_MAX_AGE_MS,
	CONFIG_VERIFY,
	CONFIG_CREDENTIALS,
	CONFIG_MAC,
	CONFIG_KEYS,
	CONFIG_KEYMAP,
	CONFIG_KEYS_REMOTE,
	CONFIG_KEYS_GRAB,
	CONFIG_IDLE_OFF,
	/* The wishes. A mistake in one of them leaves its section in force. */
	CONFIG_HOURS,
	CONFIG_CLOSED,
	CONFIG_KEEP,
	CONFIG_KEY_COUNT,
};

struct config_ids {
	size_t count;
	/* Ascending, each once. */
	uint8_t id[PANEL_DISPLAYS_MAX];
};

struct config_list {
	size_t count;
	char **item;
};

/* One serial line or network display. It owns its strings. */
struct config_section {
	char name[PANEL_NAME_SIZE];
	/* Where it stands; NULL and 0 for one made from a command line. */
	char *file;
	unsigned int line;
	/* Bit (1 << enum config_key) for each key that was given, and where. */
	uint32_t given;
	unsigned int key_line[CONFIG_KEY_COUNT];

	/* A path, a glob, or a network address in its canonical form. */
	char *device;
	/* It was given as a bare HOST, so its tcp:// is only a guess. */
	bool any_scheme;
	/* NULL: detect it. */
	char *model;
	struct config_ids ids;
	/* 0: the model's. */
	uint32_t baud;
	bool pace_display;
	uint32_t poll_ms;
	uint32_t max_age_ms;
	bool verify;
	char *credentials;
	struct mac mac;

	struct config_list keys;
	/* Each item is one KEY:ACTION. */
	struct config_list keymap;
	bool keys_remote;
	bool keys_grab;
	uint32_t idle_off;

	struct calendar calendar;
	struct keep keep;
};

struct config_problem {
	char *file;
	/* 0 if it concerns the whole file. */
	unsigned int line;
	/* The section that it is in, or NULL. */
	char *name;
	/* It is in a wish, so the section is not disabled for it. */
	bool minor;
	/* Holds the user's text: escape it for a terminal. */
	char *cause;
};

struct config {
	/* Those that are in force. */
	struct config_section *sections;
	size_t n_sections;
	/* Those with a mistake, as far as understood: the name may be empty, the device NULL. */
	struct config_section *disabled;
	size_t n_disabled;
	struct config_problem *problems;
	size_t n_problems;
};

/* /etc/panel.d, or $PANEL_CONFIG_DIR. */
const char *config_dir(void);

/*
 * Reads the file or folder @path, or config_dir() if it is NULL, into @config.
 * A mistake in a file is a problem in @config.
 */
void config_load(struct config *config, const char *path);
/* The same for the contents of a file; @path is for messages. */
void config_load_text(struct config *config, const char *path, const void *text, size_t len);
void config_free(struct config *config);
const struct config_section *config_find(const struct config *config, const char *name);
/* The section of the line @name, which for a glob has a suffix; or NULL. */
const struct config_section *config_find_line(const struct config *config, const char *name);
/* The same for a display, which on a chain has its ID as a further suffix. */
const struct config_section *config_find_display(const struct config *config, const char *name);
/* One line on stderr for each problem, or for those in the section @name. Gives their number. */
size_t config_report(const struct config *config, const char *name);

/* Whether a file of this name in the folder is read. */
bool config_is_file_name(const char *name);
/* -EINVAL if @section shares a name or its device with one of @config; *@key is then to blame. */
int config_check_clash(const struct config *config, const struct config_section *section,
		       enum config_key *key, char why[CONFIG_WHY_SIZE]);

/* By enum config_key. */
extern const char *const config_key_names[CONFIG_KEY_COUNT];

void config_section_init(struct config_section *section);
void config_section_free(struct config_section *section);
/* These give -EINVAL and the cause in @why. */
int config_set_name(struct config_section *section, const char *name, char why[CONFIG_WHY_SIZE]);
int config_set(struct config_section *section, enum config_key key, const char *value,
	       char why[CONFIG_WHY_SIZE]);
/*
 * Whether the keys fit each other and the model, whose port an address without one
 * then gets. On -EINVAL, *@key is the one to blame.
 */
int config_section_check(struct config_section *section, enum config_key *key,
			 char why[CONFIG_WHY_SIZE]);
/* The same for the wishes. It drops the one at fault, so call it until it gives 0. */
int config_check_wishes(struct config_section *section, enum config_key *key,
			char why[CONFIG_WHY_SIZE]);
void config_drop_wish(struct config_section *section, enum config_key key);
/* Whether the @comment after a semicolon reads as more of the wish, as in OpenStreetMap. */
bool config_wish_goes_on(enum config_key key, const char *value, const char *comment);

/* Whether it has hours, closed or keep, be it with a mistake. */
static inline bool config_has_wishes(const struct config_section *section)
{
	return section->given >> CONFIG_HOURS;
}

/* Whether @device is that of @section, or one that it may turn out to be. */
bool config_covers(const struct config_section *section, const char *device);
/* The canonical form: keys in one order, without those at their default. */
void config_section_print(const struct config_section *section, FILE *out);
/* The same without the wishes, which are none of a holder's business. */
void config_section_print_line(const struct config_section *section, FILE *out);
/* A wish in its canonical form, to be freed; or NULL if there is none. */
char *config_wish_text(const struct config_section *section, enum config_key key);
/* Whether two sections have the same wishes. */
bool config_same_wishes(const struct config_section *one, const struct config_section *other);

struct json_object *config_section_json(const struct config_section *section);

struct udev_device;

bool config_is_glob(const char *device);
/* Whether @device is left to udev: it is no network address, and cannot turn out to be a pty. */
bool config_is_hotplugged(const char *device);
/* Replaces the link @path with its target. False if it is no link. */
bool config_follow_link(char path[PATH_MAX]);
/* Takes doubled slashes, "." and ".." out of the absolute @path. */
void config_tidy_path(char *path);
/*
 * Whether the path or glob @pattern names @device, by its node, one of its udev
 * links, or a link to one of those. It works inside a udev rule too, before the
 * links exist, and opens nothing.
 */
bool config_path_matches(const char *pattern, struct udev_device *device);
/* The section that names the terminal @device, or NULL. A path wins over a glob. */
const struct config_section *config_match(const struct config *config, struct udev_device *device);
/* The same among the disabled sections. */
const struct config_section *config_match_disabled(const struct config *config,
						   struct udev_device *device);

#endif
