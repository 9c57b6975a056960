# SPDX-License-Identifier: GPL-2.0

DUMP_SRCS := tools/panelctl/client/dump_file.c $(LIBDISP_SRCS)

$(call host_program,selftests/panelctl/redump,selftests/panelctl/redump.c $(DUMP_SRCS), \
	$(PANELCTL_CPPFLAGS),$(LIBDISP_LIBS))
$(call fuzzer,selftests/panelctl/fuzz_dump,selftests/panelctl/fuzz_dump.c $(DUMP_SRCS), \
	$(PANELCTL_CPPFLAGS),$(LIBDISP_LIBS),selftests/panelctl/dumps)

$(O)/selftests/panelctl/promtool: selftests/panelctl/fetch-promtool
	@mkdir -p $(@D)
	@program=$$($<) && ln -sfn "$$program" $@

HOST_TESTS += $(addprefix selftests/panelctl/,usage.sh dump_file.sh frames.sh)
HOST_FILES += $(O)/selftests/panelctl/promtool
VM_TESTS += selftests/panelctl/viewsonic.sh
VM_TESTS += $(addprefix selftests/panelctl/,verbs.sh values.sh confirm.sh events.sh setup.sh \
	recipes.sh vendors.sh families.sh nec_sony.sh)
VM_FILES += $(addprefix selftests/panelctl/,common.sh dumps metrics.prom) docs/using/recipes.md
