/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Private to the library: the parts of the model file's reader. */
#ifndef DISP_READER_H
#define DISP_READER_H

#include "disp_ini.h"
#include "value.h"

#define DISP_SETTINGS_MAX 1024

struct disp_block {
	struct disp_block *next;
	max_align_t data[];
};

#define DISP_BAUD_MIN 50
#define DISP_BAUD_MAX 4000000

struct disp_reader {
	const struct disp_ini *ini;
	struct disp_model *model;
	/* [lists] and [defaults]; empty if the file lacks them. */
	const struct disp_ini_section *lists, *defaults;
	/* What the model may still allocate: lists and indexes multiply a file's text. */
	size_t budget;
};

/*
 * Functions here that take an entry or a section fail with file and line. The
 * others fail with the bare cause, which this places at @entry.
 */
#define disp_reader_at(r, entry, err)                                                      \
	((err) == -ENOMEM ? -ENOMEM :                                                      \
			    disp_ini_fail((r)->ini, (entry)->line, "%s: %s", (entry)->key, \
					  disp_error_message()))

/* Zeroed memory that lives as long as the model, or NULL and a message. */
void *disp_reader_alloc(struct disp_reader *r, size_t n, size_t size);
int disp_reader_copy(struct disp_reader *r, const char *text, const char **copy);

/* These leave the result alone if the section lacks the key. */
int disp_reader_text(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     const char **text);
int disp_reader_number(struct disp_reader *r, const struct disp_ini_section *section,
		       const char *key, long min, long max, unsigned int *number);
/* The index of the key's value in @words, which ends in NULL. It may start with no, yes. */
int disp_reader_word(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     const char *const *words, unsigned int *index);
int disp_reader_bool(struct disp_reader *r, const struct disp_ini_section *section, const char *key,
		     bool *value);
int disp_reader_require(struct disp_reader *r, const struct disp_ini_section *section,
			const char *key, const struct disp_ini_entry **entry);

/* Fails in a file of format 1, which an older libdisp must be able to read. */
int disp_needs_format_2(const struct disp_model *model, const char *what);
/* The same for the keys of @section that are among the @n @keys. */
int disp_reader_newer_keys(struct disp_reader *r, const struct disp_ini_section *section,
			   const char *const *keys, size_t n);

/* Appends wire bytes as a model file spells them. */
int disp_read_wire(const struct disp_model *model, const char *text, struct disp_payload *payload);
int disp_read_short_wire(const struct disp_model *model, const char *text,
			 struct panel_bytes *bytes);

#define DISP_NUMBER_MAX 999999999L

int disp_read_field(struct disp_reader *r, const char *text, struct disp_field *field);
int disp_check_field(const struct disp_model *model, struct disp_field *field);

/* What a setting's patterns may refer to. */
struct disp_scope {
	const struct disp_setting *setting;
	/* The bytes of {index}; empty if it has none. */
	struct disp_payload index;
};

int disp_read_pattern(struct disp_reader *r, const struct disp_scope *scope,
		      enum disp_pattern_kind kind, const char *text, struct disp_pattern *pattern);
/* Checks the lengths and the forms of a pattern's payloads, and measures them. */
int disp_check_pattern(const struct disp_setting *setting, struct disp_pattern *pattern);
int disp_check_command(const struct disp_setting *setting, const struct disp_pattern *pattern);
/* The command's name in the text of a pattern. */
int disp_read_command(struct disp_reader *r, const struct disp_scope *scope, const char *text,
		      const char **command);

int disp_read_traits(struct disp_reader *r, const struct disp_ini_section *section,
		     struct disp_setting *setting);
int disp_read_setting(struct disp_reader *r, const struct disp_ini_section *section,
		      const char *name, bool is_action);
/* Once all settings are read. */
int disp_read_needs(struct disp_reader *r, const struct disp_ini_section *section);
int disp_read_identify(struct disp_reader *r, const struct disp_ini_section *section);
int disp_read_other_bauds(struct disp_reader *r, const struct disp_ini_section *section);

/* Fails if the kernel cannot be told this core property. */
bool disp_prop_follows(const struct disp_setting *setting);
int disp_describe_prop(const struct disp_setting *setting, struct panel_prop_spec *desc);

/* Adds the file that @entry names, which holds what several models share. */
int disp_model_include(struct disp_ini *ini, const struct disp_ini_entry *entry);
int disp_model_read(const char *path, struct disp_model **model);

#endif /* DISP_READER_H */
