// SPDX-License-Identifier: GPL-2.0
#include "cli/output.h"
#include "trace.h"

/* A flood is not to drown the rest. */
#define TRACE_BYTES_MAX 64

void trace_bytes(FILE *trace, int64_t ms, const char *what, const uint8_t *bytes, size_t len)
{
	const size_t shown = min_t(size_t, len, TRACE_BYTES_MAX);

	fprintf(trace, "%8.3f %-8s ", (double)ms / 1000, what);
	for (size_t i = 0; i < shown; i++)
		fprintf(trace, " %02X", bytes[i]);
	fputs("  |", trace);
	for (size_t i = 0; i < shown; i++)
		fputc(panel_is_printable(bytes[i]) ? bytes[i] : '.', trace);
	fputc('|', trace);
	if (shown < len)
		fprintf(trace, " and %zu more", len - shown);
	fputc('\n', trace);
}

void trace_setting(FILE *trace, const struct disp_setting *setting, const char *value)
{
	fprint_line(trace, "%8s %s = %s%s", "", setting->name, value,
		    setting->inferred ? "  [inferred]" : "");
}
