#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# ViewSonic displays, as their owners use them.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

# main_job NAME ID ADDRESS_PREFIX [SIMULATOR OPTION...]
main_job() {
	local name=$1 id=$2 folder=/run/panel/$1 pair

	sim_start "$name" viewsonic --ids "$id" --set power=off --warmup 2000 "${@:4}"
	attach "$name" "$3${SIM_LINE[$name]}" --model viewsonic --ids "$id" --max-age-ms 0
	for pair in power=on input=hdmi2 volume=26 mute=1 backlight=100 video_mute=1; do
		put "$folder/${pair%=*}" "${pair#*=}"
		sim_is "$name" "${pair#*=}" get "$id" "${pair%=*}"
	done
	for pair in input=dvi volume=7 mute=0 signal=absent; do
		sim "$name" set "$id" "${pair%=*}" "${pair#*=}"
		file_is "$folder/${pair%=*}" "${pair#*=}"
	done
	prints CDE6520 panelctl get "$name" model_name
	put "$folder/power" off
	sim_is "$name" off get "$id" power
	errno EHOSTDOWN get "$folder/mute"
	sim_is "$name" 0 count violations
}

# ID 1 answers a broadcast, which must not pass for the answer to what follows.
wall() {
	panel_start vswall viewsonic --ids 1-6 --baud 0 --latency 0
	succeeds panelctl wall 'vswall-*' 3x2
	sim_is vswall 032 get 5 sR
	sim_is vswall 005 get 5 sS
	succeeds panelctl set vswall-all volume=9
	sim vswall arm refuse 3
	fails 1 refuse panelctl set vswall-1 volume=10
	sim_is vswall 9 get 6 volume
}

older() {
	panel_start vsold viewsonic --baud 0 --latency 0 --quirk old
	succeeds panelctl status vsold --json
	json_is '.[0] | [.link, .input, .volume, .backlight]' '["ok","hdmi1",20,null]'
	refuses 1 hours panelctl get vsold hours
}

tap_spawn 'the main job on a ViewSonic' main_job vs98 98 ''
tap_spawn 'the same over TCP' main_job vstcp 1 tcp:// --tcp 0
tap_spawn 'a wall of ViewSonics' wall
tap_spawn 'an older one works, and its log is not taken for hours' older
tap_done
