# SPDX-License-Identifier: GPL-2.0

VM_TESTS += $(addprefix selftests/hotplug/,attach.sh flap.sh hotplug.sh lasting.sh \
	privileges.sh reboot.sh search.sh)
VM_FILES += selftests/hotplug/sections.sh
$(call vm_program,selftests/hotplug/observe,selftests/hotplug/observe.c)

# Four adapters share the 500 rounds, in real time and beside two busy processes.
soak: soak-hotplug
soak-hotplug: packages
	+@$(parallel) guest-6.12
	@$(call in_guest,6.12,soak-hotplug) --timeout 7200 --file selftests/hotplug/sections.sh \
		--env LANES=4 --env ROUNDS=125 --env LOAD=2 selftests/hotplug/flap.sh | \
		tee $(RESULTS)/soak-hotplug.tap
	@CPUS=1 $(call in_guest,6.12,soak-wall) --timeout 7200 --file selftests/hotplug/sections.sh \
		--env WALL=64 selftests/hotplug/search.sh | tee $(RESULTS)/soak-wall.tap
	@selftests/lib/total $(RESULTS)/soak-hotplug.tap $(RESULTS)/soak-wall.tap

.PHONY: soak-hotplug
