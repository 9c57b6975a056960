// SPDX-License-Identifier: GPL-2.0
/* The traffic log, and messages on standard error. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "loop.h"

static FILE *log_file;

int log_open(const char *path)
{
	log_file = strcmp(path, "-") ? fopen(path, "ae") : stderr;
	if (!log_file)
		return complain(-errno, "cannot write the log %s", path);
	setvbuf(log_file, NULL, _IOFBF, BUFSIZ);
	return 0;
}

/* Called before anything is sent, so that whoever has an answer finds its cause in the log. */
void log_flush(void)
{
	if (log_file && fflush(log_file)) {
		log_file = NULL;
		complain(-errno, "the log stops here");
	}
}

static void begin(uint64_t time, unsigned int line, const char *kind)
{
	fprintf(log_file, "%llu.%06llu %u %s", time / SIM_SECOND, time % SIM_SECOND / 1000, line,
		kind);
}

static int legible(uint8_t byte)
{
	if (byte == 0x02 || byte == 0x03)
		return byte == 0x02 ? '<' : '>';
	return byte < 0x20 || byte > 0x7e ? '.' : byte;
}

static void end_with_bytes(const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		char hex[4] = " ";

		sim_hex(bytes + i, 1, hex + 1);
		fputs(hex, log_file);
	}
	fputs(" |", log_file);
	for (size_t i = 0; i < len; i++)
		fputc(legible(bytes[i]), log_file);
	fputs("|\n", log_file);
}

void log_text(unsigned int line, const char *kind)
{
	if (!log_file)
		return;
	begin(loop_now(), line, kind);
	fputc('\n', log_file);
}

void log_bytes(unsigned int line, const char *kind, const void *bytes, size_t len)
{
	if (!log_file)
		return;
	begin(loop_now(), line, kind);
	end_with_bytes(bytes, len);
}

void log_event(unsigned int line, const struct sim_event *event)
{
	static const char *const kinds[] = {
		[SIM_EVENT_RX] = "rx",	     [SIM_EVENT_TX] = "tx",
		[SIM_EVENT_STRAY] = "stray", [SIM_EVENT_STATE] = "state",
		[SIM_EVENT_FAULT] = "fault", [SIM_EVENT_VIOLATION] = "violation",
	};

	if (!log_file)
		return;
	begin(event->time, line, kinds[event->type]);
	if (event->bytes) {
		end_with_bytes(event->bytes, event->len);
		return;
	}
	if (event->type == SIM_EVENT_STATE)
		fprintf(log_file, " %d", event->id);
	fprintf(log_file, " %s%s%s\n", event->name, event->text ? " " : "",
		event->text ? event->text : "");
}

/* Keeps a user's text from acting on a terminal or starting another line. */
void defuse(char *text)
{
	for (; *text; text++)
		if ((unsigned char)*text < 0x20 || *text == 0x7f)
			*text = '?';
}

/* Returns @err. Its text is added, unless it is -EINVAL, which stands for wrong usage. */
int complain(int err, const char *format, ...)
{
	char text[SIM_ANSWER_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	defuse(text);
	if (err == -EINVAL)
		fprintf(stderr, "panel-sim: %s\n", text);
	else
		fprintf(stderr, "panel-sim: %s: %s\n", text, strerror(-err));
	return err;
}
