#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The guest's hardware is as ../lib/vm.sh describes it.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

# carries TTY CABLE
carries() {
	local near far line

	exec {near}<>"$1" {far}<>"/run/cable/$2"
	stty raw -echo clocal <&"$near"
	echo there >&"$near"
	read -r -t "$PATIENCE" -u "$far" line
	is "$line" there
	echo back >&"$far"
	read -r -t "$PATIENCE" -u "$near" line
	is "$line" back
}

adapter() {
	usb_plug "$@"
	wait_path "$by_id"
	wait_path "$by_path"
	carries "$by_id" "$1"
	usb_pull "$1"
	wait_gone "$by_id"
}

pulled_while_busy() {
	local round near writer

	for round in {1..5}; do
		usb_plug "$1" "BUSY$round"
		wait_path "$by_id"
		exec {near}<>"$by_id"
		stty raw -echo clocal <&"$near"
		while printf x; do :; done >"/run/cable/$1" &
		writer=$!
		read -r -t "$PATIENCE" -u "$near" -N 1000
		cat <&"$near" &>/dev/null &
		usb_pull "$1"
		stop "$writer"
		exec {near}<&-
		wait_gone "$by_id"
	done
}

tap_spawn 'an adapter with a serial number' adapter usb1 A1
tap_spawn 'an adapter without one, in another port' adapter usb2 '' 8
tap_spawn 'a built-in UART' carries /dev/ttyS1 uart1
tap_spawn 'all CPUs can be used' prints "$(nproc --all)" nproc
tap_case 'an adapter can be pulled while bytes arrive' pulled_while_busy usb3
tap_done
