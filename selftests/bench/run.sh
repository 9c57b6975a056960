#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Prints the benchmark's table. ONLY names the measurements to take, if not all.
# SMP=1 takes them all with every CPU.
set -eu

# bench NAME...: takes those of these measurements that are wanted.
bench() {
	local name

	for name; do
		[[ " ${ONLY:-$name} " != *" $name "* ]] || "${BUILD:-build}/selftests/bench/bench" "$name"
	done
}

# Under emulation, waking another CPU can stall both for milliseconds. That drowns
# what is measured where only one exchange is under way at a time.
bench_on_one_cpu() {
	[[ ${SMP-} ]] || other_cpus 0
	bench "$@"
	other_cpus 1
}

other_cpus() {
	local cpu

	for cpu in /sys/devices/system/cpu/cpu[1-9]*/online; do
		[[ ! -e $cpu ]] || echo "$1" >"$cpu"
	done
}

echo '| Work | n_panel | Against | pyserial | Ratio | At most | Target |'
echo '|---|---|---|---|---|---|---|'
modprobe n_panel
bench get idle confirm detect
bench_on_one_cpu status samsung mqtt

# shellcheck source=selftests/kernel/no-udev.sh
. "${0%/*}/../kernel/no-udev.sh"
bench_on_one_cpu exchange table chain
bench cached readers writers chain-gaps chain-dead chain-write lines memory
