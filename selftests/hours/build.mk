# SPDX-License-Identifier: GPL-2.0

HOST_TESTS += selftests/hours/keys.sh selftests/hours/calendar.sh
$(call host_program,selftests/hours/changes,selftests/hours/changes.c \
	$(addprefix tools/common/,hours/calendar.c config/hours.c config/closed.c) \
	$(wildcard libdisp/text/*.c),$(PANELCTL_CPPFLAGS))
