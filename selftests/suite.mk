# SPDX-License-Identifier: GPL-2.0
#
# make test, vm, demo and fuzz. Read last, once every folder has listed its tests.

KERNELS := debug 6.1 6.12
JOBS ?= $(shell nproc)
# Seconds: for one test, and for each fuzzer in `make fuzz` and in `make test`.
TIMEOUT ?= 1800
FUZZ_TIME ?= 600
FUZZ_BRIEFLY := 3
RESULTS := $(O)/results

# T picks the tests whose path contains one of its words; K picks where they run.
containing = $(if $1,$(strip $(foreach test,$2,$(if $(strip \
	$(foreach word,$1,$(findstring $(word),$(test)))),$(test)))),$2)
pick = $(call containing,$(T),$1)
places := $(or $(K),$(KERNELS) host)
host_tests := $(call pick,$(HOST_TESTS))
fuzzers := $(call pick,$(FUZZERS))
# A script that no folder lists runs in the guest.
vm_tests := $(or $(call pick,$(VM_TESTS)),$(if $(host_tests)$(fuzzers),,$(wildcard $(T))))
# Starting a process takes ten times as long on the debug kernel. Unless T or K
# is given, it runs only the module's kselftests.
DEBUG_T ?= $(if $(T)$(K),,selftests/kernel/)
tests_on = $(call containing,$(if $(filter debug,$1),$(DEBUG_T)),$(vm_tests))

# $(call needed,TESTS,FILES): FILES, less the programs of folders that have none of TESTS.
folders = $(foreach path,$1,$(word 2,$(subst /, ,$(path:$(O)/%=%))))
needed = $(if $(T),$(filter-out $(O)/selftests/%,$2) $(foreach folder,$(sort $(call folders,$1)), \
	$(filter $(O)/selftests/$(folder)/%,$2)),$2)
host_files := $(call needed,$(host_tests),$(HOST_FILES))
vm_files := $(call needed,$(vm_tests),$(VM_FILES))

runs := $(if $(vm_tests),$(filter-out host,$(places))) \
	$(if $(host_tests)$(fuzzers),$(filter host,$(places)))
kernel := $(firstword $(K) 6.12)

# The rest is read anew by each of these, as pkg-config's answers may have changed.
parallel = $(MAKE) $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(JOBS))

packages:
	@selftests/lib/install-packages $(wildcard selftests/*/packages.host)

# Looked up once; `make clean` moves on to the kernels that apt offers then.
$(O)/kernels/%:
	@mkdir -p $(@D)
	@folder=$$(selftests/vm/kernel $*) && ln -sfn "$$folder" $@
.PRECIOUS: $(O)/kernels/%

guest-root:
	@selftests/vm/root >/dev/null

stage: $(PRODUCTS)
	@rm -rf $(O)/stage
	@$(MAKE) -s install DESTDIR=$(abspath $(O))/stage INSTALL_MODULE=no

# What $(call in_guest,KERNEL) needs. That runs selftests/vm/run with the product installed.
$(KERNELS:%=guest-%): guest-%: $(O)/kernels/% stage guest-root
	@mkdir -p $(O)/stage-$* $(RESULTS)
	@$(MAKE) -s install-module KDIR=$(realpath $<)/build \
		DESTDIR=$(abspath $(O))/stage-$*

in_guest = BUILD=$(O) selftests/vm/run --kernel $(O)/kernels/$1 --install $(O)/stage \
	--install $(O)/stage-$1 --log $(RESULTS)/$1.console $(if $(V),--env V=1)
on_host = BUILD=$(abspath $(O)) PATH="$(abspath $(O)):$$PATH" \
	PANEL_MODEL_PATH=$(CURDIR)/libdisp/models selftests/lib/run-test
# $(call fuzz_each,SECONDS)
fuzz_each = $(foreach fuzzer,$(fuzzers),NAME=$(fuzzer) $(on_host) $$(($1 + $(TIMEOUT))) \
	selftests/lib/fuzz $1 $(fuzzer) $(seeds.$(fuzzer));)
# Keeps all of the TAP, and shows the cases that passed only if T or V is set.
keep = tee $(RESULTS)/$1.tap | \
	{ grep --line-buffered -aEv '^(TAP version|1\.\.$(if $(T)$(V),,|ok ))' || true; }

ready-host: $(PRODUCTS) $(host_tests) $(host_files) $(fuzzers)
$(KERNELS:%=ready-%): ready-%: guest-% $(vm_tests) $(vm_files)

run-host:
	@{ $(foreach test,$(host_tests),$(on_host) $(TIMEOUT) $(test);) \
		$(call fuzz_each,$(FUZZ_BRIEFLY)) } | selftests/lib/tally host | $(call keep,host)

$(KERNELS:%=run-%): run-%:
	@$(call in_guest,$*) --timeout $(TIMEOUT) $(addprefix --file ,$(vm_files)) \
		$(call tests_on,$*) | $(call keep,$*)

# The guests mostly wait for serial lines, so they all run at once.
test: packages
	$(if $(filter-out $(KERNELS) host,$(K)),$(error K takes $(KERNELS) host))
	$(if $(strip $(runs)),,$(error no test matches T='$(T)' K='$(K)'))
	@rm -rf $(RESULTS) && mkdir -p $(RESULTS)
	+@$(parallel) $(runs:%=ready-%)
	@$(MAKE) -j $(runs:%=run-%)
	@selftests/lib/total $(runs:%=$(RESULTS)/%.tap)

# CMD, or else a shell, in a guest that has the tests too.
vm: packages
	+@$(parallel) ready-$(kernel)
	@$(call in_guest,$(kernel)) --timeout $(TIMEOUT) $(addprefix --file ,$(vm_files) $(vm_tests)) \
		$(if $(value CMD),--command '$(subst ','\'',$(value CMD))',--shell)
unexport CMD

demo:
	@selftests/lib/install-packages selftests/vm/packages.host
	+@$(parallel) guest-$(kernel)
	@if [ -t 0 ] && [ -t 1 ]; then set -- --shell; fi; \
		$(call in_guest,$(kernel)) --file selftests/vm/demo --command selftests/vm/demo "$$@"

fuzz: packages
	+@$(parallel) $(fuzzers)
	@mkdir -p $(RESULTS)
	@{ $(call fuzz_each,$(FUZZ_TIME)) } | selftests/lib/tally fuzz | tee $(RESULTS)/fuzz.tap
	@selftests/lib/total $(RESULTS)/fuzz.tap

.PHONY: packages guest-root stage test vm demo fuzz ready-host run-host \
	$(foreach step,guest ready run,$(KERNELS:%=$(step)-%))
