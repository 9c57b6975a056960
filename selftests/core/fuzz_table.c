// SPDX-License-Identifier: GPL-2.0
/*
 * Tables and input together: a framing file up to the first NUL, a count of
 * changes to the table that it gives, three bytes for each, and the input. The
 * changes reach tables that no file can express, as a hostile attach call could.
 */

#include <disp_framing.h>
#include <libdisp.h>

#include "fuzz.h"

#define CHANGES_MAX 8

static bool load(struct panel_span text, struct disp_framing *framing)
{
	struct disp_ini *ini;
	int err = disp_ini_parse("fuzz.framing", text.data, text.len, &ini);

	if (!err) {
		err = disp_read_framing(ini, framing);
		disp_ini_free(ini);
	}
	assert(!err || !strncmp(disp_error_message(), "fuzz.framing:", 13));
	return !err;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct disp_framing framing;
	const u8 *nul = memchr(data, 0, size), *end = data + size;
	u8 *table = (u8 *)&framing.loaded.table;
	const void *where;
	size_t changes;

	if (!load(panel_span(data, nul ? (size_t)(nul - data) : size), &framing))
		return 0;
	/* A seed is a file alone, whose last lines will do as input. */
	data = nul ? nul + 1 : end - min_t(size_t, size, 32);
	for (changes = nul && data < end ? *data++ % CHANGES_MAX : 0; changes && end - data >= 3;
	     changes--, data += 3)
		table[(data[0] << 8 | data[1]) % sizeof(framing.loaded.table)] = data[2];
	if (!panel_codec_from_table(&framing.loaded, &where))
		fuzz_codec(&framing.loaded.codec, panel_span(data, end - data));
	return 0;
}
