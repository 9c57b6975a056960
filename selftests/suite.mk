# SPDX-License-Identifier: GPL-2.0
#
# make test, vm, demo and fuzz. Read last, once every folder has listed its tests.

KERNELS := 6.1 6.12 debug
# One more than the CPUs, since some of the jobs are downloads.
JOBS ?= $(shell echo $$(($$(nproc) + 1)))
# Guests mostly wait for serial lines, so a kernel's tests are dealt out to several.
GUESTS ?= $(if $(T),1,3)
# Seconds: after which a test counts as hung, and for each fuzzer.
TIMEOUT ?= 3600
FUZZ_TIME ?= 600
RESULTS := $(O)/results

# T picks the tests whose path contains one of its words; K picks where they run.
pick = $(if $(T),$(strip $(foreach test,$1,$(if $(strip \
	$(foreach word,$(T),$(findstring $(word),$(test)))),$(test)))),$1)
places := $(or $(K),6.12 host)
host_tests := $(call pick,$(HOST_TESTS))
fuzzers := $(call pick,$(FUZZERS))
# A script that no folder lists runs in the guest.
vm_tests := $(or $(call pick,$(VM_TESTS) $(SMP_TESTS) $(if $(T)$(filter 6.12,$(places)), \
	$(CLOCK_TESTS))),$(if $(host_tests),,$(wildcard $(T))))

# $(call share,GUEST): the tests of the guest `smp`, or of one from 1 to GUESTS.
share = $(if $(filter smp,$1),$(filter $(SMP_TESTS),$(vm_tests)),$(shell \
	printf '%s\n' $(filter-out $(SMP_TESTS),$(vm_tests)) | sed -n '$1~$(GUESTS)p'))
guests = $(foreach guest,smp $(shell seq $(GUESTS)),$(if $(call share,$(guest)),$(guest)))

# $(call needed,TESTS,FILES): FILES, less the programs of folders that have none of TESTS.
folders = $(foreach path,$1,$(word 2,$(subst /, ,$(path:$(O)/%=%))))
needed = $(if $(T),$(filter-out $(O)/selftests/%,$2) $(foreach folder,$(sort $(call folders,$1)), \
	$(filter $(O)/selftests/$(folder)/%,$2)),$2)
host_files := $(call needed,$(host_tests),$(HOST_FILES))
vm_files := $(call needed,$(vm_tests),$(VM_FILES))

kernels := $(if $(vm_tests),$(filter-out host,$(places)))
guest_runs = $(foreach name,$(kernels),$(addprefix $(name)-,$(guests)))
runs = $(guest_runs) $(if $(host_tests),$(filter host,$(places)))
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
	@selftests/vm/kernel busybox >/dev/null

stage: $(PRODUCTS)
	@rm -rf $(O)/stage
	@$(MAKE) -s install DESTDIR=$(abspath $(O))/stage INSTALL_MODULE=no

# What $(call in_guest,KERNEL[,LOG]) needs. That runs selftests/vm/run with the product installed.
$(KERNELS:%=guest-%): guest-%: guest-root $(O)/kernels/% stage
	@mkdir -p $(O)/stage-$* $(RESULTS)
	@$(MAKE) -s install-module KDIR=$(realpath $(O)/kernels/$*)/build \
		DESTDIR=$(abspath $(O))/stage-$*

in_guest = BUILD=$(O) selftests/vm/run --kernel $(O)/kernels/$1 --install $(O)/stage \
	--install $(O)/stage-$1 --log $(RESULTS)/$(or $2,$1).console $(if $(V),--env V=1)
on_host = BUILD=$(abspath $(O)) PATH="$(abspath $(O)):$$PATH" \
	PANEL_MODEL_PATH=$(CURDIR)/libdisp/models selftests/lib/run-test
# Keeps all of the TAP, and shows the cases that passed only if T or V is set.
keep = tee $(RESULTS)/$1.tap | \
	{ grep --line-buffered -aEv '^(TAP version|1\.\.$(if $(T)$(V),,|ok ))' || true; }

ready-host: $(PRODUCTS) $(host_tests) $(host_files)
$(KERNELS:%=ready-%): ready-%: guest-% $(vm_tests) $(vm_files)

# Built while the guests run.
run-host:
	+@$(parallel) ready-host
	@{ $(foreach test,$(host_tests),$(on_host) $(TIMEOUT) $(test);) } | \
		selftests/lib/tally host | $(call keep,host)

# run-KERNEL-GUEST
run-%: name = $(word 1,$(subst -, ,$*))
run-%: guest = $(word 2,$(subst -, ,$*))
run-%:
	@CPUS=$(if $(filter smp,$(guest)),2,1) $(call in_guest,$(name),$*) --timeout $(TIMEOUT) \
		$(addprefix --file ,$(vm_files)) $(call share,$(guest)) | $(call keep,$*)

test: packages
	$(if $(filter-out $(KERNELS) host,$(K)),$(error K takes $(KERNELS) host))
	$(if $(strip $(runs)),,$(error no test matches T='$(T)' K='$(K)'))
	@mkdir -p $(RESULTS) && rm -f $(places:%=$(RESULTS)/%[-.]*)
	$(if $(kernels),+@$(parallel) $(kernels:%=ready-%))
	@$(MAKE) -j $(runs:%=run-%)
	@selftests/lib/total $(runs:%=$(RESULTS)/%.tap)

# CMD, or else a shell, in a guest that has the tests too.
vm: packages
	+@$(parallel) ready-$(kernel)
	@$(call in_guest,$(kernel)) --timeout $(TIMEOUT) $(addprefix --file ,$(vm_files) $(vm_tests)) \
		$(if $(value CMD),--command '$(subst ','\'',$(value CMD))',--shell)
unexport CMD

# $(call step,TEXT) before a command shows that line, and the output only on failure.
step = selftests/lib/step $(O)/demo.log '$1'

demo:
	@mkdir -p $(O) && : >$(O)/demo.log
	@$(call step,Installing the Debian packages that are missing) \
		selftests/lib/install-packages selftests/vm/packages.host
	+@$(call step,Building the tools and fetching a guest with Debian 12) \
		$(parallel) guest-root $(O)/kernels/$(kernel) all INSTALL_MODULE=no
	+@$(call step,Building the module for that guest) $(parallel) guest-$(kernel)
	@echo 'Starting the guest...'
	@if [ -t 0 ] && [ -t 1 ]; then set -- --shell; fi; CPUS=1 $(call in_guest,$(kernel)) \
		--timeout $(TIMEOUT) --file selftests/vm/demo --command selftests/vm/demo "$$@"

fuzz: packages
	$(if $(fuzzers),,$(error no fuzzer matches T='$(T)'))
	@selftests/lib/install-packages selftests/lib/packages.fuzz
	+@$(parallel) $(fuzzers)
	@mkdir -p $(RESULTS)
	@{ $(foreach fuzzer,$(fuzzers),NAME=$(fuzzer) $(on_host) $$(($(FUZZ_TIME) + $(TIMEOUT))) \
		selftests/lib/fuzz $(FUZZ_TIME) $(fuzzer) $(seeds.$(fuzzer));) } | \
		selftests/lib/tally fuzz | tee $(RESULTS)/fuzz.tap
	@selftests/lib/total $(RESULTS)/fuzz.tap

.PHONY: packages guest-root stage test vm demo fuzz ready-host run-host \
	$(foreach step,guest ready,$(KERNELS:%=$(step)-%))
