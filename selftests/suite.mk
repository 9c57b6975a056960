# SPDX-License-Identifier: GPL-2.0
#
# make test, vm, demo and fuzz. Read last, once every folder has listed its tests.

PC_KERNELS := 6.1 6.12 newest debug
KERNELS := $(PC_KERNELS) arm64
# One more than the CPUs, since some of the jobs are downloads.
JOBS ?= $(shell echo $$(($$(nproc) + 1)))
# Guests mostly wait for serial lines, so a kernel's tests are dealt out to several.
GUESTS ?= $(if $(T),1,3)
# Seconds: after which a test counts as hung, and for each fuzzer.
TIMEOUT ?= 3600
FUZZ_TIME ?= 600
RESULTS := $(O)/results

# T picks the tests whose path contains one of its words; K picks where they run.
containing = $(strip $(foreach test,$2,$(if $(strip \
	$(foreach word,$1,$(findstring $(word),$(test)))),$(test))))
pick = $(if $(T),$(call containing,$(T),$1),$(call length.$(LONG),$1))

# These would take `make test` past ten minutes. LONG=yes adds them; LONG=only runs no other.
export LONG ?= $(if $(filter vm,$(MAKECMDGOALS)),yes,no)
long_tests := config/binding.sh diagnose/detect.sh diagnose/doctor.sh hotplug/flap.sh \
	hotplug/hotplug.sh hotplug/search.sh hours/makes.sh libdisp/every_setting network/makers.sh \
	network/peers.sh network/pin.sh network/wake.sh panelctl/recipes.sh
length.no = $(filter-out $(long_tests:%=\%/%),$1)
length.only = $(filter $(long_tests:%=\%/%),$1)
length.yes = $1

places := $(or $(K),6.12 host)
host_tests := $(call pick,$(HOST_TESTS))
fuzzers := $(call pick,$(FUZZERS))
# A script that no folder lists runs in the guest.
unlisted = $(if $(host_tests)$(call pick,$(ARM64_TESTS)),,$(wildcard $(T)))
pc_tests := $(or $(call pick,$(VM_TESTS) $(SMP_TESTS) $(if $(T)$(filter 6.12,$(places)), \
	$(CLOCK_TESTS))),$(unlisted))
# On arm64, unless T says otherwise, those that the processor or the board can matter to.
arm64_tests := $(or $(call containing,$(or $(T),kernel/ hotplug/ vm/ abi/ libdisp/api panelctl/verbs), \
	$(VM_TESTS) $(SMP_TESTS) $(CLOCK_TESTS) $(ARM64_TESTS)),$(unlisted))
tests_on = $(if $(filter arm64,$1),$(arm64_tests),$(pc_tests))

# $(call share,KERNEL,GUEST): the tests of the guest `smp`, or of one from 1 to GUESTS.
share = $(if $(filter smp,$2),$(filter $(SMP_TESTS),$(tests_on)),$(shell \
	selftests/lib/deal $2 $(GUESTS) $(filter-out $(SMP_TESTS),$(tests_on))))
guests = $(foreach guest,smp $(shell seq $(GUESTS)),$(if $(call share,$1,$(guest)),$(guest)))

# The build folder of a kernel's guest, and $(call built_for,KERNEL,FILES) in it.
build_of = $(O)$(if $(filter arm64,$1),/arm64)
built_for = $(patsubst $(O)/%,$(build_of)/%,$2)

# $(call needed,TESTS,FILES): FILES, less the programs of folders that have none of TESTS.
folders = $(foreach path,$1,$(word 2,$(subst /, ,$(path:$(O)/%=%))))
needed = $(if $(T),$(filter-out $(O)/selftests/%,$2) $(foreach folder,$(sort $(call folders,$1)), \
	$(filter $(O)/selftests/$(folder)/%,$2)),$2)
host_files := $(call needed,$(host_tests),$(HOST_FILES))
files_on = $(call built_for,$1,$(call needed,$(tests_on),$(VM_FILES)))
all_on = $(files_on) $(call built_for,$1,$(tests_on))

kernels := $(strip $(foreach name,$(filter-out host,$(places)),$(if $(call tests_on,$(name)),$(name))))
guest_runs = $(foreach name,$(kernels),$(addprefix $(name)-,$(call guests,$(name))))
runs = $(guest_runs) $(if $(host_tests),$(filter host,$(places)))
kernel := $(firstword $(K) 6.12)

# The rest is read anew by each of these, as pkg-config's answers may have changed.
parallel = $(MAKE) $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(JOBS))

cross_packages := $(if $(filter arm64,$(K)),selftests/vm/packages.cross)
packages:
	@selftests/lib/install-packages $(wildcard selftests/*/packages.host) $(cross_packages)

# Looked up once; `make clean` moves on to the kernels that apt offers then.
$(O)/kernels/%:
	@mkdir -p $(@D)
	@folder=$$(selftests/vm/kernel $*) && ln -sfn "$$folder" $@
.PRECIOUS: $(O)/kernels/%

$(KERNELS:%=root-%): root-%:
	@selftests/vm/root --kernel $* >/dev/null
	@selftests/vm/kernel busybox $* >/dev/null

stage: $(PRODUCTS)
	@rm -rf $(O)/stage
	@$(MAKE) -s install DESTDIR=$(abspath $(O))/stage INSTALL_MODULE=no

$(PC_KERNELS:%=product-%): stage
product-arm64: $(O)/libraries-arm64
	+@$(call cross_make,arm64) stage

# What $(call in_guest,KERNEL[,LOG]) needs. That runs selftests/vm/run with the product installed.
$(KERNELS:%=guest-%): guest-%: root-% $(O)/kernels/% product-%
	@mkdir -p $(O)/stage-$* $(RESULTS)
	@$(MAKE) -s install-module KDIR=$(realpath $(O)/kernels/$*)/build \
		DESTDIR=$(abspath $(O))/stage-$*

in_guest = BUILD=$(build_of) selftests/vm/run --kernel $(O)/kernels/$1 --install $(build_of)/stage \
	--install $(O)/stage-$1 --log $(RESULTS)/$(or $2,$1).console $(if $(V),--env V=1)
on_host = BUILD=$(abspath $(O)) PATH="$(abspath $(O)):$$PATH" \
	PANEL_MODEL_PATH=$(CURDIR)/libdisp/models selftests/lib/run-test
# Keeps all of the TAP, and shows the cases that passed only if T or V is set.
keep = tee $(RESULTS)/$1.tap | \
	{ grep --line-buffered -aEv '^(TAP version|1\.\.$(if $(T)$(V),,|ok ))' || true; }

ready-host: $(PRODUCTS) $(host_tests) $(host_files)
$(PC_KERNELS:%=ready-%): ready-%: guest-% $(call all_on,pc)
ready-arm64: guest-arm64
	+@$(call cross_make,arm64) -s $(call all_on,arm64)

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
		$(addprefix --file ,$(call files_on,$(name))) \
		$(call built_for,$(name),$(call share,$(name),$(guest))) | $(call keep,$*)

test: packages
	$(if $(filter-out $(KERNELS) host,$(K)),$(error K takes $(KERNELS) host))
	$(if $(filter no yes only,$(LONG)),,$(error LONG takes no, yes or only))
	$(if $(strip $(runs)),,$(error no test matches T='$(T)' K='$(K)'))
	@mkdir -p $(RESULTS) && rm -f $(places:%=$(RESULTS)/%[-.]*)
	$(if $(kernels),+@$(parallel) $(kernels:%=ready-%))
	@$(MAKE) -j $(runs:%=run-%)
	@selftests/lib/total $(runs:%=$(RESULTS)/%.tap)

# CMD, or else a shell, in a guest that has the tests too.
vm: packages
	+@$(parallel) ready-$(kernel)
	@$(call in_guest,$(kernel)) --timeout $(TIMEOUT) $(addprefix --file ,$(call all_on,$(kernel))) \
		$(if $(value CMD),--command '$(subst ','\'',$(value CMD))',--shell)
unexport CMD

# $(call step,TEXT) before a command shows that line, and the output only on failure.
step = selftests/lib/step $(O)/demo.log '$1'

demo:
	$(if $(filter $(KERNELS),$(kernel)),,$(error K takes one of $(KERNELS)))
	@mkdir -p $(O) && : >$(O)/demo.log
	@$(call step,Installing the Debian packages that are missing) \
		selftests/lib/install-packages selftests/vm/packages.host $(cross_packages)
	+@$(call step,Building the tools and fetching a guest with Debian) \
		$(parallel) root-$(kernel) $(O)/kernels/$(kernel) product-$(kernel)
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

.PHONY: packages stage test vm demo fuzz ready-host run-host \
	$(foreach step,root product guest ready,$(KERNELS:%=$(step)-%))
