# SPDX-License-Identifier: GPL-2.0

# How many states clang's analyzer may explore for a function. This is its own default.
DEPTH ?= 225000

lint_files = $(if $(FILES),$(shell find $(FILES) -type f),$(shell git ls-files 2>/dev/null))
lint_module = $(filter kmod/%.c,$(lint_files))
lint_kdir = $(realpath $(O)/kernels/6.12)/build
lint_flags = -std=gnu11 -O2 $(WARNINGS) $(ALL_CPPFLAGS) $(PANELCTL_CPPFLAGS) $(PANELD_PLACE) \
	$(filter-out -W%,$(TEST_CPPFLAGS)) -Itools/sim $(LINT_CPPFLAGS)

lint-packages:
	@selftests/lib/install-packages selftests/vm/packages.host selftests/lint/packages.lint

# Kbuild runs gcc and sparse on the module, and leaves its flags for clang-tidy.
lint-module-%: $(O)/kernels/%
	@rm -rf $(O)/lint/$*
	+@selftests/lib/check 'gcc and sparse: the module for $*' $(MAKE) -s module V=1 WERROR=1 \
		KMOD=$(O)/lint/$* KDIR=$(realpath $<)/build \
		KBUILD_FLAGS='-s W=1 C=1 CF=-Wsparse-error' >$(O)/lint/module-$*.tap

lint-files: $(KERNEL_TOOLS) $(if $(lint_module),lint-module-6.1 lint-module-6.12)
	@printf '%s\n' $(lint_files) | BUILD=$(O) CC=$(CC) KDIR=$(lint_kdir) KMOD=$(O)/lint/6.12 \
		DEPTH=$(DEPTH) FLAGS="$(subst ",\",$(subst ',,$(lint_flags)))" \
		xargs -n 16 -P $(JOBS) sh -c \
		'selftests/lint/lint "$$@" >$$(mktemp $(O)/lint/XXXXXX.tap) || true' sh

lint: lint-packages
	$(if $(lint_files),,$(error nothing to check: outside a git checkout, set FILES))
	@rm -rf $(O)/lint && mkdir -p $(O)/lint
	+@$(parallel) lint-files
	@# A batch may hold only files that no checker reads, such as documents.
	@grep -lx '1\.\.0' $(O)/lint/*.tap | xargs -r rm
	@grep -h '^#' $(O)/lint/*.tap || true
	@selftests/lib/total $(O)/lint/*.tap

.PHONY: lint lint-packages lint-files
