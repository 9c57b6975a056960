// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's check of a loaded model. Random structs fail at the first field,
 * so the input patches a shipped model; what passes is then put to use.
 */

#include <stdlib.h>

#include "fuzz.h"
#include "shipped.h"

/* Two bytes of offset, and the value. */
#define PATCH_LEN 3

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct {
		struct panel_attach config;
		struct panel_string opening;
		struct panel_prop_spec props[PANEL_PROP_COUNT];
	} patched;
	struct panel_model model;
	struct panel_prop_spec *props;
	size_t at = 2, props_size;
	const char *fault;

	if (size < at)
		return 0;
	model = shipped_or_newer(data[0])->model;
	shipped_address(&model, data[0] / shipped_count() % 4);
	patched.config = model.config;
	patched.opening = model.opening;
	memcpy(patched.props, shipped_or_newer(data[0])->props, sizeof(patched.props));
	for (size_t n = data[1]; n && at + PATCH_LEN <= size; n--, at += PATCH_LEN)
		((u8 *)&patched)[(data[at] << 8 | data[at + 1]) % sizeof(patched)] = data[at + 2];

	/* No larger than the kernel's copy, so that a read past it shows. */
	props_size = min_t(size_t, patched.config.n_props, PANEL_PROP_COUNT) * sizeof(*props);
	props = malloc(props_size ? props_size : 1);
	assert(props);
	memcpy(props, patched.props, props_size);
	model.config = patched.config;
	model.opening = patched.opening;
	if (!panel_model_check(&model, props, &fault))
		fuzz_line(&model, panel_span(data + at, size - at));
	free(props);
	return 0;
}
