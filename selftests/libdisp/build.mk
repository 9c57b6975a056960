# SPDX-License-Identifier: GPL-2.0

DISP_TESTS := selftests/libdisp
disp_stand := $(addprefix selftests/stand/,sim.c util.c)
KERNEL_CHECK_SRCS := $(DISP_TESTS)/kernel_check.c kmod/sched/props.c kmod/sched/props_check.c

$(call host_test,$(DISP_TESTS)/text_files,$(DISP_TESTS)/text_files.c $(LIBDISP_INTERNAL_SRCS))
$(call host_test,$(DISP_TESTS)/values,$(DISP_TESTS)/values.c $(DISP_TESTS)/payloads.c \
	$(DISP_TESTS)/rows.c $(LIBDISP_INTERNAL_SRCS))
$(call host_test,$(DISP_TESTS)/model_files, \
	$(DISP_TESTS)/model_files.c $(KERNEL_CHECK_SRCS) $(LIBDISP_INTERNAL_SRCS))
$(call host_test,$(DISP_TESTS)/format2,$(DISP_TESTS)/format2.c $(DISP_TESTS)/payloads.c \
	$(KERNEL_CHECK_SRCS) $(LIBDISP_INTERNAL_SRCS))
$(call host_program,$(DISP_TESTS)/a6_requests, \
	$(DISP_TESTS)/a6_requests.c $(LIBDISP_INTERNAL_SRCS))
HOST_TESTS += $(DISP_TESTS)/a6_client.sh $(DISP_TESTS)/products.sh
HOST_FILES += $(O)/model-page

$(call fuzzer,$(DISP_TESTS)/fuzz_model,$(DISP_TESTS)/fuzz_model.c $(KERNEL_CHECK_SRCS) $(LIBDISP_INTERNAL_SRCS),,, \
	$(DISP_TESTS)/seeds $(addprefix libdisp/models/,gpo-ts.model th-55lfv5.model))

$(call vm_test,$(DISP_TESTS)/every_setting, \
	$(DISP_TESTS)/every_setting.c $(DISP_TESTS)/rows.c $(disp_stand) $(O)/libdisp.a,,$(LIBDISP_LIBS))
# These two use the shared library, as programs do.
$(call vm_test,$(DISP_TESTS)/api,$(DISP_TESTS)/api.c $(disp_stand),,$(O)/libdisp.so.1)
$(call vm_program,$(DISP_TESTS)/kiosk,libdisp/examples/kiosk.c,,$(O)/libdisp.so.1)
$(O)/$(DISP_TESTS)/api $(O)/$(DISP_TESTS)/kiosk: $(O)/libdisp.so.1
VM_TESTS += $(DISP_TESTS)/users.sh
VM_FILES += $(DISP_TESTS)/manuals

# Debian's npm conflicts with the Node.js of other sources, which brings its own.
packages: packages-npm
packages-npm:
	@command -v npm >/dev/null || selftests/lib/install-packages selftests/libdisp/packages.npm
.PHONY: packages-npm
