# SPDX-License-Identifier: GPL-2.0
#
# How test programs are built. Each call makes $(O)/NAME and lists it:
#
#   $(call host_test,NAME,SOURCES,CPPFLAGS,LIBS)	under ASan and UBSan
#   $(call host_program,NAME,SOURCES,CPPFLAGS,LIBS)	the same, for host tests to run
#   $(call vm_test,NAME,SOURCES,CPPFLAGS,LIBS)
#   $(call vm_test32,NAME,SOURCES,CPPFLAGS,LIBS)	as a 32-bit program
#   $(call vm_program,NAME,SOURCES,CPPFLAGS,LIBS)	for guest tests to run
#   $(call fuzzer,NAME,SOURCES,CPPFLAGS,LIBS,SEEDS)	SEEDS: folders, files, a .dict
#
# A source is compiled once for each kind, with the CPPFLAGS of all its users.
# An archive among the SOURCES is linked as it is.

CLANG ?= clang
KERNEL_TOOLS := $(O)/kernel-tools
STAND_SRCS := $(wildcard selftests/stand/*.c)
# The harness's fixtures and libFuzzer's entry point have no prototypes.
TEST_CPPFLAGS := -Iselftests/lib -isystem $(KERNEL_TOOLS)/include -Wno-missing-prototypes

# Without PIE, since these sanitizers can crash at start where addresses are very random.
SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
cc.asan = $(CC) $(ALL_CFLAGS) $(SANITIZE)
ld.asan = -no-pie
cc.fuzz = $(CLANG) $(ALL_CFLAGS) $(SANITIZE) -fsanitize=fuzzer-no-link \
	-Wno-format-nonliteral -Wno-missing-field-initializers
ld.fuzz = -no-pie -fsanitize=fuzzer
cc.guest = $(CC) $(ALL_CFLAGS) -O1
# The guest has no 32-bit libraries. asm/ is the same for both widths, and asking
# for it here spares us gcc-multilib, which cannot be installed beside a cross compiler.
CC32 ?= $(CC) -m32 -idirafter /usr/include/x86_64-linux-gnu
cc.guest32 = $(CC32) $(ALL_CFLAGS) -O1
ld.guest32 = -static

define object_rule
$(O)/$1/%.o: %.c | $(KERNEL_TOOLS)
	@mkdir -p $$(@D)
	$$(call say,CC,$$@)$$(cc.$1) $$(ALL_CPPFLAGS) $$(TEST_CPPFLAGS) -MMD -MP -c -o $$@ $$<
endef
$(foreach kind,asan fuzz guest guest32,$(eval $(call object_rule,$(kind))))

# KIND,LIST,NAME,SOURCES,CPPFLAGS,LIBS
define program_rule
$2 += $(O)/$3
$(patsubst %.c,$(O)/$1/%.o,$(filter %.c,$4)): ALL_CPPFLAGS += $5
$(O)/$3: $(patsubst %.c,$(O)/$1/%.o,$4)
	@mkdir -p $$(@D)
	$$(call say,LD,$$@)$$(cc.$1) $$(ld.$1) $$(LDFLAGS) -o $$@ $$(filter %.o %.a,$$^) $6 -pthread
endef
program = $(eval $(call program_rule,$1,$2,$(strip $3),$(strip $4),$(strip $5),$(strip $6)))

host_test = $(call program,asan,HOST_TESTS,$1,$2,$3,$4)
host_program = $(call program,asan,HOST_FILES,$1,$2,$3,$4)
vm_test = $(call program,guest,VM_TESTS,$1,$2,$3,$4)
vm_test32 = $(call program,guest32,VM_TESTS,$1,$2,$3,$4)
vm_program = $(call program,guest,VM_FILES,$1,$2,$3,$4)
fuzzer = $(call program,fuzz,FUZZERS,$1,$2,$3,$4)$(eval seeds.$(O)/$(strip $1) := $(strip $5))

# The kselftest headers and checkpatch, out of Debian's kernel source.
$(KERNEL_TOOLS):
	@mkdir -p $(@D)
	@folder=$$(selftests/vm/kernel tools) && ln -sfn "$$folder" $@
