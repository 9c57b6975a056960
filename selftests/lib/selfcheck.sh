#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each way in which a test can go wrong is counted as a failure.
# shellcheck disable=SC2016

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/tap.sh"

# counts LAST-LINE SCRIPT [SECONDS]
counts() {
	local lib=$TOP/selftests/lib

	"$lib/run-test" "${3:-$PATIENCE}" bash -c "$2" | "$lib/tally" check >"$T/tap.log" || true
	run "$lib/total" "$T/tap.log"
	is "${out##*$'\n'}" "$1"
	if [[ $1 == *' 0 failed' ]]; then is "$status" 0; else is "$status" 1; fi
}

# Each line of standard input is the body of a case that must fail.
all_fail() {
	local body script=". ${TOP@Q}/selftests/lib/tap.sh; PATIENCE=0" count=0

	while read -r body; do
		script+="; case$((++count))() { $body; true; }; tap_spawn $count case$count"
	done
	counts "0 passed, $count failed" "$script; tap_done"
}

assertions() {
	all_fail <<-'EOF'
		false
		is a b
		has abc a x
		lacks abc x a
		matches abc ^b
		succeeds false
		prints a echo b
		fails 1 '' true
		fails 1 text false
		errno EINVAL get /nonexistent
		put "$T/file" a; file_is "$T/file" b
		wait_path /nonexistent
		wait_gone /
		wait_log /dev/null a
	EOF
}

cut_short() {
	echo 'ok 1' >"$T/cut.tap"
	run "$TOP/selftests/lib/total" "$T/cut.tap"
	is "$status" 1
	has "$out" '1 passed, 1 failed'
}

tap_spawn 'a pass' counts '2 passed, 0 failed' 'echo 1..2; echo ok 1; echo ok 2'
tap_spawn 'a failure' counts '1 passed, 1 failed' 'echo 1..2; echo ok 1; echo not ok 2; exit 1'
tap_spawn 'a skip' counts '0 passed, 1 failed' 'echo 1..1; echo "ok 1 a # SKIP b"'
tap_spawn 'no case' counts '0 passed, 1 failed' 'echo 1..0'
tap_spawn 'no plan' counts '1 passed, 1 failed' 'echo ok 1'
tap_spawn 'a broken plan' counts '1 passed, 1 failed' 'echo 1..2; echo ok 1'
tap_spawn 'a death' counts '1 passed, 1 failed' 'echo 1..1; echo ok 1; kill -KILL $$'
tap_spawn 'a hang' counts '0 passed, 1 failed' 'sleep 3600' 0.2
tap_spawn 'results that were cut short' cut_short
tap_spawn 'each assertion can fail' assertions
tap_done
