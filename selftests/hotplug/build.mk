# SPDX-License-Identifier: GPL-2.0

VM_TESTS += $(addprefix selftests/hotplug/,attach.sh hotplug.sh privileges.sh reboot.sh)
VM_FILES += selftests/hotplug/sections.sh
$(call vm_program,selftests/hotplug/observe,selftests/hotplug/observe.c)
