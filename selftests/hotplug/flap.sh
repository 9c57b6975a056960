#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# An adapter that goes and is back at once, as with a loose plug or on resume.
# ROUNDS is for each of LANES adapters, and LOAD counts busy processes.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

DRIVER=/sys/bus/usb/drivers/ftdi_sio
: "${ROUNDS:=3}" "${LANES:=2}" "${LOAD:=0}"

# flap SOCKET
flap() {
	local gap

	printf -v gap 0.%03d $((40 + RANDOM % 61))
	put "$DRIVER/unbind" "1-$1:1.0"
	sleep "$gap"
	put "$DRIVER/bind" "1-$1:1.0"
}

# What the unit does last keeps it from ending until the adapter is back.
back_while_stopping() {
	local folder gate

	gpo_section slow SLOW
	sim_on usb1 tv gpo-ts
	usb_plug usb1 SLOW
	shows slow 20
	find_port "$by_id"
	folder=/run/systemd/system/$unit.d
	mkdir "$folder"
	defer systemctl daemon-reload
	defer rm -r "$folder"
	put "$folder/gate.conf" $'[Service]\nExecStopPost=+flock '"$T/gate true"
	systemctl daemon-reload
	exec {gate}>"$T/gate"
	flock "$gate"
	defer flock -u "$gate"

	put "$DRIVER/unbind" 1-1:1.0
	wait_for unit_is "$unit" SubState stop-post
	put "$DRIVER/bind" 1-1:1.0
	wait_path "/dev/$tty"
	udevadm settle
	wait_for unit_is "dev-$tty.device" SubState plugged
	flock -u "$gate"
	shows slow 20
}

# The holder of a silent port has it closed, so the adapter gets its old name again.
back_unnoticed() {
	local holder

	section any "${BY_ID}ANY*" 'model = gpo-ts' 'ids = 1'
	sim_on usb2 tv gpo-ts --set volume=55
	sim tv dead all
	usb_plug usb2 ANY1
	find_port "$by_id"
	wait_for unit_says "$unit" released
	holder=$(systemctl show -P MainPID "$unit")
	kill -STOP "$holder"
	flap 2
	udevadm settle
	wait_for unit_is "dev-$tty.device" SubState plugged
	sim tv alive all
	kill -CONT "$holder"
	shows any-fbeb96 55
	[[ ! -d /proc/$holder ]] || fail 'the holder took the new adapter for the old one'
}

# Side by side, the adapters also take each other's names.
rounds() {
	local round

	gpo_section "loose-$1" "LOOSE$1"
	sim_on "usb$1" tv gpo-ts --set "volume=$1"
	usb_plug "usb$1" "LOOSE$1"
	shows "loose-$1" "$1"
	for ((round = 1; round <= ROUNDS; round++)); do
		echo "$round" >"$T/round.log"
		flap "$1"
		# Now and then it goes again while its unit is starting.
		((round % 3)) || { sleep "0.$((RANDOM % 10))" && flap "$1"; }
		shows "loose-$1" "$1"
	done
	wait_for unit_is "dev-panel-loose-$1.device" SubState plugged
}

stranger() {
	local round

	sim_on usb8 ups gpo-ts
	usb_plug usb8 UPS
	wait_path "$by_id"
	for ((round = 1; round <= ROUNDS; round++)); do
		flap 8
		wait_path "$by_id"
		sleep "$((RANDOM % 2)).$((RANDOM % 10))"
	done
	sim_is ups 0 count rx_bytes
}

all_end() {
	wait_for prints_nothing systemctl list-units --plain --no-legend 'panel-port@ttyUSB*'
}

prints_nothing() {
	[[ -z $("$@") ]]
}

tap_case 'an adapter that is back while its unit is stopping is attached' back_while_stopping
tap_case 'an adapter that is back before its holder has noticed is attached' back_unnoticed
for ((lane = 0; lane < LOAD; lane++)); do
	spawn load bash -c 'while :; do :; done'
done
for ((lane = 1; lane <= LANES; lane++)); do
	tap_spawn "adapter $lane is attached again in $ROUNDS rounds of $ROUNDS" rounds "$lane"
done
tap_spawn 'an adapter that no section names is sent nothing meanwhile' stranger
tap_case 'once the adapters are pulled, no unit is left running or failed' all_end
tap_done
