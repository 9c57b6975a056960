#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Network displays through the module, on the guest's loopback.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

PASSWORD=Tr0ub4dor

credentials() {
	(umask 077 && put "$T/$1" "admin1:$2")
}

# lan_start NAME PROTOCOL [SIMULATOR OPTION...]: one that wants $PASSWORD. Sets $url.
lan_start() {
	local endpoint=(--tcp 0)

	[[ $* != *--tcp* ]] || endpoint=()
	credentials right "$PASSWORD"
	sim_start "$1" th-32ef1 "${endpoint[@]}" --lan "$2" --credentials "$T/right" "${@:3}"
	url=panasonic://${SIM_LINE[$1]}
}

main_job() {
	local sys=/run/panel/$1

	put "$sys/max_age_ms" 0
	put "$sys/power" on
	put "$sys/input" dvi
	put "$sys/volume" 35
	sim_is "$1" dvi get 1 input
	sim_is "$1" 35 get 1 volume
	sim "$1" set 1 volume 7
	file_is "$sys/volume" 7
	file_is "$sys/power" on
	file_is "$sys/link" ok
}

outage() {
	local sys=/run/panel/net-gpo

	sim_start net-gpo gpo-ts --tcp 0
	sim net-gpo network down
	attach net-gpo "tcp://localhost:${SIM_LINE[net-gpo]##*:}" --model gpo-ts
	file_is "$sys/link" silent
	sim net-gpo network up
	wait_log "$T/net-gpo.holder.log" ': connected'
	main_job net-gpo
	sim_got net-gpo '0F 30 30 31 56 4F 4C 57 30 33 35 30 0D'

	sim net-gpo network down
	wait_value "$sys/link" silent
	sim net-gpo reset
	errno ETIMEDOUT put "$sys/volume" 99
	fails 1 network panelctl 'do' net-gpo key menu
	file_is "$sys/power" unknown
	sim net-gpo network up
	wait_value "$sys/link" ok
	file_is "$sys/volume" 7
	sim_is net-gpo 0 count writes
}

through_ser2net() {
	# ser2net resolves with AI_ADDRCONFIG, which finds nothing if there is only 127.0.0.1.
	"$BUILD/selftests/network/loopback_alias" lo:1 127.0.0.2
	sim_start net-s2n th-55lfv5 --ids 1,2
	cat >"$T/ser2net.yaml" <<-EOF
		connection: &panel
		  accepter: tcp,ipv4,127.0.0.1,24001
		  connector: serialdev,${SIM_LINE[net-s2n]},9600n81,local
	EOF
	spawn ser2net ser2net -d -u -P "$T/ser2net.pid" -c "$T/ser2net.yaml"
	# It does not always end on SIGTERM.
	defer kill -KILL "$pid"
	attach net-s2n tcp://127.0.0.1:24001 --model th-55lfv5 --ids 1,2
	wait_log "$T/net-s2n.holder.log" ': connected'
	put /run/panel/net-s2n-1/volume 50
	sim_got net-s2n 'A6 01 00 00 00 04 01 44 32 D4'
	# The bytes that terminals and telnet like to eat.
	put /run/panel/net-s2n-2/max_age_ms 0
	for volume in 3 10 13 17 19; do
		put /run/panel/net-s2n-2/volume "$volume"
		file_is /run/panel/net-s2n-2/volume "$volume"
	done
	sim_is net-s2n 0 count stray
}

with_password() {
	local name=net-lan$1 seen

	lan_start "$name" "$1" "${@:2}"
	attach "$name" "$url" --model th-32ef1 --credentials "$T/right"
	main_job "$name"
	prints 50 panelctl get "$name" contrast
	sim "$name" reset
	succeeds panelctl 'do' "$name" toggle_mute
	sim_is "$name" 1 count toggles
	sim "$name" arm refuse 9
	errno EREMOTEIO put "/run/panel/$name/volume" 9

	slurp seen "$T/$name.holder.log"
	lacks "$seen" down "$PASSWORD"
	lacks "$(tr '\0' ' ' <"/proc/${HOLDER_PID[$name]}/cmdline")" "$PASSWORD"
}

detected_without_password() {
	local name=net-auto$1 seen

	sim_start "$name" th-32ef1 --tcp 0 --lan "$1" --lan-close 1000
	attach "$name" "panasonic://${SIM_LINE[$name]}" --model auto
	file_is "/run/panel/$name/model" th-32ef1
	sim "$name" reset
	sim "$name" wait connections 1
	main_job "$name"
	slurp seen "$T/$name.holder.log"
	lacks "$seen" down
}

wrong_password() {
	local report

	lan_start net-deny 2
	credentials ours "not$PASSWORD"
	attach net-deny "$url" --model th-32ef1 --credentials "$T/ours"
	wait_log "$T/net-deny.holder.log" 'wrong password'
	for _ in {1..5}; do
		errno ETIMEDOUT put /run/panel/net-deny/power on
	done
	fails 1 password panelctl set net-deny volume=1
	run panelctl status net-deny
	has "$out$err" password
	report=$out$err
	sim_is net-deny 1 count failed_logins

	credentials ours "$PASSWORD"
	wait_log "$T/net-deny.holder.log" ': connected'
	file_is /run/panel/net-deny/volume 20
	sim_is net-deny 1 count failed_logins
	sim_is net-deny 0 count writes
	lacks "$report$(<"$T/net-deny.holder.log")" "$PASSWORD"
}

# detects MODEL SCHEME [SIMULATOR OPTION...]
detects() {
	sim_start tv "$1" --tcp 0 "${@:3}"
	succeeds panelctl detect "$2://${SIM_LINE[tv]}"
	has "$out" "model:    $1"
	sim_is tv 0 count writes
	sim_is tv 0 count gap
}

detect() {
	lan_start net-find 1
	succeeds panelctl detect "$url" --credentials "$T/right"
	has "$out" th-32ef1
	fails 1 password panelctl detect "$url"
	sim_is net-find 0 count writes
	sim_is net-find 0 count failed_logins
	sim net-find network down
	fails 1 refused panelctl detect "$url"
}

refusals() {
	lan_start net-bad 1
	run panelctl attach "panasonic://admin1:$PASSWORD@${SIM_LINE[net-bad]}" --model th-32ef1
	has "$err" 'credentials file'
	lacks "$err" "$PASSWORD"
	chmod 644 "$T/right"
	fails 1 'chmod 600' panelctl attach "$url" --model th-32ef1 --credentials "$T/right"
	sim_is net-bad 0 count connections
}

as_a_unit() {
	lan_start net-unit 2
	# The unit cannot see /tmp.
	cp -p "$T/right" /etc/net-unit.credentials
	defer rm /etc/net-unit.credentials
	succeeds panelctl bind "$url" net-unit --credentials /etc/net-unit.credentials
	defer panelctl unbind net-unit
	file_is /run/panel/net-unit/model th-32ef1
	main_job net-unit
	run panelctl doctor --report net-unit
	has "$out" net-unit
	lacks "$out$err$(journalctl -u 'panel-*')" "$PASSWORD"
}

modprobe n_panel
tap_spawn 'tcp: the node outlasts an outage, and what failed stays undone' outage
tap_spawn 'tcp: a chain through ser2net' through_ser2net
tap_spawn 'LAN 1 with a password, over IPv6' with_password 1 --tcp '[::1]:0'
tap_spawn 'LAN 2 with a password, closing after each reply' with_password 2 --lan-close reply
tap_spawn 'LAN 1 without a password: detected, closing when idle' detected_without_password 1
tap_wait
tap_spawn 'LAN 2 without a password: detected, closing when idle' detected_without_password 2
tap_spawn 'a wrong password is named, tried once, and mended in the file' wrong_password
tap_spawn 'detect over tcp://' detects gpo-ts tcp
tap_spawn 'detect over panasonic://' detects th-32ef1 panasonic --lan 1
tap_spawn 'detect with one command a connection' detects th-32ef1 tcp --serve 1
tap_spawn 'detect with a password, without it, and with the network down' detect
tap_spawn 'a password in the address or in a readable file is refused' refusals
tap_spawn 'bind starts a unit, and no report holds the password' as_a_unit
tap_done
