#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Peers that misuse their connections, through the module, on the guest's loopback.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# peer_start NAME MODEL WAY [SIMULATOR OPTION...]: WAY is tcp, lan1 or lan2. Sets $sys.
peer_start() {
	local scheme=tcp lan=()

	[[ $3 == tcp ]] || scheme=panasonic lan=(--lan "${3#lan}")
	sim_start "$1" "$2" --tcp 0 "${lan[@]}" "${@:4}"
	attach "$1" "$scheme://${SIM_LINE[$1]}" --model "$2"
	wait_log "$T/$1.holder.log" ': connected'
	sys=/run/panel/$1
	put "$sys/max_age_ms" 0
}

full_replies() {
	peer_start full th-32ef1 lan2 --lan-replies full
	file_is "$sys/power" on
	file_is "$sys/input" hdmi1
	prints 50 panelctl get full contrast
}

# one_command MODEL WAY ACTION...
one_command() {
	local name=once-$1-$2 learnt log

	peer_start "$name" "$1" "$2" --serve 1
	file_is "$sys/volume" 20
	succeeds panelctl 'do' "$name" "${@:3}"
	slurp learnt "${SIM_LOG[$name]}"
	succeeds panelctl 'do' "$name" "${@:3}"
	put "$sys/volume" 35
	file_is "$sys/volume" 35
	sim_is "$name" 2 count toggles
	slurp log "${SIM_LOG[$name]}"
	lacks "${log:${#learnt}}" unheard
}

stalls() {
	peer_start stall th-55lfv5 tcp
	for volume in 21 22 23; do
		put "$sys/volume" "$volume"
	done
	sim stall stall
	sim stall set 1 volume 7
	file_is "$sys/volume" 7
	file_is "$sys/link" ok
}

# The test, and not the clock, ends each absence.
away() {
	local name=away-$1

	peer_start "$name" th-32ef1 "$1" --set power=off --set input=dvi \
		--away-on 86400000 --away-off 86400000
	spawn set panelctl set "$name" power=on input=hdmi1
	wait_log "$T/$name.holder.log" 'network down'
	sim "$name" network up
	wait_exit "$pid"
	is "$status" 0 "$(<"$T/set.log")"
	sim_is "$name" hdmi1 get 1 input

	put "$sys/power" off
	sim_is "$name" off get 1 power
	wait_value "$sys/link" silent
	errno EHOSTDOWN put "$sys/volume" 5
}

# The server is set up as in the manual, less kickolduser.
ser2net_after_an_outage() {
	local alias=$BUILD/selftests/network/loopback_alias address=192.0.2.1 sys=/run/panel/s2n

	"$alias" lo:2 "$address"
	defer "$alias" lo:2
	sim_start s2n th-32ef1
	cat >"$T/ser2net.yaml" <<-EOF
		connection: &panel
		  accepter: tcp,ipv4,$address,24002
		  connector: serialdev,${SIM_LINE[s2n]},9600n81,local
	EOF
	spawn ser2net ser2net -d -u -P "$T/ser2net.pid" -c "$T/ser2net.yaml"
	# It does not always end on SIGTERM.
	defer kill -KILL "$pid"
	attach s2n "tcp://$address:24002" --model th-32ef1
	wait_log "$T/s2n.holder.log" ': connected'
	put "$sys/max_age_ms" 0
	put "$sys/volume" 35
	fails 1 kickolduser panelctl detect "tcp://$address:24002"

	"$alias" lo:2
	errno ETIMEDOUT put "$sys/volume" 99
	wait_log "$T/s2n.holder.log" 'does not answer.*network down'
	"$alias" lo:2 "$address"
	wait_value "$sys/link" ok
	file_is "$sys/volume" 35

	# A silent display makes the link dial again, which ser2net must bear.
	sim s2n dead 1
	file_is "$sys/power" unknown
	sim s2n alive 1
	wait_value "$sys/power" on
	sim_is s2n 1 count writes
}

modprobe n_panel
tap_spawn 'LAN 2 with the names in its replies' full_replies
tap_spawn 'tcp: one command a connection' one_command gpo-ts tcp key menu
tap_spawn 'LAN 1: one command a connection' one_command th-32ef1 lan1 toggle_mute
tap_spawn 'LAN 2: one command a connection' one_command th-32ef1 lan2 toggle_mute
tap_spawn 'tcp: only a new connection is answered' stalls
tap_wait
for way in tcp lan1 lan2; do
	tap_spawn "$way: the port closes after each change of power" away "$way"
done
tap_spawn 'ser2net lets go of a connection that died in an outage' ser2net_after_an_outage
tap_done
