# SPDX-License-Identifier: GPL-2.0

bench_program := $(O)/selftests/bench/bench
bench_files := $(bench_program) selftests/kernel/no-udev.sh \
	$(addprefix selftests/bench/,run.sh baseline.py)

$(call program,guest,BENCH_PROGRAMS,selftests/bench/bench, \
	$(wildcard selftests/bench/*.c) $(STAND_SRCS) $(O)/libdisp.a, \
	,$(LIBDISP_LIBS) $(MQTT_LIBS))

bench: packages
	+@$(parallel) guest-$(kernel) $(bench_program)
	@TRACEFS=1 $(call in_guest,$(kernel)) --timeout 1800 $(addprefix --file ,$(bench_files)) \
		--env 'ONLY=$(ONLY)' --env SMP=$(SMP) --command selftests/bench/run.sh

.PHONY: bench
