// SPDX-License-Identifier: GPL-2.0
/* The scheduler with a shipped model, which the first byte chooses. */

#include "fuzz.h"
#include "shipped.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct shipped *shipped;
	struct panel_model model;
	const char *fault;

	if (!size)
		return 0;
	shipped = shipped_or_newer(data[0]);
	model = shipped->model;
	model.config.flags ^= data[0] >> 5;
	shipped_address(&model, data[0] / shipped_count() % 4);
	panel_model_check(&model, shipped->props, &fault);
	assert(!fault);
	fuzz_line(&model, panel_span(data + 1, size - 1));
	return 0;
}
