# SPDX-License-Identifier: GPL-2.0
#
# The baselines of the interfaces.

# Only <libdisp.h> is public: what its opaque types hold may change.
ABI_OPTIONS := --drop-private-types --no-corpus-path --no-comp-dir-path --no-show-locs \
	--no-architecture --no-elf-needed --type-id-style hash --drop-undefined-syms \
	--header-file libdisp/libdisp.h

# Copies of what the first release had, which must go on working.
$(call vm_program,selftests/abi/first_client,selftests/abi/first_client.c)
$(call vm_program,selftests/abi/kiosk,selftests/abi/released/kiosk.c, \
	-include selftests/abi/released/libdisp.h,$(O)/libdisp.so.1)
$(O)/selftests/abi/kiosk: $(O)/libdisp.so.1
VM_TESTS += selftests/abi/released.sh
VM_FILES += $(wildcard selftests/abi/released/*.model)

abi-packages:
	@selftests/lib/install-packages selftests/vm/packages.host selftests/vm/packages.cross \
		selftests/kernel/packages.host selftests/abi/packages.abi

$(O)/libdisp.abi: $(O)/libdisp.so.1
	$(call say,ABIDW,$@)abidw $(ABI_OPTIONS) --out-file $@ $<

abi-check: abi-packages
	+@$(parallel) $(O)/libdisp.abi $(O)/panelctl
	abidiff --no-added-syms selftests/abi/libdisp.baseline $(O)/libdisp.abi
	selftests/abi/uapi-layout check $(CC)
	selftests/abi/uapi-layout check $(cc.guest32)
	selftests/abi/uapi-layout check $(triplet.arm64)-gcc
	selftests/abi/uapi-layout check $(triplet.armhf)-gcc
	selftests/abi/names check $(O)/panelctl

abi-baseline: abi-packages
	+@$(parallel) $(O)/libdisp.abi $(O)/panelctl
	cp $(O)/libdisp.abi selftests/abi/libdisp.baseline
	selftests/abi/uapi-layout print >selftests/abi/uapi.baseline
	selftests/abi/names print $(O)/panelctl >selftests/abi/names.baseline

.PHONY: abi-packages abi-check abi-baseline
