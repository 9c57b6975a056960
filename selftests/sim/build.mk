# SPDX-License-Identifier: GPL-2.0

$(foreach test,lists displays vendors timing faults,$(call host_test,selftests/sim/$(test), \
	selftests/sim/$(test).c selftests/sim/bench.c $(SIM_CORE_SRCS),-Itools/sim))

# program.sh runs this build, so that the sanitizers also cover the I/O.
$(call host_program,selftests/sim/panel-sim,$(SIM_SRCS),,$(SIM_LIBS))
$(call host_program,selftests/sim/talk,selftests/sim/talk.c)
HOST_TESTS += selftests/sim/program.sh
VM_TESTS += selftests/sim/network.sh
VM_FILES += selftests/sim/hear.sh

$(call fuzzer,selftests/sim/fuzz_sim,selftests/sim/fuzz_sim.c $(SIM_CORE_SRCS),-Itools/sim,, \
	selftests/sim/fuzz_sim.dict)
