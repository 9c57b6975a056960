# SPDX-License-Identifier: LGPL-2.1-or-later
#
# The codec library, <codec/codec.h>, in user space. libdisp carries it for the tools.

KMOD_CODEC_SRCS := $(sort $(wildcard kmod/codec/*.c))
# With the scheduler, for tests in virtual time.
KMOD_CORE_SRCS := $(KMOD_CODEC_SRCS) $(wildcard kmod/sched/*.c)
