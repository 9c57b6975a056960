# SPDX-License-Identifier: GPL-2.0

SMP_TESTS += selftests/vm/selfcheck.sh
ARM64_TESTS += selftests/vm/pl011.sh

# The builds for other processors, each in $(O)/ARCHITECTURE.

ARCHITECTURES := arm64 armhf
triplet.arm64 := aarch64-linux-gnu
triplet.armhf := arm-linux-gnueabihf
machine.arm64 := AArch64
machine.armhf := ARM

$(ARCHITECTURES:%=$(O)/libraries-%): $(O)/libraries-%: selftests/abi/packages.arm64
	@mkdir -p $(@D)
	@folder=$$(selftests/vm/libraries $* $<) && ln -sfn "$$folder" $@

# $(call cross_make,ARCHITECTURE) GOAL...
cross_make = $(call cross_make_in,$1,$(triplet.$1),$(abspath $(O))/libraries-$1)
cross_make_in = PKG_CONFIG_LIBDIR=$3/usr/lib/$2/pkgconfig PKG_CONFIG_SYSROOT_DIR=$3 \
	$(parallel) O=$(O)/$1 CC=$2-gcc AR=$2-ar CC32=$(triplet.armhf)-gcc \
	CPPFLAGS='-isystem $3/usr/include -isystem $3/usr/include/$2' \
	LDFLAGS='-L$3/usr/lib/$2 -Wl,-rpath-link,$3/usr/lib/$2:$3/lib/$2'

$(ARCHITECTURES:%=cross-%): cross-%: $(O)/libraries-% $(O)/kernels/%
	+@$(call cross_make,$*) all WERROR=1 KDIR=$(realpath $(O)/kernels/$*)/build
	@set -e; for file in $(O)/$*/kmod-*/n_panel.ko \
		$(addprefix $(O)/$*/,libdisp.so.1 panelctl paneld panel-sim); do \
		readelf -h $$file | grep -q 'Machine: *$(machine.$*)$$'; echo "$$file: $*"; done

cross:
	@selftests/lib/install-packages selftests/vm/packages.host selftests/vm/packages.cross
	+@$(parallel) $(ARCHITECTURES:%=cross-%)

.PHONY: cross $(ARCHITECTURES:%=cross-%)
