# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Tests in bash. A case is a function. It runs in a subshell of its own under
# `set -eu`, with an empty folder in $T, and ends at its first failure. Starting
# a process is slow in the guest, so nearly all of this is builtins.

set -u
export LC_ALL=C

TOP=$(realpath "${BASH_SOURCE[0]%/*}/../..")
BUILD=${BUILD:-$TOP/build}
# Seconds after which a wait gives up. Only a failing test waits this long.
PATIENCE=${PATIENCE:-300}

tap_root=$(mktemp -d)
chmod 755 "$tap_root"
T=$tap_root
tap_started=0 tap_reported=0 tap_failed=0
tap_pids=() tap_names=() tap_deferred=()

declare -A STRERROR=(
	[EACCES]='Permission denied' [EBADMSG]='Bad message' [EBUSY]='Device or resource busy'
	[EHOSTDOWN]='Host is down' [EINVAL]='Invalid argument' [ENODEV]='No such device'
	[ENOENT]='No such file or directory' [EOPNOTSUPP]='Operation not supported'
	[EPERM]='Operation not permitted' [ERANGE]='Numerical result out of range'
	[EREMOTEIO]='Remote I/O error' [ETIMEDOUT]='Connection timed out'
	[ENODATA]='No data available'
)

# A sleep that starts no process, where bash-builtins is installed. Not `read -t`: if
# that expires at once, as on a busy machine, bash 5.2 blocks a random set of signals.
enable -f /usr/lib/bash/sleep sleep 2>/dev/null || true

# Cases

# tap_spawn DESCRIPTION COMMAND...: starts a case beside those already running.
tap_spawn() {
	local number=$((++tap_started))

	tap_names[number]=$1
	shift
	# Job control gives the case a process group, so that all it starts can be ended.
	set -m
	(tap_body "$number" "$@") </dev/null >"$tap_root/$number.log" 2>&1 &
	set +m
	tap_pids[number]=$!
}

# Waits for the running cases and reports them.
tap_wait() {
	local number line result

	while ((tap_reported < tap_started)); do
		number=$((++tap_reported))
		result=ok
		if ! wait "${tap_pids[number]}"; then
			result='not ok'
			tap_failed=1
		fi
		kill -KILL -- "-${tap_pids[number]}" 2>/dev/null
		unset 'tap_pids[number]'
		if [[ $result != ok || ${V-} ]]; then
			while IFS= read -r line || [[ $line ]]; do
				echo "# $line"
			done <"$tap_root/$number.log"
		fi
		echo "$result $number ${tap_names[number]}"
	done
}

# tap_case DESCRIPTION COMMAND...: runs a case on its own.
tap_case() {
	tap_wait
	tap_spawn "$@"
	tap_wait
}

# The last line of every test.
tap_done() {
	tap_wait
	echo "1..$tap_started"
	exit "$tap_failed"
}

tap_body() {
	T=$tap_root/$1
	shift
	tap_deferred=()
	trap tap_end_case EXIT
	trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: status $? from: $BASH_COMMAND" >&2' ERR
	set -eE +m
	mkdir "$T"
	"$@"
}

tap_run_deferred() {
	local i

	for ((i = ${#tap_deferred[@]} - 1; i >= 0; i--)); do
		eval "${tap_deferred[i]}"
	done
}

tap_end_case() {
	local code=$? log

	trap - ERR
	set +e
	if ((code)); then
		for log in "$T"/*.log; do
			[[ -s $log ]] && echo "--- end of ${log##*/}" && tail -n 12 "$log"
		done
	fi
	tap_run_deferred
	exit "$code"
}

tap_end() {
	local group

	for group in "${tap_pids[@]}"; do
		kill -TERM -- "-$group" 2>/dev/null
	done
	tap_run_deferred
	rm -rf "$tap_root"
}
trap tap_end EXIT

# defer COMMAND...: runs it when the case ends (outside one, the test), last first.
defer() {
	tap_deferred+=("${*@Q}")
}

# Assertions

# fail MESSAGE: ends the case, saying where.
fail() {
	local i where=

	for ((i = 1; i < ${#BASH_SOURCE[@]}; i++)); do
		[[ ${BASH_SOURCE[i]} == */lib/* ]] ||
			where+="${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}: "
	done
	echo "$where$*" >&2
	exit 1
}

# slurp VARIABLE FILE: reads a file, less its last line end.
slurp() {
	local slurped=

	{ IFS= read -r -d '' slurped || true; } <"$2" || return
	printf -v "$1" %s "${slurped%$'\n'}"
}

# run COMMAND...: sets $status, $out and $err. It never fails.
run() {
	local file=$T/.run$BASHPID

	status=0 out='' err=''
	"$@" >"$file.out" 2>"$file.err" || status=$?
	slurp out "$file.out"
	slurp err "$file.err"
}

# is GOT WANTED [WHAT]
is() {
	[[ $1 == "$2" ]] || fail "${3:+$3: }got ${1@Q}, wanted ${2@Q}"
}

# has TEXT PART...: each part occurs in the text.
has() {
	local part

	for part in "${@:2}"; do
		[[ $1 == *"$part"* ]] || fail "no ${part@Q} in ${1@Q}"
	done
}

# lacks TEXT PART...
lacks() {
	local part

	for part in "${@:2}"; do
		[[ $1 != *"$part"* ]] || fail "${part@Q} is in ${1@Q}"
	done
}

# matches TEXT REGEX
matches() {
	[[ $1 =~ $2 ]] || fail "${1@Q} does not match ${2@Q}"
}

# succeeds COMMAND...: as run, and the status is 0.
succeeds() {
	run "$@"
	((status == 0)) || fail "$*: status $status: $err"
}

# prints OUTPUT COMMAND...: it succeeds and prints just that.
prints() {
	succeeds "${@:2}"
	is "$out" "$1" "${*:2}"
}

# fails STATUS PART COMMAND...: it exits so, with PART in its standard error.
fails() {
	run "${@:3}"
	is "$status" "$1" "status of ${*:3} ($err)"
	has "$err" "$2"
}

# put FILE VALUE, get FILE: echo and cat for files of one line.
put() {
	printf '%s\n' "$2" >"$1"
}

get() {
	local line=

	{ IFS= read -r line || [[ $line ]]; } <"$1" && printf '%s\n' "$line"
}

# file_is FILE VALUE: its first line is VALUE.
file_is() {
	prints "$2" get "$1"
}

# errno NAME COMMAND...: it fails with that error, as in `errno ERANGE put FILE 101`.
errno() {
	run "${@:2}"
	((status)) || fail "${*:2}: succeeded, wanted $1"
	has "$err" "${STRERROR[$1]}"
}

# Waiting

# wait_for COMMAND...: tries it until it succeeds.
wait_for() {
	local deadline=$((SECONDS + PATIENCE))

	until "$@"; do
		((SECONDS < deadline)) || fail "waited $PATIENCE s for: $*"
		sleep 0.05
	done
}

tap_file_matches() {
	local text

	slurp text "$1" 2>/dev/null && [[ $text =~ $2 ]]
}

tap_file_equals() {
	local text

	slurp text "$1" 2>/dev/null && [[ $text == "$2" ]]
}

tap_ended() {
	! kill -0 "$1" 2>/dev/null
}

tap_gone() {
	[[ ! -e $1 && ! -L $1 ]]
}

# wait_path PATH, wait_gone PATH, wait_value FILE VALUE, wait_log FILE REGEX
wait_path() { wait_for test -e "$1"; }
wait_gone() { wait_for tap_gone "$1"; }
wait_value() { wait_for tap_file_equals "$1" "$2"; }
wait_log() { wait_for tap_file_matches "$1" "$2"; }

# unit_logged UNIT TEXT: in the guest, for wait_for.
unit_logged() {
	[[ $(journalctl -qb -o cat -u "$1") == *"$2"* ]]
}

# wait_exit PID: sets $status.
wait_exit() {
	wait_for tap_ended "$1"
	status=0
	wait "$1" || status=$?
}

# Processes

# spawn NAME PROGRAM...: starts it with its output in $T/NAME.log, sets $pid, and
# stops it when the case ends.
spawn() {
	: >"$T/$1.log"
	(
		trap - INT QUIT
		exec "${@:2}"
	) >>"$T/$1.log" 2>&1 &
	pid=$!
	defer stop "$pid"
}

# stop PID: sends SIGTERM, waits, and sets $status.
stop() {
	# In this order: a late SIGCONT hangs LeakSanitizer's check at exit.
	{ kill -CONT "$1" && kill -TERM "$1"; } 2>/dev/null || true
	status=0
	wait "$1" 2>/dev/null || status=$?
}
