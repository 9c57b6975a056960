/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_KERNEL_CHECK_H
#define SELFTESTS_KERNEL_CHECK_H

struct disp_model;

/* What the module's own check has against a model; empty if nothing. */
const char *kernel_objection(const struct disp_model *model);

#endif
