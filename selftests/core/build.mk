# SPDX-License-Identifier: GPL-2.0
#
# The module's codecs and scheduler on this machine, in virtual time.

core := selftests/core
core_models := $(core)/shipped.c $(KMOD_CORE_SRCS) $(LIBDISP_SRCS)
core_wire := $(core)/wire.c $(core_models) $(SIM_CORE_SRCS)

$(call host_test,$(core)/codecs,$(core)/codecs.c $(KMOD_CODEC_SRCS))
$(call host_test,$(core)/framing_files,$(core)/framing_files.c $(LIBDISP_INTERNAL_SRCS))
$(call host_test,$(core)/vendors,$(core)/vendors.c $(LIBDISP_INTERNAL_SRCS))
$(call host_test,$(core)/words,$(core)/words.c kmod/codec/word.c)
$(foreach test,queueing fairness power transitions waking faults doubts unlisted specs tables nec sony pjlink_sharp generations mix,\
	$(call host_test,$(core)/$(test),$(core)/$(test).c $(core_wire),-Itools/sim,$(LIBDISP_LIBS)))

$(foreach codec,stx a6 gpo,$(call fuzzer,$(core)/fuzz_$(codec),\
	$(core)/fuzz_$(codec).c $(core)/drive_codec.c $(KMOD_CODEC_SRCS),,,$(core)/frames.dict))
$(call fuzzer,$(core)/fuzz_table,$(core)/fuzz_table.c $(core)/drive_codec.c $(LIBDISP_INTERNAL_SRCS),,,\
	$(core)/framings $(FRAMINGS) $(core)/frames.dict)
$(foreach part,scheduler attach,$(call fuzzer,$(core)/fuzz_$(part),\
	$(core)/fuzz_$(part).c $(core)/drive_line.c $(core_models),,$(LIBDISP_LIBS),$(core)/frames.dict))
