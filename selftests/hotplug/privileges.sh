#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Whichever process reads from the network has no privilege, as /proc shows.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# Sets $reader to the one process that is connected to the simulator $1.
find_reader() {
	local port remote state inode fd

	printf -v port '%04X' "${SIM_LINE[$1]##*:}"
	while read -r _ _ remote state _ _ _ _ _ inode _; do
		[[ $remote == *:$port && $state == 01 ]] || continue
		fd=$(find /proc/[0-9]*/fd -lname "socket:\[$inode\]" 2>/dev/null) || true
		[[ $fd =~ ^/proc/([0-9]+)/fd/[0-9]+$ ]] && reader=${BASH_REMATCH[1]} && return
	done </proc/net/tcp
	return 1
}

is_confined() {
	local task text set id

	id=$(id -u panel-net)
	for task in "/proc/$1"/task/*; do
		slurp text "$task/status"
		for set in Inh Prm Eff Bnd Amb; do
			has "$text" "Cap$set:"$'\t0000000000000000'
		done
		has "$text" $'NoNewPrivs:\t1' "Uid:"$'\t'"$id"$'\t'"$id"$'\t'"$id"$'\t'"$id"
		lacks "$text" $'Gid:\t0'
		matches "$text" $'Groups:[ \t]*\n'
	done
}

has_ended() {
	[[ ! -e /proc/$1/fd/2 ]]
}

by_hand() {
	sim_start hand gpo-ts --tcp 0
	attach hand "tcp://localhost:${SIM_LINE[hand]##*:}" --model gpo-ts
	wait_for find_reader hand
	is_confined "$reader"
	file_is /run/panel/hand/volume 20

	kill -KILL "$reader"
	wait_exit "${HOLDER_PID[hand]}"
	is "$status" 1
	has "$(<"$T/hand.holder.log")" 'has died'
	wait_gone /dev/panel/hand
}

holder_killed() {
	sim_start orphan gpo-ts --tcp 0
	attach orphan "tcp://${SIM_LINE[orphan]}" --model gpo-ts
	wait_for find_reader orphan
	kill -KILL "${HOLDER_PID[orphan]}"
	wait_for has_ended "$reader"
	wait_gone /dev/panel/orphan
}

# Sets $prober to the child of $1 that has the pty's slave open.
find_prober() {
	local child

	for child in $(pgrep -P "$1"); do
		[[ -z $(find "/proc/$child/fd" -lname '/dev/pts/*') ]] || { prober=$child && return; }
	done
	return 1
}

# The display's IDs are not those asked for, so the search goes on for long.
detecting() {
	sim_start mute gpo-ts --tcp 0 --ids 1
	spawn holder panelctl attach "tcp://${SIM_LINE[mute]}" --ids 2-99
	wait_for find_prober "$pid"
	# It has closed its parent's files only once it is confined.
	wait_for test ! -e "/proc/$prober/fd/0"
	is_confined "$prober"
	stop "$pid"
	is "$status" 0
	has_ended "$prober"
}

# start_unit NAME SCHEME MODEL: for the simulator NAME.
start_unit() {
	printf '%s\n' "[$1]" "device = $2://${SIM_LINE[$1]}" "model = $3" >"/etc/panel.d/$1.conf"
	defer panelctl unbind "$1"
	succeeds systemctl start "panel-line@$1"
	wait_path "/run/panel/$1/volume"
	wait_for find_reader "$1"
	is_confined "$reader"
}

unit_detects() {
	sim_start found th-32ef1 --tcp 0 --lan 1
	start_unit found panasonic auto
	file_is /run/panel/found/model th-32ef1
}

unit_recovers() {
	local first

	sim_start unit gpo-ts --tcp 0
	start_unit unit tcp gpo-ts
	first=$reader
	kill -KILL "$reader"
	wait_for has_ended "$first"
	wait_for find_reader unit
	is_confined "$reader"
	wait_value /run/panel/unit/volume 20
}

modprobe n_panel
tap_spawn 'attach: the reader is confined, and the holder ends with it' by_hand
tap_spawn 'attach: the reader ends with the holder' holder_killed
tap_spawn 'attach: detection is confined, and can be stopped' detecting
tap_spawn 'a unit detects the model in its sandbox' unit_detects
tap_spawn 'a unit confines its reader, and replaces a dead one' unit_recovers
tap_done
