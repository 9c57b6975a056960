#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Runs the module's kselftests as one TAP stream. ONLY names the programs to run,
# if not the usual ones. Each also runs by itself: see its -h.
set -u

# shellcheck source=selftests/kernel/no-udev.sh
. "${0%/*}/no-udev.sh"

programs=${BUILD:-build}/selftests/kernel
output=$(mktemp -d)

# These mostly wait for the gaps and time-outs of simulated displays.
waiting=(models signals)
busy=(sysfs ioctl ioctl32 abi abi32 attach attach32 setup setup32 framing events queue chain copies teardown races)
alone=(limits sensors machine)
[[ ! -e /proc/self/fail-nth ]] || alone+=(nomem)
if [[ ${ONLY-} ]]; then
	waiting=() busy=()
	read -ra alone <<<"$ONLY"
fi

count=0 status=0

run() {
	local start=$SECONDS

	"$programs/$1" 2>&1 || echo "not ok 0 exit status $?"
	echo "# $1 took $((SECONDS - start)) s"
}

# report NAME: renumbers that program's TAP.
report() {
	local line

	while IFS= read -r line; do
		case $line in
		'TAP version'* | 1..* | '#  RUN '* | '#            OK '*) ;;
		'ok '*) echo "ok $((++count)) $1: ${line#ok * }" ;;
		'not ok '*) echo "not ok $((++count)) $1: ${line#not ok * }" && status=1 ;;
		*) echo "$line" ;;
		esac
	done <"$output/$1"
}

run_and_report() {
	local name

	for name; do
		run "$name" >"$output/$name"
		report "$name"
	done
}

echo 'TAP version 13'
for name in "${waiting[@]}"; do
	run "$name" >"$output/$name"
done &
run_and_report "${busy[@]}"
wait
for name in "${waiting[@]}"; do
	report "$name"
done
run_and_report "${alone[@]}"
echo "1..$count"
rm -r "$output"
exit "$status"
