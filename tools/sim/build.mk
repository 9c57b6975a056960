# SPDX-License-Identifier: GPL-2.0

# The part without I/O or a clock, which tests link to run in virtual time.
SIM_CORE_SRCS := $(wildcard tools/sim/core/*.c)
