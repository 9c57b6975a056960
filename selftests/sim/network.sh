#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panel-sim on TCP and its LAN protocols, on the guest's loopback.

# shellcheck source=selftests/sim/hear.sh
. "${0%/*}/hear.sh"

# dial NAME: connects $line to a simulator on TCP.
dial() {
	exec {line}<>"/dev/tcp/127.0.0.1/${SIM_LINE[$1]##*:}"
}

closed() {
	prints '' timeout "$PATIENCE" cat <&"$1"
}

tcp_and_network() {
	sim_start tv gpo-ts --tcp 0
	matches "${SIM_LINE[tv]}" '^127\.0\.0\.1:'
	dial tv
	sim tv hold
	printf '\017001PWSR0000\r' >&"$line"
	sim tv wait held 1
	sim_is tv 0 count tx_bytes
	sim tv release
	hear "$line" $'\x0f001PWS#-ON#\r'
	sim tv network down
	closed "$line"
	fails 1 refused dial_apart tv
	sim tv network up
	dial tv
	sim tv wait connections 2
	sim tv disconnect
	closed "$line"
}

dial_apart() (dial "$1")

# lan_start PROTOCOL OPTION...
lan_start() {
	# As a Windows editor saves it.
	printf '\357\273\277admin1:panasonic\r\n' >"$T/secret"
	sim_start tv th-32ef1 --tcp 0 --lan "$@"
	dial tv
}

# says REQUEST REPLY
says() {
	printf '%s\r' "$1" >&"$line"
	hear "$line" "$2"$'\r'
}

lan_1() {
	local hash=ea7ea31e57f4515bc11a25ea23b1e7a5

	lan_start 1 --credentials "$T/secret" --challenge 0174735b
	hear "$line" $'PDPCONTROL 1 0174735b\r'
	says "$hash${STX}QPW$ETX" "${STX}QPW:1$ETX"
	says "$hash${STX}IMS:HM2$ETX" "${STX}IMS$ETX"
	says "${hash/e/f}${STX}POF$ETX" 'PDPCONTROL ERRA'
	closed "$line"
	sim_is tv 1 count failed_logins
	sim_is tv on get 1 power
	lacks "$(<"${SIM_LOG[tv]}")" panasonic
}

lan_2() {
	local hash=d114c8496af005e18654f0d2a4f9ba48

	lan_start 2 --credentials "$T/secret" --challenge 04563b31
	hear "$line" $'NTCONTROL 1 04563b31\r'
	says "${hash}00QPW" 001
	says "${hash}00VPC:PIC100" 00VPC
	says "${hash}00QPC:PIC" 00PIC100
	says "${hash}00XYZ" ER401
	says "${hash}QPW" ERR1
	says 00QPW ERRA
	closed "$line"
}

lan_closes_after_reply() {
	lan_start 2 --lan-close reply
	hear "$line" $'NTCONTROL 0\r'
	says 00OSP:LPNLP1 00OSP
	closed "$line"
	dial tv
	hear "$line" $'PDPCONTROL 0\r'
	says "${STX}QPW$ETX" "${STX}QPW:1$ETX"
	closed "$line"
}

lan_closes_when_idle() {
	lan_start 1 --lan-close 50 --credentials "$T/secret"
	matches "$(timeout "$PATIENCE" cat <&"$line")" $'^PDPCONTROL 1 [0-9a-f]{8}\r$'
}

lan_full_replies() {
	lan_start 2 --lan-replies full
	hear "$line" $'NTCONTROL 0\r'
	says 00QPW 00QPW:1
	says 00QPC:PIC 00QPC:PIC050
}

# unheard REQUEST: it is thrown away, and a new connection is served.
unheard() {
	printf '%s\r' "$1" >&"$line"
	wait_log "${SIM_LOG[tv]}" "unheard [^|]*\\|$1"
	dial tv
	hear "$line" $'NTCONTROL 0\r'
}

deaf_connections() {
	lan_start 2 --serve 2
	hear "$line" $'NTCONTROL 0\r'
	says 00QPW 001
	says 00QPW 001
	unheard 00POF
	sim tv stall
	unheard 00AMT
	says 00QPW 001
	sim_is tv 0 count writes
}

away_after_a_switch() {
	lan_start 2 --away-off 86400000 --away-on 1
	hear "$line" $'NTCONTROL 0\r'
	says 00POF 00POF
	closed "$line"
	fails 1 refused dial_apart tv
	sim tv network up
	dial tv
	hear "$line" $'NTCONTROL 0\r'
	says 00PON 00PON
	closed "$line"
	wait_for dial_apart tv
}

tap_spawn 'LAN protocol 2 with the names in its replies' lan_full_replies
tap_spawn 'a connection goes deaf, after its commands or when told' deaf_connections
tap_spawn 'the network is away after a change of power' away_after_a_switch
tap_spawn 'TCP, a held reply, and the network down' tcp_and_network
tap_spawn "LAN protocol 1 with the vendor's hash" lan_1
tap_spawn "LAN protocol 2 with the vendor's hash" lan_2
tap_spawn 'LAN without a password, closing after each reply' lan_closes_after_reply
tap_spawn 'LAN closes when idle' lan_closes_when_idle
tap_done
