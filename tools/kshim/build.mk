# SPDX-License-Identifier: GPL-2.0
#
# The parts of the module that also compile in user space. Include their
# headers by relative path.

KMOD_CODEC_SRCS := $(wildcard kmod/codec/*.c)
KMOD_CORE_SRCS := $(KMOD_CODEC_SRCS) $(wildcard kmod/sched/*.c)
