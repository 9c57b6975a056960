/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libdisp: control of commercial displays through the n_panel driver.
 *
 * Errors: a function that can fail returns a negative errno, and leaves a
 * message with cause and remedy for disp_error_message(). Outputs are written
 * on success only.
 *
 * Threads: there is no shared state. Use a finder or a panel from one thread at
 * a time; open a display once for each thread that needs it. A model never
 * changes once loaded, so it and its settings may be read from any thread.
 *
 * Memory: a returned const pointer belongs to the object it came from and lives
 * as long, unless said otherwise. The functions that free accept NULL.
 *
 * Enums and flags may gain members: pass over those that you do not know.
 */
#ifndef LIBDISP_H
#define LIBDISP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct disp_finder;
struct disp_panel;
struct disp_event;
struct disp_model;
struct disp_setting;
struct disp_config;

/* A buffer of this size holds any value as text, and any payload. */
#define DISP_VALUE_SIZE 512

const char *disp_version(void);

/* One line on this thread's last failure, safe to print. Valid until the next call. */
const char *disp_error_message(void);

/* Finding displays */

/* After the displays that are present, go on to report hotplug. */
#define DISP_FINDER_FOLLOW (1U << 0)

enum disp_finder_change {
	DISP_FINDER_NONE = 0,
	DISP_FINDER_ADDED = 1,
	DISP_FINDER_REMOVED = 2,
};

int disp_finder_new(unsigned int flags, struct disp_finder **finder);
void disp_finder_free(struct disp_finder *finder);

/*
 * Returns the next enum disp_finder_change, without waiting. The displays that
 * are present come first, as added, in the order of their names (wall-2 before
 * wall-10). @name and @path may be NULL; the strings last until the next call.
 */
int disp_finder_next(struct disp_finder *finder, const char **name, const char **path);

/* With DISP_FINDER_FOLLOW: poll this for POLLIN after DISP_FINDER_NONE. */
int disp_finder_get_fd(const struct disp_finder *finder);

/* A display */

/* Without this a display can only be read. */
#define DISP_OPEN_WRITE (1U << 0)

/* Addresses that are not a display's ID. */
#define DISP_ID_NONE (-1)
#define DISP_ID_ALL (-2)

enum disp_link {
	DISP_LINK_UNKNOWN = 0,
	DISP_LINK_OK = 1,
	DISP_LINK_SILENT = 2,
	DISP_LINK_GARBLED = 3,
};

/* "unknown", "ok", "silent" or "garbled". */
const char *disp_link_get_name(enum disp_link link);

/* @name: "lobby", "panel0", or the path of a node or of its sysfs folder. */
int disp_panel_open(const char *name, unsigned int flags, struct disp_panel **panel);
void disp_panel_close(struct disp_panel *panel);

const char *disp_panel_get_name(const struct disp_panel *panel);
const char *disp_panel_get_path(const struct disp_panel *panel);
const char *disp_panel_get_model_name(const struct disp_panel *panel);
/* The name of its line, which the displays of a chain share. */
const char *disp_panel_get_line(const struct disp_panel *panel);
/* Its address on the line, DISP_ID_NONE or DISP_ID_ALL. */
int disp_panel_get_id(const struct disp_panel *panel);
/* Returns an enum disp_link. Never touches the wire. */
int disp_panel_get_link(struct disp_panel *panel);
/* How often the driver reads the display by itself, in milliseconds; 0 for never. */
int disp_panel_get_poll_ms(struct disp_panel *panel);
/* Reads the model file on first use. */
int disp_panel_get_model(struct disp_panel *panel, const struct disp_model **model);
/*
 * Makes @panel use the model of @other, so that many displays need only one copy.
 * They may then be used from different threads, and closed in any order. -EINVAL
 * if their models differ, -EBUSY if @panel has read its own already.
 */
int disp_panel_share_model(struct disp_panel *panel, struct disp_panel *other);

/* Settings and actions by name, with values as people write them */

/* Ask the display, whatever the driver remembers. */
#define DISP_GET_FRESH (1U << 0)
/* What the driver remembers, however old, or -ENODATA. Never touches the wire. */
#define DISP_GET_CACHED (1U << 1)

/*
 * Several fields are joined by commas. A word that the model lacks is "unknown",
 * and a number that it does not allow gives -ENODATA. Only core properties are
 * remembered.
 */
int disp_panel_get(struct disp_panel *panel, const char *name, unsigned int flags, char *value,
		   size_t size);
/*
 * On success the value is in force. A bad value sends nothing. "35%" is a share
 * of a number's range, and "toggle" turns a switch over, just once.
 */
int disp_panel_set(struct disp_panel *panel, const char *name, const char *value);
/* @value is NULL for an action that takes none. An action is never sent twice. */
int disp_panel_do(struct disp_panel *panel, const char *name, const char *value);
/* Checks all that those two would before sending. Never touches the wire. */
int disp_panel_check(struct disp_panel *panel, const char *name, const char *value);

/*
 * Sends what stands between a frame's address and its checksum. Returns the
 * length of the reply's payload, which is 0 for a broadcast.
 */
int disp_panel_transact(struct disp_panel *panel, const void *payload, size_t len, void *reply,
			size_t size);

/* Core properties as numbers. These need no model file. */

/*
 * The numbers of input, aspect and signal differ between models: see
 * disp_panel_find_value(). Mute and video mute are 0 or 1, temperature is in
 * degrees Celsius.
 */
enum disp_prop {
	DISP_PROP_POWER = 0,
	DISP_PROP_INPUT = 1,
	DISP_PROP_VOLUME = 2,
	DISP_PROP_MUTE = 3,
	DISP_PROP_VIDEO_MUTE = 4,
	DISP_PROP_BACKLIGHT = 5,
	DISP_PROP_ASPECT = 6,
	DISP_PROP_SIGNAL = 7,
	DISP_PROP_TEMPERATURE = 8,
};

enum disp_power {
	DISP_POWER_OFF = 0,
	DISP_POWER_ON = 1,
	DISP_POWER_SLEEP = 2,
};

/*
 * Of power when the display is silent, of an input that cannot be asked, and of
 * any named value that the model does not list.
 */
#define DISP_VALUE_UNKNOWN INT32_MIN

/* Add the value to a number, stopping at the ends of its range; 1 toggles a switch. */
#define DISP_SET_STEP (1U << 0)
/* Return once queued, with a ticket above 0 that a DISP_EVENT_RESULT repeats. */
#define DISP_SET_NOWAIT (1U << 1)

/* The setting's name, as in "video_mute"; NULL past the last property. */
const char *disp_prop_get_name(enum disp_prop prop);

/* DISP_SETTING_READ and DISP_SETTING_WRITE, as far as they apply; 0 if the display lacks it. */
unsigned int disp_panel_get_access(struct disp_panel *panel, enum disp_prop prop);
/* -EOPNOTSUPP if the display lacks the property. */
int disp_panel_get_range(struct disp_panel *panel, enum disp_prop prop, int32_t *min, int32_t *max);
/* The number for a word such as "hdmi1", and the reverse. */
int disp_panel_find_value(struct disp_panel *panel, enum disp_prop prop, const char *word,
			  int32_t *value);
int disp_panel_format_value(struct disp_panel *panel, enum disp_prop prop, int32_t value,
			    char *word, size_t size);

/* @flags: a DISP_GET_*, or 0 for a value at most max_age_ms old. @age_ms may be NULL. */
int disp_panel_get_prop(struct disp_panel *panel, enum disp_prop prop, unsigned int flags,
			int32_t *value, uint32_t *age_ms);
/* @flags: DISP_SET_*. */
int disp_panel_set_prop(struct disp_panel *panel, enum disp_prop prop, unsigned int flags,
			int32_t value);

/* Events */

enum disp_event_type {
	/* A property has changed, or has become known. */
	DISP_EVENT_PROP = 0,
	/* The value is the new enum disp_link. */
	DISP_EVENT_LINK = 1,
	/* A DISP_SET_NOWAIT has ended. */
	DISP_EVENT_RESULT = 2,
	/* The display sent a message unasked. The data is its payload. */
	DISP_EVENT_NOTICE = 3,
	/* The data crossed the line. The value is an enum disp_traffic. */
	DISP_EVENT_TRAFFIC = 4,
	/*
	 * Someone on this computer has written a setting, be it a change or not, or sent
	 * a command. The error is -ETIMEDOUT if nothing says that it has taken effect.
	 */
	DISP_EVENT_WRITE = 5,
};

/* Where the change in a DISP_EVENT_PROP comes from. */
enum disp_origin {
	/* The event is of another type, or DISP_EVENT_WRITE is not subscribed to. */
	DISP_ORIGIN_UNKNOWN = 0,
	/* A reading has shown it: a remote control or a power cut, say. */
	DISP_ORIGIN_FOUND = 1,
	/* It was written from this computer. */
	DISP_ORIGIN_WRITTEN = 2,
};

enum disp_traffic {
	DISP_TRAFFIC_SENT = 0,
	DISP_TRAFFIC_RECEIVED = 1,
	DISP_TRAFFIC_JUNK = 2,
};

/* POLLIN: an event waits. POLLHUP: the display is gone. */
int disp_panel_get_fd(const struct disp_panel *panel);
/* @types: bit (1 << enum disp_event_type) for each. At first: all but traffic and writes. */
int disp_panel_subscribe(struct disp_panel *panel, unsigned int types);

/*
 * Returns 1 with an event, which lasts until the next call, or 0 after
 * @timeout_ms (0: do not wait; -1: no limit). -ENODEV once the display is gone,
 * -EINTR after a signal.
 */
int disp_panel_read_event(struct disp_panel *panel, int timeout_ms,
			  const struct disp_event **event);

enum disp_event_type disp_event_get_type(const struct disp_event *event);
/* On CLOCK_BOOTTIME. */
uint64_t disp_event_get_time_ns(const struct disp_event *event);
/* How many events were dropped just before this one, because nobody read them. */
unsigned int disp_event_get_lost(const struct disp_event *event);
/* The address of the display that it concerns. */
int disp_event_get_id(const struct disp_event *event);
enum disp_prop disp_event_get_prop(const struct disp_event *event);
int32_t disp_event_get_value(const struct disp_event *event);
enum disp_origin disp_event_get_origin(const struct disp_event *event);
/* The setting's or the notice's name, "link", or "sent", "received" or "junk". */
const char *disp_event_get_name(const struct disp_event *event);
/* The value, the notice, the failure or the traffic in words, safe to print. */
const char *disp_event_get_text(const struct disp_event *event);
/* Of a result or a write: 0 or a negative errno. Of a result: the ticket of its request. */
int disp_event_get_error(const struct disp_event *event);
int disp_event_get_ticket(const struct disp_event *event);
const uint8_t *disp_event_get_data(const struct disp_event *event, size_t *len);

/* Models */

/* The installed models' names, sorted, ending in NULL. Returns their number. */
int disp_model_list(char ***names);
void disp_model_list_free(char **names);

/* @name: a model's name, or the path of a model file if it has a slash. */
int disp_model_load(const char *name, struct disp_model **model);
void disp_model_free(struct disp_model *model);

const char *disp_model_get_name(const struct disp_model *model);
const char *disp_model_get_title(const struct disp_model *model);
const char *disp_model_get_protocol(const struct disp_model *model);

/* Settings and actions in the file's order; NULL past the last. */
const struct disp_setting *disp_model_get_setting(const struct disp_model *model, size_t index);
/* -EOPNOTSUPP if there is none; the message then gives the nearest names. */
int disp_model_find_setting(const struct disp_model *model, const char *name,
			    const struct disp_setting **setting);

#define DISP_SETTING_READ (1U << 0)
#define DISP_SETTING_WRITE (1U << 1)
/* It is for disp_panel_do(). */
#define DISP_SETTING_ACTION (1U << 2)
/* It is a core property. */
#define DISP_SETTING_CORE (1U << 3)
/* A chain's broadcast node takes it. */
#define DISP_SETTING_BROADCAST (1U << 4)
/* The vendor's manual does not give all of it. */
#define DISP_SETTING_INFERRED (1U << 5)

const char *disp_setting_get_name(const struct disp_setting *setting);
const char *disp_setting_get_help(const struct disp_setting *setting);
unsigned int disp_setting_get_flags(const struct disp_setting *setting);
/* The values in brief, as in "0..100|default"; empty if it takes none. */
const char *disp_setting_get_syntax(const struct disp_setting *setting);
/* The wire commands without parameters ("VPC:BLT", "VOL", "0x44"), or NULL. */
const char *disp_setting_get_command(const struct disp_setting *setting);
const char *disp_setting_get_query(const struct disp_setting *setting);

/*
 * Checks a value without a display: -EINVAL or -ERANGE if it is bad. Unless
 * @canonical is NULL it gets the value as disp_panel_get() would spell it.
 */
int disp_setting_check(const struct disp_setting *setting, const char *value, char *canonical,
		       size_t size);

/* A program's own configuration */

/*
 * Reads a file in the syntax of panel.d(5) that has just the one @section, with
 * any of @keys, which end in NULL. Give both in lower case, with '_' between
 * words. Anything else in the file is -EINVAL, with the message "FILE:LINE: cause".
 */
int disp_config_read(const char *path, const char *section, const char *const *keys,
		     struct disp_config **config);
void disp_config_free(struct disp_config *config);

/* The value without quotes and comment, which may be empty; NULL if the key is absent. */
const char *disp_config_get(const struct disp_config *config, const char *key);
/* For messages: the key's line, or the section's if it is absent. */
unsigned int disp_config_get_line(const struct disp_config *config, const char *key);

#ifdef __cplusplus
}
#endif

#endif /* LIBDISP_H */
