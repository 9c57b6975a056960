// SPDX-License-Identifier: LGPL-2.1-or-later
/* The message of a thread's last failure. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "disp_text.h"
#include "libdisp.h"

static _Thread_local char message[DISP_MESSAGE_SIZE];

void disp_set_error(const char *format, ...)
{
	char raw[DISP_MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	disp_escape(raw, strlen(raw), message, sizeof(message));
}

const char *disp_error_message(void)
{
	return message;
}

const char *disp_version(void)
{
	return PANEL_VERSION;
}
