// SPDX-License-Identifier: LGPL-2.1-or-later
/* Values as people type them. */

#include "word.h"

/* Room for any name, and for what a socket's other name grows into. */
#define SPELLING_SIZE 80

/* Each way of comparing forgives what the one before does, and more. */
enum spelling {
	ANY_CASE,
	ANY_SEPARATORS,
	ANY_SOCKET_NAME,
};

/* What is printed beside a socket, and what models call it. */
static const struct {
	const char *label, *name;
} sockets[] = {
	{ "hdmi", "hdmi" },
	{ "displayport", "displayport" },
	{ "dp", "displayport" },
	{ "dvi", "dvi" },
	{ "dvid", "dvi" },
	{ "vga", "vga" },
	{ "dsub", "vga" },
	{ "pc", "vga" },
	{ "component", "component" },
	{ "ypbpr", "component" },
	{ "video", "video" },
	{ "composite", "video" },
	{ "usb", "usb" },
	{ "typec", "usbc" },
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool is_separator(char c)
{
	return c == ' ' || c == '-' || c == '_';
}

/* "dp2" becomes "displayport2". A first socket has no number, so "hdmi1" becomes "hdmi". */
static void rename_socket(char word[SPELLING_SIZE])
{
	for (size_t i = 0; i < ARRAY_SIZE(sockets); i++) {
		const size_t len = strlen(sockets[i].label);
		char *end, number;

		if (strncmp(word, sockets[i].label, len) != 0)
			continue;
		number = word[len];
		if (number && (!is_digit(number) || word[len + 1]))
			continue;
		end = (char *)panel_span_put((u8 *)word,
					     panel_span(sockets[i].name, strlen(sockets[i].name)));
		if (number != '1')
			*end++ = number;
		*end = '\0';
		return;
	}
}

/* Returns false if @text is too long to be a name. */
static bool spell(const char *text, enum spelling spelling, char word[SPELLING_SIZE])
{
	size_t len = 0;

	for (; *text; text++) {
		char c = *text;

		if (c >= 'A' && c <= 'Z')
			c += 'a' - 'A';
		/* A sign is no separator, and "1 2" is not twelve. */
		if (spelling >= ANY_SEPARATORS && is_separator(c) && len && text[1]) {
			if (!is_digit(word[len - 1]) || !is_digit(text[1]))
				continue;
			c = '_';
		}
		if (len == SPELLING_SIZE - 1)
			return false;
		word[len++] = c;
	}
	word[len] = '\0';
	if (spelling == ANY_SOCKET_NAME)
		rename_socket(word);
	return true;
}

static bool same(const char *a, const char *b, enum spelling spelling)
{
	char one[SPELLING_SIZE], other[SPELLING_SIZE];

	return spell(a, spelling, one) && spell(b, spelling, other) && !strcmp(one, other);
}

/**
 * panel_word_find() - the name that a person means
 * @text: such as "HDMI 1" or "DP"
 * @names: the candidates; NULL stands for none
 * @count: how many
 *
 * Return: the index of the closest name; -EINVAL if none fits, or two fit equally well.
 */
int panel_word_find(const char *text, const char *const *names, size_t count)
{
	for (enum spelling spelling = ANY_CASE; spelling <= ANY_SOCKET_NAME; spelling++) {
		int found = -EINVAL;

		for (size_t i = 0; i < count; i++) {
			if (!names[i] || !same(text, names[i], spelling))
				continue;
			if (found >= 0)
				return -EINVAL;
			found = (int)i;
		}
		if (found >= 0)
			return found;
	}
	return -EINVAL;
}

/**
 * panel_word_switch() - what a person wants of a switch
 * @text: a word that is none of the switch's own names
 * @power: it is the power switch, whose off is also called standby
 *
 * Return: an enum panel_word_switch, or -EINVAL.
 */
int panel_word_switch(const char *text, bool power)
{
	static const char *const pairs[] = { "off", "on", "0", "1", "no", "yes", "false", "true" };

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (same(text, pairs[i], ANY_CASE))
			return i % 2 ? PANEL_WORD_ON : PANEL_WORD_OFF;
	if (power && same(text, "standby", ANY_SEPARATORS))
		return PANEL_WORD_OFF;
	return same(text, "toggle", ANY_CASE) ? PANEL_WORD_TOGGLE : -EINVAL;
}

/**
 * panel_word_percent() - a share of a range, rounded to the nearest value
 * @text: such as "35%" or "35 %"; with a sign it is a step, such as "-5%"
 * @min: 0%
 * @max: 100%
 * @value: the value or the step. Only a step of 0% does not move.
 *
 * Return: 0; -EINVAL if @text is no whole percentage; -ERANGE above 100%.
 */
int panel_word_percent(const char *text, s32 min, s32 max, s32 *value)
{
	const bool down = *text == '-', step = down || *text == '+';
	const u32 range = (u32)max - (u32)min;
	u32 percent = 0, share;

	text += step;
	if (!is_digit(*text))
		return -EINVAL;
	for (; is_digit(*text); text++)
		percent = min_t(u32, percent * 10 + (*text - '0'), 1000);
	if (strcmp(text, "%") != 0 && strcmp(text, " %") != 0)
		return -EINVAL;
	if (percent > 100)
		return -ERANGE;

	/* In two parts, so that no range overflows. */
	share = range / 100 * percent + (range % 100 * percent + 50) / 100;
	if (step && percent && !share)
		share = 1;
	if (step)
		*value = (s32)(down ? -share : share);
	else
		*value = (s32)((u32)min + share);
	return 0;
}
