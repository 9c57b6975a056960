// SPDX-License-Identifier: GPL-2.0
#include <arpa/telnet.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "foreign.h"

#define TEXT_MAX 1024
#define WORD_LETTERS 3

#define CONSOLE "that is a console or a login, not a display's control port: check the port"
#define SERVICE(name) "that is " name ", not a display's control port: check the port"
#define PANASONIC "that is Panasonic's LAN protocol: use panasonic://HOST"
#define TELNET \
	"set the device server's port to raw TCP (ser2net: 'accepter: tcp,PORT'), or check the port"

/* The first that occurs counts, in either letter case. */
static const struct {
	const char *mark, *remedy;
} kinds[] = {
	{ "in use", FOREIGN_HELD },
	{ "too many connections", FOREIGN_HELD },
	{ "device open failure",
	  "the device server cannot open its serial port: check its adapter and its settings" },
	{ "PDPCONTROL", PANASONIC },
	{ "NTCONTROL", PANASONIC },
	{ "PJLINK", "that is PJLink: use pjlink://HOST" },
	{ "SSH-", SERVICE("an SSH server") },
	{ "HTTP/", SERVICE("a web server") },
	{ "<html", SERVICE("a web server") },
	{ "login:", CONSOLE },
	{ "username:", CONSOLE },
	{ "password:", CONSOLE },
	{ "command not found", CONSOLE },
};

/* What was heard, without telnet's negotiation and a terminal's control sequences. */
struct text {
	char data[TEXT_MAX + 1];
	size_t len;
	size_t visible, noise, negotiations;
};

char *foreign_quote(const uint8_t *bytes, size_t len, char out[FOREIGN_QUOTE_SIZE])
{
	const char *const full = out + FOREIGN_QUOTE_SIZE - sizeof("\\xNN...\"");
	char *at = out;

	*at++ = '"';
	for (; len && at <= full; bytes++, len--) {
		if (*bytes < ' ' || *bytes > '~' || *bytes == '"' || *bytes == '\\')
			at += sprintf(at, "\\x%02x", *bytes);
		else
			*at++ = (char)*bytes;
	}
	sprintf(at, "%s\"", len ? "..." : "");
	return out;
}

/* The length of the telnet command at @bytes, or 0. */
static size_t telnet_len(const uint8_t *bytes, size_t len)
{
	static const uint8_t end[] = { IAC, SE };
	const uint8_t *last;

	if (len < 3 || bytes[0] != IAC || bytes[1] < SB || bytes[1] == IAC || bytes[2] >= 64)
		return 0;
	if (bytes[1] != SB)
		return 3;
	last = memmem(bytes, len, end, sizeof(end));
	return last ? (size_t)(last - bytes) + sizeof(end) : 0;
}

/* The length of the colour or cursor sequence at @bytes, or 0. */
static size_t csi_len(const uint8_t *bytes, size_t len)
{
	size_t at = 2;

	if (len < 3 || bytes[0] != '\033' || bytes[1] != '[')
		return 0;
	while (at < len && bytes[at] >= ' ' && bytes[at] < '@')
		at++;
	return at < len && bytes[at] >= '@' && bytes[at] <= '~' ? at + 1 : 0;
}

static void read_text(struct text *text, const uint8_t *bytes, size_t len)
{
	for (size_t at = 0; at < len && text->len < TEXT_MAX;) {
		const size_t command = telnet_len(bytes + at, len - at);
		const size_t skip = command ? command : csi_len(bytes + at, len - at);
		const uint8_t byte = bytes[at];

		at += skip ? skip : 1;
		text->negotiations += !!command;
		/* Telnet follows a bare carriage return with a NUL. */
		if (skip || (!byte && at > 1 && bytes[at - 2] == '\r'))
			continue;
		if (byte > ' ' && byte <= '~')
			text->visible++;
		else if (!byte || !strchr(" \a\b\t\r\n", byte))
			text->noise++;
		if (byte)
			text->data[text->len++] = (char)byte;
	}
}

/* Where the first word is; in text without one, the first character. */
static const char *first_word(const char *text)
{
	size_t letters = 0;

	for (const char *at = text; *at; at++) {
		letters = isalpha((unsigned char)*at) ? letters + 1 : 0;
		if (letters == WORD_LETTERS)
			return at;
	}
	return text + strspn(text, " \t\r\n");
}

/* One line only, since the next may hold a time, and a cause that changes is logged again. */
static void quote_line(const char *text, const char *within, char out[FOREIGN_QUOTE_SIZE])
{
	const char *start = within, *end = within + strcspn(within, "\r\n");

	while (start > text && start[-1] != '\r' && start[-1] != '\n')
		start--;
	if (within - start > FOREIGN_QUOTE_SIZE / 2)
		start = within - FOREIGN_QUOTE_SIZE / 4;
	start += strspn(start, " \t");
	while (end > start && end[-1] == ' ')
		end--;
	foreign_quote((const uint8_t *)start, end > start ? (size_t)(end - start) : 0, out);
}

bool foreign_explain(const uint8_t *bytes, size_t len, struct foreign *foreign)
{
	char quote[FOREIGN_QUOTE_SIZE];
	const char *mark = NULL;
	struct text text = {};

	read_text(&text, bytes, len);
	foreign->remedy = text.negotiations ? TELNET : NULL;
	for (size_t i = 0; !mark && i < sizeof(kinds) / sizeof(kinds[0]); i++) {
		mark = strcasestr(text.data, kinds[i].mark);
		if (mark)
			foreign->remedy = kinds[i].remedy;
	}
	/* Up to half of what a wrong baud rate yields is printable by chance. */
	if (!mark && (3 * text.noise > text.visible + 3 * text.negotiations ||
		      (!text.visible && !text.negotiations)))
		return false;
	if (text.visible)
		quote_line(text.data, mark ? mark : first_word(text.data), quote);
	else
		foreign_quote(bytes, len < 12 ? len : 12, quote);
	snprintf(foreign->cause, sizeof(foreign->cause), "the other end %ssays %s",
		 text.negotiations ? "speaks telnet, and " : "", quote);
	return true;
}
