// SPDX-License-Identifier: GPL-2.0

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz_codec(&panel_codec_a6, panel_span(data, size));
	return 0;
}
