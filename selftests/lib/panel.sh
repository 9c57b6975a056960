# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Simulated displays for tests in bash. All that is started here ends with the case.

# shellcheck source=selftests/lib/tap.sh
. "${BASH_SOURCE[0]%/*}/tap.sh"

# By name: a simulator's process, control port, log and line address; a holder's process.
declare -A SIM_PID SIM_PORT SIM_LOG SIM_LINE HOLDER_PID

# Waits until process $pid has written a match of REGEX to LOG.
wait_ready() {
	wait_for ready_or_dead "$@"
}

ready_or_dead() {
	tap_file_matches "$1" "$2" && return
	! tap_ended "$pid" || fail "${1##*/}: ended before it was ready"
	return 1
}

# sim_start NAME MODEL [OPTION...]: on a new pty, ${SIM_LINE[NAME]}, unless the
# options give another endpoint.
sim_start() {
	local name=$1 model=$2 endpoint=(--pty "$T/$1.tty")

	shift 2
	[[ " $* " =~ \ --(pty|tty|unix|tcp)[\ =] ]] && endpoint=()
	SIM_LOG[$name]=$T/$name.wire.log
	spawn "$name.sim" panel-sim --control tcp:0 --log "${SIM_LOG[$name]}" \
		--model "$model" "${endpoint[@]}" "$@"
	SIM_PID[$name]=$pid
	wait_ready "$T/$name.sim.log" 'ready [0-9]+ [0-9.]+:([0-9]+) ([^ ]+)'
	SIM_PORT[$name]=${BASH_REMATCH[1]}
	SIM_LINE[$name]=${BASH_REMATCH[2]}
}

# sim NAME COMMAND...: a control command, which must succeed. Sets $reply.
sim() {
	local fd word=

	# A wait that names no limit gets ours, in place of the simulator's short one.
	[[ $2/$# != @(wait/4|await/5) ]] || set -- "$@" $((PATIENCE * 1000))
	exec {fd}<>"/dev/tcp/127.0.0.1/${SIM_PORT[$1]}"
	echo "${*:2}" >&"$fd"
	read -r -u "$fd" word reply || true
	exec {fd}>&-
	[[ $word == ok ]] || fail "sim $*: $word $reply"
}

# sim_is NAME RESULT COMMAND...: as in `sim_is tv 35 get 1 volume`.
sim_is() {
	sim "$1" "${@:3}"
	is "$reply" "$2" "sim $1 ${*:3}"
}

# sim_got NAME HEX: the displays have received just this frame, as in '02 50 4F 4E 03'.
sim_got() {
	local log

	slurp log "${SIM_LOG[$1]}"
	[[ $log == *" rx ${2^^} |"* ]] || fail "$1 never received $2"
}

# attach NAME DEVICE [OPTION...]: runs `panelctl attach` until its nodes exist.
attach() {
	spawn "$1.holder" panelctl attach "$2" --name "$1" "${@:3}"
	HOLDER_PID[$1]=$pid
	wait_ready "$T/$1.holder.log" 'ready: '
}

# panel_start NAME MODEL [SIMULATOR OPTION...] [-- ATTACH OPTION...]
# A simulator, attached as /dev/panel/NAME. `--ids LIST` goes to both.
panel_start() {
	local name=$1 model=$2 options=() ids=()

	shift 2
	while (($#)) && [[ $1 != -- ]]; do
		[[ $1 == --ids ]] && ids=(--ids "$2")
		options+=("$1")
		shift
	done
	sim_start "$name" "$model" "${options[@]}"
	attach "$name" "${SIM_LINE[$name]}" --model "$model" "${ids[@]}" "${@:2}"
}
