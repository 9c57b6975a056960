/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Internal: variables that are released when they go out of scope, spelled as in the kernel. */
#ifndef DISP_CLEANUP_H
#define DISP_CLEANUP_H

#include <libudev.h>
#include <stdlib.h>

#include "libdisp.h"

/* @release gets the variable's address on every way out, so give the variable a value at once. */
#define __cleanup(release) __attribute__((cleanup(release)))
/* For a pointer, which may be NULL: char *text __free(free) = ... */
#define __free(release) __cleanup(cleanup_##release)
#define DEFINE_FREE(release, type)                             \
	static inline void cleanup_##release(typeof(type) *at) \
	{                                                      \
		if (*at)                                       \
			release(*at);                          \
	}

static inline void cleanup_free(void *at)
{
	free(*(void **)at);
}

DEFINE_FREE(disp_finder_free, struct disp_finder *)
DEFINE_FREE(disp_model_free, struct disp_model *)
DEFINE_FREE(disp_panel_close, struct disp_panel *)
DEFINE_FREE(udev_unref, struct udev *)
DEFINE_FREE(udev_device_unref, struct udev_device *)
DEFINE_FREE(udev_enumerate_unref, struct udev_enumerate *)

#endif /* DISP_CLEANUP_H */
