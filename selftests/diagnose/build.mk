# SPDX-License-Identifier: GPL-2.0

RIG_SRCS := selftests/diagnose/rig.c $(wildcard tools/common/probe/*.c) tools/common/cli/output.c \
	$(addprefix tools/common/net/,address.c confined.c foreign.c) $(SIM_CORE_SRCS) $(LIBDISP_SRCS)
RIG_LIBS := $(PANELCTL_LIBS) $(addprefix -Xlinker --wrap=,clock_gettime poll read write \
	disp_model_load disp_model_free)
$(foreach test,harmless search,$(call host_test,selftests/diagnose/$(test), \
	selftests/diagnose/$(test).c $(RIG_SRCS),-Itools/sim $(PANELCTL_CPPFLAGS),$(RIG_LIBS)))

$(call host_test,selftests/diagnose/evidence, \
	selftests/diagnose/evidence.c tools/common/probe/evidence.c tools/common/net/foreign.c \
	$(LIBDISP_SRCS),$(PANELCTL_CPPFLAGS),$(PANELCTL_LIBS))
$(call host_test,selftests/diagnose/whole_frames, \
	selftests/diagnose/whole_frames.c tools/panelctl/client/unframe.c $(LIBDISP_SRCS), \
	$(PANELCTL_CPPFLAGS),$(PANELCTL_LIBS))

$(call vm_program,selftests/diagnose/loopback_alias,selftests/network/loopback_alias.c)

CLOCK_TESTS += selftests/diagnose/detect.sh
VM_FILES += libdisp/models
# Not on the host: doctor loads the module where one is installed.
VM_TESTS += selftests/diagnose/doctor.sh
