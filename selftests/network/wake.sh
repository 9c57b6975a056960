#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Bare hosts and Wake-on-LAN. Each case has an address of its own on the guest's loopback.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# binds MODEL ADDRESS [SIMULATOR OPTION...]
binds() {
	local name=host-$1 place=${2#*://}
	local host=${place%:*}

	sim_start tv "$1" --tcp "$place" "${@:3}"
	succeeds panelctl bind "$host" "$name"
	defer panelctl unbind "$name"
	has "$(<"/etc/panel.d/$name.conf")" "device = $2" "model = $1"
	lacks "$out" 'mac ='
	put "/run/panel/$name/volume" 35
	prints 35 panelctl get "$name" volume --fresh
	succeeds panelctl bind "$host" "$name"
	run panelctl doctor "$host"
	has "$out" "$name"
}

without_a_port() {
	sim_start tv lg-signage --tcp 127.0.1.4:9761
	succeeds panelctl detect 127.0.1.4 --json
	prints tcp://127.0.1.4:9761 jq -r .device <<<"$out"
	run panelctl doctor 127.0.1.4
	has "$out" 'lg-signage answers'
	attach no-port tcp://127.0.1.4
	file_is /run/panel/no-port/model lg-signage
	fails 1 'no display answers on ports' panelctl bind 127.0.1.5 nobody
	has "$err" 1024 1515 9761 10008 '10101, 4352 of'
}

# The packet is heard only as a broadcast, and comes from within the unit's sandbox.
asleep_at_boot() {
	local sys=/run/panel/asleep

	sim_start tv samsung-mdc --tcp 127.0.1.6:1515 --set power=off \
		--mac 02:00:00:00:00:a6 --wake 127.255.255.255:9
	succeeds panelctl bind 127.0.1.6 asleep --model samsung-mdc --ids 0 --mac 0200.0000.00A6
	defer panelctl unbind asleep
	errno ETIMEDOUT put "$sys/volume" 99
	errno ETIMEDOUT put "$sys/power" off
	file_is "$sys/power" unknown
	sim_is tv 0 count wakes
	succeeds panelctl set asleep power=on input=hdmi2
	file_is "$sys/power" on
	file_is "$sys/input" hdmi2
	[[ $(<"$sys/volume") != 99 ]] || fail 'a request that had failed was delivered'
}

# The test, and not the clock, ends the display's start.
off_and_on() {
	local sys=/run/panel/nightly

	sim_start tv lg-signage --tcp 127.0.1.7:9761 --away-on 86400000 \
		--mac 02:00:00:00:00:a7 --wake 127.0.1.7:9
	attach nightly tcp://127.0.1.7 --model lg-signage --mac 02-00-00-00-00-A7
	put "$sys/power" off
	wait_log "$T/nightly.holder.log" 'network down'
	spawn on bash -c "echo on >$sys/power"
	sim tv wait wakes 2
	sim tv network up
	wait_exit "$pid"
	is "$status" 0 "$(<"$T/on.log")"
	file_is "$sys/power" on
}

without_a_mac() {
	sim_start tv samsung-mdc --tcp 127.0.1.8:1515 --set power=off \
		--mac 02:00:00:00:00:a8 --wake 127.255.255.255:9
	attach no-mac tcp://127.0.1.8 --model samsung-mdc
	fails 1 'cannot connect' panelctl set no-mac power=on
	sim_is tv 0 count wakes
}

# The guest has no Ethernet, so a loopback of its own gets an address and a neighbour.
neighbour() {
	mkdir "$T/conf"
	PANEL_CONFIG_DIR=$T/conf succeeds unshare -n bash -ec "
		$BUILD/selftests/network/loopback_neighbour
		read -r _ pid _ < <(panel-sim --background --model samsung-mdc --tcp '[::1]:1515' \
			--next --model samsung-mdc --tcp '[::1]:4001')
		trap 'kill \$pid' EXIT
		panelctl bind ::1 own --model samsung-mdc --ids 1
		panelctl bind '[::1]:4001' server --model samsung-mdc --ids 1"
	has "$(<"$T/conf/own.conf")" 'device = tcp://[::1]:1515' 'mac = 02:00:00:00:00:a9'
	lacks "$(<"$T/conf/server.conf")" 'mac ='
}

modprobe n_panel
tap_spawn 'bind HOST finds a Samsung' binds samsung-mdc tcp://127.0.1.1:1515
tap_spawn 'bind HOST finds an LG' binds lg-signage tcp://127.0.1.2:9761
tap_spawn 'bind HOST finds a Panasonic' binds th-32ef1 panasonic://127.0.1.3:1024 --lan 1
tap_spawn 'detect, doctor and attach try the ports of the models' without_a_port
tap_wait
tap_spawn 'only power=on wakes a display that was asleep at boot' asleep_at_boot
tap_spawn 'the packet is repeated until the display is back' off_and_on
tap_spawn 'without a mac nothing is sent' without_a_mac
tap_spawn 'bind notes the address of a display, and not of a server' neighbour
tap_done
