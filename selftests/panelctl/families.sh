#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Philips, iiyama and Panasonic's other series, as their owners use them. Each case on the
# network has an address of its own on the guest's loopback, and the model's own port.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

FAST=(--baud 0 --latency 0)
ASLEEP=(--set power=off --set input=vga --warmup 1000)

# main_job NAME PROPERTY=VALUE...: beside power, input and volume, these are written.
main_job() {
	local name=$1 folder=/run/panel/$1 pair

	put "$folder/max_age_ms" 0
	for pair in power=on input=hdmi1 volume=26 "${@:2}"; do
		put "$folder/${pair%=*}" "${pair#*=}"
		sim_is "$name" "${pair#*=}" get 1 "${pair%=*}"
	done
	sim "$name" set 1 input vga
	sim "$name" set 1 volume 7
	file_is "$folder/input" vga
	file_is "$folder/volume" 7
	put "$folder/power" off
	sim_is "$name" off get 1 power
	errno EHOSTDOWN put "$folder/volume" 9
}

# on_cable NAME MODEL QUIRKS PROPERTY=VALUE...
on_cable() {
	panel_start "$1" "$2" "${ASLEEP[@]}" --quirk "$3"
	main_job "$1" "${@:4}"
	file_is "/run/panel/$1/model" "$2"
}

# on_network NAME MODEL ADDRESS [SIMULATOR OPTION...]
on_network() {
	local login=() address=${3%:5000}

	if [[ $2 == panasonic-th ]]; then
		(umask 077 && put "$T/$1.secret" admin1:panasonic)
		login=(--credentials "$T/$1.secret")
	fi
	sim_start "$1" "$2" --tcp "${3#*://}" "${ASLEEP[@]}" "${login[@]}" "${@:4}"
	attach "$1" "${address%:1024}" --model "$2" "${login[@]}"
	main_job "$1"
}

# The frame cannot be told at attach, and the input codes not before the display is on.
dead_in_standby() {
	sim_start asleep philips-sicp --tcp 127.0.4.6:5000 "${ASLEEP[@]}" \
		--quirk group-off,old-codes --mac 02:00:00:00:04:06 --wake 127.0.4.6:9
	attach asleep tcp://127.0.4.6 --model philips-sicp --mac 02:00:00:00:04:06
	file_is /run/panel/asleep/power unknown
	succeeds panelctl set asleep power=on input=hdmi1
	sim_is asleep hdmi1 get 1 input
	sim_got asleep '08 01 AC 09 00 01 00 AD'
}

# wall NAME MODEL QUIRKS FIFTH_TILE
wall() {
	panel_start "$1" "$2" --ids 1-6 "${FAST[@]}" --quirk "$3"
	sim "$1" set 5 22 00010101
	succeeds panelctl wall "$1-*" 3x2
	sim_is "$1" "$4" get 5 22
	prints on,3,2,on,5 panelctl get "$1-5" tiling
	succeeds panelctl wall "$1-*" off
	prints off panelctl get "$1-5" tiling
}

monitored() {
	panel_start seen philips-sicp "${FAST[@]}" --quirk group-off
	prints on panelctl get seen power
	spawn monitor panelctl monitor seen
	wait_ready "$T/monitor.log" attached
	prints '19 02' panelctl raw seen '04 01 19 1C'
	wait_log "$T/monitor.log" 'received 19 02 +power=on'
}

too_hot() {
	panel_start hot panasonic-th "${FAST[@]}"
	spawn watch panelctl watch hot
	wait_ready "$T/watch.log" attached
	sim hot say 1 QST:TO1
	wait_log "$T/watch.log" 'notice overheated=yes'
}

modprobe n_panel
tap_spawn 'the main job on a Philips' on_cable new philips-sicp standby-refuses \
	mute=1 video_mute=1 backlight=100
tap_spawn 'and on one of SICP 1.85' on_cable old philips-sicp group-off,old-codes,short-reports \
	backlight=0
tap_spawn 'and on an iiyama' on_cable prolite iiyama power-junk
tap_spawn 'and on a Panasonic LFB70' on_cable lfb70 panasonic-th lfb70 mute=1 video_mute=1 backlight=5
tap_spawn 'a Philips without groups on its port' on_network net-philips philips-sicp \
	tcp://127.0.4.1:5000 --quirk group-off
tap_spawn 'an iiyama on its port' on_network net-iiyama iiyama tcp://127.0.4.2:5000
tap_wait
tap_spawn 'a Panasonic that closes after each reply' on_network net-sf2 panasonic-th \
	panasonic://127.0.4.3:1024 --lan 2 --lan-close reply
tap_spawn 'a Panasonic CQ1, which prompts' on_network net-cq1 panasonic-th \
	tcp://127.0.4.4:10101 --login --quirk cq1
tap_spawn 'an old Philips that is off the network in standby is woken' dead_in_standby
tap_spawn 'a wall of Philips displays' wall wall5 philips-sicp group-off 01010508
tap_spawn 'and of zero-bezel ones' wall wall15 philips-zero-bezel zero-bezel 01010512
tap_spawn 'raw and monitor know the frame without a group' monitored
tap_spawn 'a Panasonic that overheats says so' too_hot
tap_done
