# SPDX-License-Identifier: GPL-2.0
#
# The build for arm64, and the baselines of the interfaces.

ARM64 := aarch64-linux-gnu
arm64_root = $(realpath $(O)/arm64-root)/root
arm64_libs = $(arm64_root)/usr/lib/$(ARM64)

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
	@selftests/lib/install-packages selftests/vm/packages.host selftests/abi/packages.abi

$(O)/arm64-root:
	@mkdir -p $(@D)
	@folder=$$(selftests/vm/kernel arm64 $$(grep -v '^#' selftests/abi/packages.arm64)) && \
		ln -sfn "$$folder" $@

cross: abi-packages $(O)/arm64-root
	+@PKG_CONFIG_LIBDIR=$(arm64_libs)/pkgconfig PKG_CONFIG_SYSROOT_DIR=$(arm64_root) \
		$(parallel) all O=$(O)/arm64 WERROR=1 CC=$(ARM64)-gcc AR=$(ARM64)-ar \
		CPPFLAGS='-isystem $(arm64_root)/usr/include -isystem $(arm64_root)/usr/include/$(ARM64)' \
		LDFLAGS='-L$(arm64_libs) -Wl,-rpath-link,$(arm64_libs):$(arm64_root)/lib/$(ARM64)' \
		KDIR=$(arm64_root)/../build KBUILD_FLAGS='ARCH=arm64 CROSS_COMPILE=$(ARM64)-'
	@set -e; for file in $(O)/arm64/kmod-*/n_panel.ko \
		$(addprefix $(O)/arm64/,libdisp.so.1 panelctl panel-sim); do \
		readelf -h $$file | grep -q AArch64; echo "$$file: arm64"; done

$(O)/libdisp.abi: $(O)/libdisp.so.1
	$(call say,ABIDW,$@)abidw $(ABI_OPTIONS) --out-file $@ $<

abi-check: abi-packages
	+@$(parallel) $(O)/libdisp.abi $(O)/panelctl
	abidiff --no-added-syms selftests/abi/libdisp.baseline $(O)/libdisp.abi
	selftests/abi/uapi-layout check $(CC)
	selftests/abi/uapi-layout check $(cc.guest32)
	selftests/abi/uapi-layout check $(ARM64)-gcc
	selftests/abi/names check $(O)/panelctl

abi-baseline: abi-packages
	+@$(parallel) $(O)/libdisp.abi $(O)/panelctl
	cp $(O)/libdisp.abi selftests/abi/libdisp.baseline
	selftests/abi/uapi-layout print >selftests/abi/uapi.baseline
	selftests/abi/names print $(O)/panelctl >selftests/abi/names.baseline

.PHONY: abi-packages cross abi-check abi-baseline
