# SPDX-License-Identifier: GPL-2.0

HOST_TESTS += $(addprefix selftests/hours/,keys.sh calendar.sh schedule.sh)
VM_TESTS += selftests/hours/service.sh selftests/hours/makes.sh
$(call host_program,selftests/hours/changes,selftests/hours/changes.c \
	$(addprefix tools/common/,hours/calendar.c config/hours.c config/closed.c) \
	$(wildcard libdisp/text/*.c),$(PANELCTL_CPPFLAGS))
$(call host_test,selftests/hours/keeper,selftests/hours/keeper.c tools/paneld/hours/keeper.c, \
	$(PANELCTL_CPPFLAGS))
