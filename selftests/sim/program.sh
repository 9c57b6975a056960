#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panel-sim as a program: endpoints, control channel and log.

# shellcheck source=selftests/sim/hear.sh
. "${0%/*}/hear.sh"

PATH=$(realpath "$BUILD/selftests/sim"):$PATH
# The leak check takes longer than a case, so only control_on_standard_input has it.
export ASAN_OPTIONS=detect_leaks=0

pty_survives_reopening() {
	sim_start tv th-32ef1
	is "$(readlink "$T/tv.tty")" "${SIM_LINE[tv]}"
	for volume in 035 036 037; do
		exec {line}<>"$T/tv.tty"
		printf '\002AVL:%s\003' "$volume" >&"$line"
		hear "$line" "${STX}AVL$ETX"
		exec {line}>&-
	done
	sim_is tv 37 get 1 volume
	matches "$(<"${SIM_LOG[tv]}")" '^[0-9]+\.[0-9]{6} 0 rx 02 41 56 4C 3A 30 33 35 03 \|<AVL:035>\|
[0-9.]+ 0 state 1 AVL 035
[0-9.]+ 0 tx 02 41 56 4C 03 \|<AVL>\|'
	stop "${SIM_PID[tv]}"
	is "$status" 0
	[[ ! -L $T/tv.tty ]] || fail 'the link stayed'
}

opens() {
	"${unprivileged[@]}" stty -F "$1" >/dev/null 2>&1
}

exclusive_mode_ends() {
	unprivileged=()
	((EUID)) || unprivileged=(setpriv --bounding-set -sys_admin)
	sim_start tv th-32ef1
	prints "${STX}QPW:1$ETX" talk "$T/tv.tty" "${STX}QPW$ETX" 7
	wait_for opens "$T/tv.tty"
}

existing_tty() {
	sim_start cable gpo-ts
	sim_start tv gpo-ts --tty "$T/cable.tty"
	sim cable emit 0F 30 30 31 56 4F 4C 57 30 35 30 30 0D
	sim tv await 1 volume 50
	sim cable wait frames 1
	sim_is cable '0F 30 30 31 56 4F 4C 23 30 35 30 23 0D' last
	stop "${SIM_PID[cable]}"
	wait_exit "${SIM_PID[tv]}"
	is "$status" 1
	has "$(<"$T/tv.sim.log")" 'has hung up'
}

unix_socket() {
	sim_start old th-55lfv9 --unix "$T/line"
	fails 1 'already in use' panel-sim --model gpo-ts --unix "$T/line"
	sim_is old 0 count connections
	kill -KILL "${SIM_PID[old]}"
	wait_exit "${SIM_PID[old]}"
	sim_start tv th-55lfv9 --unix "$T/line"
	prints "${STX}QPW:1$ETX" talk "$T/line" "${STX}QPW$ETX" 7
}

many_lines() {
	succeeds panel-sim --control "$T/control" --background --model th-32ef1 --count 64 \
		--pty "$T/line%d" --next --model gpo-ts --set volume=7 --pty "$T/gpo"
	read -r -a ready <<<"$out"
	defer kill_quietly "${ready[1]}"
	is "${#ready[@]}" 68
	prints "${STX}AVL$ETX" talk "$T/line63" "${STX}AVL:063$ETX" 5
	prints 63 panel-sim --send "$T/control" @63 get 1 volume
	prints 20 panel-sim --send "$T/control" get 1 volume
	prints 7 panel-sim --send "$T/control" @64 get 1 volume
	fails 1 'no such line' panel-sim --send "$T/control" @65 counters
	fails 1 timeout panel-sim --send "$T/control" wait frames 1 10
	succeeds panel-sim --send "$T/control" quit
	is "$(ls "$T")" ''
}

# For a simulator that a failed case left behind.
kill_quietly() {
	[[ ! -S $T/control ]] || kill "$1"
}

control_on_standard_input() {
	printf 'set 1 volume 9\r\nget 1 volume\n%02000d\nget 1 \e[2J\nget 1 mute' 0 >"$T/commands"
	unset ASAN_OPTIONS
	succeeds panel-sim --model th-32ef1 --pty "$T/tty" --control - <"$T/commands"
	is "${out#*$'\n'}" "ok
ok 9
error the command is too long
error th-32ef1 has no key '?[2J'
ok 0"
}

violation_is_logged() {
	sim_start tv th-55lfv9
	exec {line}<>"$T/tv.tty"
	# A loaded machine makes the simulator forgive a pair, so keep trying.
	wait_for breaks_rules
	has "$(<"${SIM_LOG[tv]}")" 'violation gap' 'violation settle'
}

breaks_rules() {
	printf '\002IMS:HM2\003\002QAS\003' >&"$line"
	hear "$line" "${STX}IMS$ETX${STX}QAS:WISC$ETX"
	sim tv count gap
	((reply))
}

stall_is_forgiven() {
	sim_start tv th-55lfv9
	exec {line}<>"$T/tv.tty"
	kill -STOP "${SIM_PID[tv]}"
	printf '\002QPW\003' >&"$line"
	sleep 0.8
	printf '\002QPW\003' >&"$line"
	kill -CONT "${SIM_PID[tv]}"
	sim tv wait frames 2
	sim_is tv 0 count violations
}

wrong_usage() {
	local line=(--model gpo-ts --pty "$T/tty")
	# The plain build starts many times faster.
	local PATH=$BUILD:$PATH

	succeeds panel-sim --help
	has "$out" --warmup-mode
	fails 2 'needs --model' panel-sim --pty "$T/tty"
	fails 2 'needs --pty' panel-sim --model gpo-ts
	fails 2 'one endpoint' panel-sim "${line[@]}" --tcp 0
	fails 2 "--ids '1-101'" panel-sim "${line[@]}" --ids 1-101
	fails 2 '%d' panel-sim "${line[@]}" --count 2
	fails 2 "--quirk does not take 'full-echo'" panel-sim "${line[@]}" --quirk full-echo
	fails 2 "volume cannot be '101'" panel-sim "${line[@]}" --set volume=101
	fails 2 'only the th-32ef1' panel-sim "${line[@]}" --lan 1
	fails 2 'loopback only' panel-sim "${line[@]}" --control tcp:any:1
	put "$T/tty" precious
	fails 1 'File exists' panel-sim "${line[@]}"
	fails 2 'not a character device' panel-sim --model gpo-ts --tty "$T/tty"
	file_is "$T/tty" precious
}

tap_spawn 'a pty survives close and reopen' pty_survives_reopening
tap_spawn 'exclusive mode ends with the last close' exclusive_mode_ends
tap_spawn 'an existing tty, until it hangs up' existing_tty
tap_spawn 'a Unix socket, in use or left behind' unix_socket
tap_spawn '65 lines in the background' many_lines
tap_spawn 'control on standard input' control_on_standard_input
tap_spawn 'a broken timing rule is logged' violation_is_logged
tap_spawn 'a stalled simulator blames nobody' stall_is_forgiven
tap_spawn 'wrong usage' wrong_usage
tap_done
