# SPDX-License-Identifier: GPL-2.0

$(O)/panelctl: $(KMOD_CODEC_SRCS:%.c=$(O)/%.o)
