# SPDX-License-Identifier: GPL-2.0

# Without libdisp, of which there is no 32-bit build.
stand_alone := $(filter-out %/shipped.c,$(STAND_SRCS))
kselftests := $(basename $(wildcard selftests/kernel/*.c))
# What the macros of the harness expand to.
kselftest_flags := -Wno-unused-parameter -Wno-sign-compare -Wno-missing-field-initializers \
	-Wno-missing-prototypes

$(foreach name,$(kselftests),$(call vm_program,$(name),$(name).c $(STAND_SRCS) $(O)/libdisp.a, \
	,$(LIBDISP_LIBS)))
$(foreach name,$(addprefix selftests/kernel/,abi attach ioctl setup), \
	$(call program,guest32,VM_FILES,$(name)32,$(name).c $(stand_alone)))
$(foreach kind,guest guest32,$(kselftests:%=$(O)/$(kind)/%.o)): WARNINGS += $(kselftest_flags)

SMP_TESTS += selftests/kernel/run.sh
VM_TESTS += selftests/kernel/timeouts.sh
VM_FILES += selftests/kernel/no-udev.sh selftests/kernel/run.sh

SEED ?= 1
CYCLES ?= 1000
REPLUGS ?= 50
soak_programs := races teardown machine nomem capacity
soak_files := $(soak_programs:%=$(O)/selftests/kernel/%) selftests/kernel/no-udev.sh

soak: packages
	+@$(parallel) guest-debug $(soak_files)
	@V=1 $(call in_guest,debug) --timeout 7200 $(addprefix --file ,$(soak_files)) \
		--env 'ONLY=$(or $(ONLY),$(soak_programs))' --env SEED=$(SEED) --env CYCLES=$(CYCLES) \
		--env REPLUGS=$(REPLUGS) --env STRIDE=1 --env PM_TEST=devices \
		selftests/kernel/run.sh | tee $(RESULTS)/soak.tap
	@selftests/lib/total $(RESULTS)/soak.tap

.PHONY: soak
