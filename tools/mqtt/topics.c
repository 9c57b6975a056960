// SPDX-License-Identifier: GPL-2.0
/* The topics that are listened to, and what their messages mean. */
#include <errno.h>

#include "config.h"
#include "display.h"
#include "topics.h"

#define BIRTH_TOPIC "homeassistant/status"
#define LEVELS_MAX 5
#define BLANKS " \t\r\n"

static void announce_all(void)
{
	struct display *display;

	for_each_display(display)
		if (!display_is_broadcast(display))
			state_announce(display);
}

static void connected(void)
{
	char *writes TEMPORARY = state_topic("+", "+/set");
	char *available TEMPORARY = state_topic("+", "available");

	broker_subscribe(writes, true);
	for (size_t i = 0; i < config.n_groups; i++) {
		char *group TEMPORARY = text_of("panel-group/%s/+/set", config.groups[i]);

		broker_subscribe(group, true);
	}
	broker_subscribe(BIRTH_TOPIC, false);
	broker_subscribe(available, false);
	announce_all();
}

/* Returns the payload less white space; or NULL, with the cause in @err and @why. */
static const char *take_value(struct message *message, int *err, const char **why)
{
	char *value = message->payload + strspn(message->payload, BLANKS);
	size_t len = message->len - (value - message->payload);

	while (len && value[len - 1] && strchr(BLANKS, value[len - 1]))
		len--;
	value[len] = '\0';
	if (message->len >= DISP_VALUE_SIZE) {
		*err = -EMSGSIZE;
		*why = "the payload is too long for any value";
	} else if (!is_text(value, len)) {
		*err = -EINVAL;
		*why = "the payload is not UTF-8 text, or holds control characters";
	}
	return *err || !message->len ? NULL : value;
}

struct command {
	const char *setting, *value;
	/* What is wrong with it, whichever display it is for. */
	int err;
	const char *why;
};

static void give(const char *name, struct display *display, const struct command *command)
{
	char *message TEMPORARY = NULL;

	if (display && !command->err) {
		write_submit(display, command->setting, command->value);
		return;
	}
	message = text_of("%s: %s", name, command->why ?: "no display of this name is attached");
	write_fail(name, command->setting, command->value, command->err ?: -ENOENT, message);
}

/* For the display @name, or else for all. */
static void take_command(const char *name, const char *setting, struct message *message)
{
	struct command command = { .setting = setting };
	struct display *display;

	/* It would be carried out again at each connection, long after it was meant. */
	if (message->retained) {
		if (message->len)
			say("%s: a retained message for %.64s is ignored", name ?: "group",
			    setting);
		return;
	}
	command.value = take_value(message, &command.err, &command.why);
	if (name) {
		give(name, display_find(name), &command);
		return;
	}
	for_each_display(display)
		if (!display_is_broadcast(display))
			give(display->name, display, &command);
}

static void take_available(const char *name, const struct message *message)
{
	struct display *display = display_find(name);

	/* Somebody has erased it, and so asks for the display to be forgotten. */
	if (!message->len && !display)
		discovery_erase(name);
	else if (!message->len && !display_is_broadcast(display))
		state_announce(display);
	/* It went while this program or the connection was down. */
	else if (!display && message->retained && !strcmp(message->payload, "online"))
		state_withdraw(name);
}

static void received(struct message *message)
{
	char *copy TEMPORARY = checked(strdup(message->topic)), *rest = copy;
	const char *level[LEVELS_MAX] = {};
	size_t n = 0;

	while (rest && n < LEVELS_MAX)
		level[n++] = strsep(&rest, "/");
	if (rest)
		return;
	if (!strcmp(message->topic, BIRTH_TOPIC)) {
		/* A retained one came with the subscription, and all has just been announced. */
		if (!message->retained && !strcmp(message->payload, "online"))
			announce_all();
	} else if (n == 5 && !strcmp(level[4], "set")) {
		take_command(level[2], level[3], message);
	} else if (n == 4 && !strcmp(level[0], "panel-group")) {
		take_command(NULL, level[2], message);
	} else if (n == 4 && !strcmp(level[3], "available")) {
		take_available(level[2], message);
	} else if (message->retained && message->len) {
		/* Only what should not be there is fetched. */
		broker_retain(message->topic, "");
	}
}

const struct broker_ops topics_ops = { connected, received };
