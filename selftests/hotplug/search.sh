#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A search that takes longer than systemd allows a unit to start. WALL counts the displays.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

: "${WALL:=4}"
LIMIT=2

long_search() {
	local folder=/run/systemd/system/panel-port@ttyS1.service.d unit=panel-port@ttyS1.service id
	local began ready

	mkdir "$folder"
	defer systemctl daemon-reload
	defer rm -r "$folder"
	put "$folder/limit.conf" $'[Service]\nTimeoutStartSec='"$LIMIT"
	systemctl daemon-reload
	sim_on uart1 wall th-55lfv9 --ids "1-$WALL"
	section wall /dev/ttyS1 'model = auto'
	defer panelctl unbind wall

	spawn apply panelctl config --apply
	wait_for unit_says "$unit" searching
	wait_exit "$pid"
	is "$status" 0 'status of config --apply'
	for id in 1 "$WALL" all; do
		[[ -c /dev/panel/wall-$id ]] || fail "there is no wall-$id"
		wait_for unit_is "dev-panel-wall-$id.device" SubState plugged
		wait_for unit_is "dev-panel-wall\\x2d$id.device" SubState plugged
	done
	prints 0 systemctl show -P NRestarts "$unit"
	began=$(systemctl show -P ExecMainStartTimestampMonotonic "$unit")
	ready=$(systemctl show -P ActiveEnterTimestampMonotonic "$unit")
	((ready - began > LIMIT * 1000000)) || fail 'the search was too short to show anything'
}

tap_case "a wall of $WALL is found however long that takes, and each display has its unit" long_search
tap_done
