#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Prints the benchmark's table. ONLY names the measurements to take, if not all.
set -eu

# bench NAME...: takes those of these measurements that are wanted.
bench() {
	local name

	for name; do
		[[ " ${ONLY:-$name} " != *" $name "* ]] || "${BUILD:-build}/selftests/bench/bench" "$name"
	done
}

echo '| Work | n_panel | Against | pyserial | Ratio | At most | Target |'
echo '|---|---|---|---|---|---|---|'
modprobe n_panel
bench get status idle

# shellcheck source=selftests/kernel/no-udev.sh
. "${0%/*}/../kernel/no-udev.sh"
bench exchange cached readers writers chain chain-gaps chain-dead chain-write lines memory
