# SPDX-License-Identifier: GPL-2.0
#
# make deb, install-deb and test-package. The test compiles the module in an emulated
# guest, which is too slow for make test.

DEBS := $(O)/deb
PACKAGE_KERNEL := 6.1
PACKAGE_TIMEOUT ?= 3600

HOST_TESTS += selftests/package/headers.sh

deb:
	@debian/scripts/build-debs $(VERSION) $(DEBS)

install-deb:
	@debian/scripts/install-debs $(DEBS) debian/scripts/build-debs $(VERSION) $(DEBS)

test-package-host: deb $(O)/kernels/$(PACKAGE_KERNEL)
	@mkdir -p $(O)/results
	@DEBS=$(abspath $(DEBS)) KDIR=$(realpath $(O)/kernels/$(PACKAGE_KERNEL))/build \
		selftests/lib/run-test $(PACKAGE_TIMEOUT) selftests/package/host.sh | \
		selftests/lib/tally package | tee $(O)/results/package-host.tap

test-package-guest: deb $(O)/kernels/$(PACKAGE_KERNEL)
	@mkdir -p $(O)/results
	@selftests/package/repack $(DEBS) $(DEBS)-next
	@echo linux-headers-$$(cat $(O)/kernels/$(PACKAGE_KERNEL)/release) >$(O)/packages.headers
	@root=$$(selftests/vm/root selftests/package/packages.clean $(O)/packages.headers) && \
		BUILD=$(O) MEMORY=2G selftests/vm/run --kernel $(O)/kernels/$(PACKAGE_KERNEL) \
		--root "$$root" --timeout $(PACKAGE_TIMEOUT) --log $(O)/results/package.console \
		$(if $(V),--env V=1) --file $(DEBS) --file $(DEBS)-next --file debian/scripts \
		selftests/package/guest.sh | \
		tee $(O)/results/package-guest.tap

test-package: packages
	@selftests/lib/install-packages selftests/package/packages.deb
	@$(MAKE) test-package-host test-package-guest
	@selftests/lib/total $(O)/results/package-host.tap $(O)/results/package-guest.tap

.PHONY: deb install-deb test-package test-package-host test-package-guest
