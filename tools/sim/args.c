// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "args.h"

#define LINES_MAX 1024
#define LAN_IDLE_MS 30000

enum option_id {
	/* An endpoint's ID is its enum port_kind, past the values that getopt keeps. */
	OPT_ENDPOINT = 0x100,
	OPT_MODEL = 0x200,
	OPT_IDS,
	OPT_COUNT,
	OPT_SET,
	OPT_REPLAY,
	OPT_LINE,
	OPT_LAN,
	OPT_LOGIN,
	OPT_DIGEST,
	OPT_EXCLUSIVE,
	OPT_CREDENTIALS,
	OPT_CHALLENGE,
	OPT_LAN_CLOSE,
	OPT_LAN_REPLIES,
	OPT_SERVE,
	OPT_AWAY_ON,
	OPT_AWAY_OFF,
	OPT_MAC,
	OPT_WAKE,
	OPT_GREETING,
	OPT_TURN_AWAY,
	OPT_ANSWER,
	OPT_NEXT,
	OPT_CONTROL,
	OPT_LOG,
	OPT_BACKGROUND,
	OPT_SEND,
	OPT_VERSION,
};

static const struct option options[] = {
	{ "pty", required_argument, NULL, OPT_ENDPOINT + PORT_PTY },
	{ "tty", required_argument, NULL, OPT_ENDPOINT + PORT_TTY },
	{ "unix", required_argument, NULL, OPT_ENDPOINT + PORT_UNIX },
	{ "tcp", required_argument, NULL, OPT_ENDPOINT + PORT_TCP },
	{ "model", required_argument, NULL, OPT_MODEL },
	{ "ids", required_argument, NULL, OPT_IDS },
	{ "count", required_argument, NULL, OPT_COUNT },
	{ "set", required_argument, NULL, OPT_SET },
	{ "replay", required_argument, NULL, OPT_REPLAY },
	{ "baud", required_argument, NULL, OPT_LINE },
	{ "latency", required_argument, NULL, OPT_LINE },
	{ "chunk", required_argument, NULL, OPT_LINE },
	{ "eco", required_argument, NULL, OPT_LINE },
	{ "warmup", required_argument, NULL, OPT_LINE },
	{ "warmup-mode", required_argument, NULL, OPT_LINE },
	{ "power-lag", required_argument, NULL, OPT_LINE },
	{ "cooldown", required_argument, NULL, OPT_LINE },
	{ "off-lag", required_argument, NULL, OPT_LINE },
	{ "no-signal-off", required_argument, NULL, OPT_LINE },
	{ "power-latency", required_argument, NULL, OPT_LINE },
	{ "timing", required_argument, NULL, OPT_LINE },
	{ "slack", required_argument, NULL, OPT_LINE },
	{ "frame-timeout", required_argument, NULL, OPT_LINE },
	{ "seed", required_argument, NULL, OPT_LINE },
	{ "fault", required_argument, NULL, OPT_LINE },
	{ "late", required_argument, NULL, OPT_LINE },
	{ "flood", required_argument, NULL, OPT_LINE },
	{ "quirk", required_argument, NULL, OPT_LINE },
	{ "lan", required_argument, NULL, OPT_LAN },
	{ "login", no_argument, NULL, OPT_LOGIN },
	{ "digest", required_argument, NULL, OPT_DIGEST },
	{ "exclusive", no_argument, NULL, OPT_EXCLUSIVE },
	{ "credentials", required_argument, NULL, OPT_CREDENTIALS },
	{ "challenge", required_argument, NULL, OPT_CHALLENGE },
	{ "lan-close", required_argument, NULL, OPT_LAN_CLOSE },
	{ "lan-replies", required_argument, NULL, OPT_LAN_REPLIES },
	{ "serve", required_argument, NULL, OPT_SERVE },
	{ "away-on", required_argument, NULL, OPT_AWAY_ON },
	{ "away-off", required_argument, NULL, OPT_AWAY_OFF },
	{ "mac", required_argument, NULL, OPT_MAC },
	{ "wake", required_argument, NULL, OPT_WAKE },
	{ "greeting", required_argument, NULL, OPT_GREETING },
	{ "turn-away", required_argument, NULL, OPT_TURN_AWAY },
	{ "answer", required_argument, NULL, OPT_ANSWER },
	{ "next", no_argument, NULL, OPT_NEXT },
	{ "control", required_argument, NULL, OPT_CONTROL },
	{ "log", required_argument, NULL, OPT_LOG },
	{ "background", no_argument, NULL, OPT_BACKGROUND },
	{ "send", required_argument, NULL, OPT_SEND },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, OPT_VERSION },
	{ NULL, 0, NULL, 0 },
};

struct given {
	int id;
	const char *name;
	const char *value;
};

/* The options of one line, in their order. */
struct line_args {
	struct given *given;
	size_t count;
};

static const char *last_value(const struct line_args *line, int id)
{
	for (size_t i = line->count; i; i--)
		if (line->given[i - 1].id == id)
			return line->given[i - 1].value;
	return NULL;
}

static int take_endpoint(struct port *port, const struct given *given, bool numbered,
			 unsigned int copy)
{
	const char *mark = strstr(given->value, "%d");

	if (port->kind != PORT_NONE)
		return complain(-EINVAL, "a line has one endpoint; put --next before another line");
	port->kind = (enum port_kind)(given->id - OPT_ENDPOINT);
	if (numbered && !mark && port->kind != PORT_TCP)
		return complain(-EINVAL, "with --count, --%s needs %%d in its path", given->name);
	if (!mark)
		port->path = strdup(given->value);
	else if (asprintf(&port->path, "%.*s%u%s", (int)(mark - given->value), given->value, copy,
			  mark + 2) < 0)
		port->path = NULL;
	if (!port->path)
		return complain(-ENOMEM, "--%s", given->name);
	if (port->kind == PORT_UNIX)
		return address_unix(&port->address, port->path);
	return port->kind == PORT_TCP ? address_tcp(&port->address, port->path) : 0;
}

static int take_state(struct port *port, const char *text)
{
	const char *equals = strchr(text, '=');
	char key[SIM_VALUE_MAX];
	int err;

	if (!equals)
		return complain(-EINVAL, "--set takes KEY=VALUE, not '%s'", text);
	snprintf(key, sizeof(key), "%.*s", (int)(equals - text), text);
	err = sim_set(port->line, loop_now(), SIM_ALL, key, equals + 1);
	if (err == -ENOENT)
		return complain(-EINVAL, "--set: this model has no key '%s'", key);
	return err ? complain(-EINVAL, "--set: %s cannot be '%s'", key, equals + 1) : 0;
}

static int take_text(struct port_text *text, const struct given *given)
{
	free(text->data);
	*text = (struct port_text){ .data = strdup(given->value) };
	if (!text->data)
		return complain(-ENOMEM, "--%s", given->name);
	for (const char *at = given->value; *at; at++) {
		char byte = *at;

		if (byte == '\\' && (at[1] == 'r' || at[1] == 'n')) {
			byte = *++at == 'r' ? '\r' : '\n';
		} else if (byte == '\\') {
			if (at[1] != 'x' || strspn(at + 2, "0123456789abcdefABCDEF") < 2)
				return complain(-EINVAL, "--%s knows \\r, \\n and \\xNN",
						given->name);
			byte = (char)strtoul((const char[]){ at[2], at[3], '\0' }, NULL, 16);
			at += 3;
		}
		text->data[text->len++] = byte;
	}
	return 0;
}

static int take_captures(struct port *port, const char *path)
{
	FILE *file = fopen(path, "re");
	unsigned int number = 0;
	char *text = NULL;
	size_t size = 0;
	int err = 0;

	if (!file)
		return complain(-errno, "%s", path);
	while (!err && getline(&text, &size, file) > 0) {
		number++;
		err = sim_replay_add(port->line, text);
	}
	free(text);
	fclose(file);
	return err ? complain(err, "%s:%u: expected bytes in hex", path, number) : 0;
}

static bool take_digest(struct lan *lan, const char *value)
{
	static const char *const names[] = { "md5", "md5-echo", "md5-silent", "sha256",
					     "sha256-swap" };

	for (lan->digest = DIGEST_MD5; lan->digest < DIGEST_SHA256_SWAP; lan->digest++)
		if (!strcmp(value, names[lan->digest]))
			break;
	return lan->login == &lan_pjlink && !strcmp(value, names[lan->digest]);
}

static int take_option(struct port *port, const struct given *given)
{
	const char *value = given->value;
	struct lan *lan = &port->lan;
	bool valid;

	switch (given->id) {
	case OPT_CREDENTIALS:
		return lan->login ? lan_read_credentials(lan, value) :
				    secure_setup(&port->secure, value);
	case OPT_MAC:
		return wake_set_mac(&port->wake, value);
	case OPT_WAKE:
		return address_tcp(&port->wake.address, value);
	case OPT_GREETING:
		return take_text(&port->greeting, given);
	case OPT_TURN_AWAY:
		return take_text(&port->turn_away, given);
	case OPT_ANSWER:
		return take_text(&port->answer, given);
	case OPT_REPLAY:
		return take_captures(port, value);
	case OPT_LINE:
		valid = !sim_line_option(port->line, given->name, value);
		if (!strcmp(given->name, "baud"))
			sim_number(value, UINT32_MAX, &port->baud);
		break;
	case OPT_LAN:
		valid = !strcmp(value, "1") || !strcmp(value, "2");
		lan->protocol = value[0] - '0';
		/* A TH-32EF1 has it as a setting. */
		sim_set(port->line, loop_now(), SIM_ALL, "OSP:LPN",
			value[0] == '1' ? "LP1" : "LP2");
		break;
	case OPT_DIGEST:
		valid = take_digest(lan, value);
		break;
	case OPT_CHALLENGE:
		lan->fixed_challenge = value;
		valid = strspn(value, "0123456789abcdefABCDEF") == LAN_CHALLENGE_LEN &&
			!value[LAN_CHALLENGE_LEN];
		break;
	case OPT_LAN_CLOSE:
		lan->close_ms = LAN_CLOSE_AFTER_REPLY;
		valid = !strcmp(value, "reply") || sim_number(value, INT32_MAX, &lan->close_ms);
		break;
	case OPT_LAN_REPLIES:
		lan->full_replies = !strcmp(value, "full");
		valid = lan->login == &lan_panasonic &&
			(lan->full_replies || !strcmp(value, "short"));
		break;
	case OPT_SERVE:
		valid = sim_number(value, INT32_MAX, &port->serves);
		break;
	case OPT_AWAY_ON:
		valid = sim_number(value, INT32_MAX, &port->away_on_ms);
		break;
	case OPT_AWAY_OFF:
		valid = sim_number(value, INT32_MAX, &port->away_off_ms);
		break;
	default:
		return 0;
	}
	if (!valid)
		return complain(-EINVAL, "--%s does not take '%s' on this line; see --help",
				given->name, value);
	return 0;
}

static bool is_model(const struct line_args *line, const char *name)
{
	const char *model = last_value(line, OPT_MODEL);

	return model && !strcasecmp(model, name);
}

static const struct lan_login *choose_login(const struct line_args *line)
{
	if (last_value(line, OPT_LAN))
		return &lan_panasonic;
	if (last_value(line, OPT_LOGIN))
		return &lan_prompts;
	if (last_value(line, OPT_ENDPOINT + PORT_PTY) || last_value(line, OPT_ENDPOINT + PORT_TTY))
		return NULL;
	if (is_model(line, "pjlink"))
		return &lan_pjlink;
	return last_value(line, OPT_LAN_CLOSE) && !last_value(line, OPT_CREDENTIALS) ? &lan_none :
										       NULL;
}

static int make_displays(struct port *port, const struct line_args *line)
{
	const char *model = last_value(line, OPT_MODEL), *ids = last_value(line, OPT_IDS);
	int err;

	if (!model && last_value(line, OPT_REPLAY))
		model = "none";
	err = model ? sim_line_new(&port->line, model, ids, loop_now()) : -ENOENT;
	if (err == -ENOENT)
		return complain(-EINVAL, "each line needs --model and one that --help lists");
	if (err == -EINVAL)
		return complain(
			err,
			"--ids '%s': list up to 100 IDs that the model can have once each, as in 1-9,12",
			ids);
	if (err)
		return complain(err, "%s", model);
	sim_line_option(port->line, "slack", "20");
	if (port->lan.login)
		sim_line_option(port->line, "baud", "0");
	return 0;
}

static int check_port(const struct port *port, const struct line_args *line)
{
	if (port->kind == PORT_NONE)
		return complain(-EINVAL, "each line needs --pty, --tty, --unix or --tcp");
	if ((port->greeting.data || port->turn_away.data) &&
	    (port->kind == PORT_PTY || port->kind == PORT_TTY))
		return complain(-EINVAL, "--greeting and --turn-away need --tcp or --unix");
	if ((port->serves || port->away_on_ms || port->away_off_ms) &&
	    (port->kind == PORT_PTY || port->kind == PORT_TTY))
		return complain(-EINVAL, "--serve, --away-on and --away-off need --tcp or --unix");
	if (!last_value(line, OPT_MAC) != !port->wake.address.len ||
	    (port->wake.address.len && port->kind != PORT_TCP))
		return complain(-EINVAL, "--mac and --wake need each other, and --tcp");
	if (port->lan.login == &lan_panasonic && !is_model(line, "th-32ef1") &&
	    !is_model(line, "panasonic-th"))
		return complain(-EINVAL,
				"--lan: only the th-32ef1 and panasonic-th have a LAN protocol");
	if (port->lan.login &&
	    (port->kind == PORT_PTY || port->kind == PORT_TTY || last_value(line, OPT_IDS)))
		return complain(-EINVAL,
				"--lan needs --tcp or --unix, and has no --ids; so does --login");
	if (!port->lan.login &&
	    (last_value(line, OPT_CHALLENGE) || last_value(line, OPT_LAN_CLOSE)))
		return complain(-EINVAL, "--challenge and --lan-close need --lan");
	if (!port->lan.login && last_value(line, OPT_CREDENTIALS) &&
	    (port->kind == PORT_PTY || port->kind == PORT_TTY || port->answer.data ||
	     !is_model(line, "samsung-mdc")))
		return complain(
			-EINVAL,
			"--credentials needs --lan or --login, or a samsung-mdc or pjlink on a socket");
	return 0;
}

static int add_port(struct args *args, const struct line_args *line, bool numbered,
		    unsigned int copy)
{
	struct port *port = &args->ports[args->port_count];
	int err;

	*port = (struct port){
		.number = args->port_count++,
		.data.fd = -1,
		.listener.fd = -1,
		.wake.socket.fd = -1,
		.lan = { .login = choose_login(line), .close_ms = LAN_IDLE_MS },
		.exclusive = last_value(line, OPT_EXCLUSIVE),
		.close_at = SIM_NEVER,
		.back_at = SIM_NEVER,
		.tidy_at = SIM_NEVER,
	};
	err = make_displays(port, line);
	for (const struct given *g = line->given; !err && g < line->given + line->count; g++)
		err = g->id < OPT_MODEL ? take_endpoint(port, g, numbered, copy) :
					  take_option(port, g);
	/* After the options, since a quirk can change what a value looks like. */
	for (const struct given *g = line->given; !err && g < line->given + line->count; g++)
		err = g->id == OPT_SET ? take_state(port, g->value) : 0;
	if (err)
		return err;
	sim_line_flush(port->line);
	return check_port(port, line);
}

static int end_line(struct args *args, struct line_args *line)
{
	const char *text = last_value(line, OPT_COUNT);
	uint32_t count;
	struct port *ports;
	int err = 0;

	if (!sim_number(text ? text : "1", LINES_MAX - args->port_count, &count) || !count)
		return complain(-EINVAL, "--count takes a number, for 1 to %d lines in all",
				LINES_MAX);
	ports = reallocarray(args->ports, args->port_count + count, sizeof(*ports));
	if (!ports)
		return complain(-ENOMEM, "--count");
	args->ports = ports;
	for (unsigned int copy = 0; !err && copy < count; copy++)
		err = add_port(args, line, count > 1, copy);
	line->count = 0;
	return err;
}

static int take_send(struct args *args, const struct line_args *line, char **words)
{
	if (line->count || args->port_count || args->control || args->log || !*words)
		return complain(-EINVAL, "usage: panel-sim --send CONTROL COMMAND...");
	args->control = optarg;
	args->send = words;
	return 0;
}

static int parse(struct args *args, struct line_args *line, int argc, char **argv)
{
	int id, index = 0;

	opterr = 0;
	while ((id = getopt_long(argc, argv, "+:h", options, &index)) != -1) {
		int err = 0;

		args->help = id == 'h';
		args->version = id == OPT_VERSION;
		if (args->help || args->version)
			return 0;
		if (id == OPT_SEND)
			return take_send(args, line, argv + optind);
		if (id == ':')
			err = complain(-EINVAL, "%s needs a value", argv[optind - 1]);
		else if (id == '?')
			err = complain(-EINVAL, "unknown option %s; see --help", argv[optind - 1]);
		else if (id == OPT_CONTROL)
			args->control = optarg;
		else if (id == OPT_LOG)
			args->log = optarg;
		else if (id == OPT_BACKGROUND)
			args->background = true;
		else if (id == OPT_NEXT)
			err = end_line(args, line);
		else
			line->given[line->count++] = (struct given){ id, options[index].name,
								     optarg ? optarg : "" };
		if (err)
			return err;
	}
	if (optind < argc)
		return complain(-EINVAL, "'%s' is not an option; see --help", argv[optind]);
	if (args->background && args->control && !strcmp(args->control, "-"))
		return complain(-EINVAL, "--background cannot be controlled on standard input");
	return end_line(args, line);
}

int args_parse(struct args *args, int argc, char **argv)
{
	struct line_args line = { .given = calloc(argc, sizeof(*line.given)) };
	int err = line.given ? parse(args, &line, argc, argv) : complain(-ENOMEM, "arguments");

	free(line.given);
	return err;
}
