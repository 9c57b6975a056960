#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# watch, monitor, the messages that a display sends unasked, and lm-sensors.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

# follow NAME VERB...: starts it, and waits until it listens.
follow() {
	spawn "$1" panelctl "${@:2}"
	wait_ready "$T/$1.log" attached
}

# ended NAME PID STATUS: sets $out to what it printed.
ended() {
	wait_exit "$2"
	slurp out "$T/$1.log"
	is "$status" "$3" "status of $1 ($out)"
}

watch_one() {
	display eye th-32ef1
	follow watch watch eye
	put /run/panel/eye/volume 31
	wait_log "$T/watch.log" '[0-9]{2}:[0-9]{2}:[0-9]{2}\.[0-9]{3} eye: volume=31'
	sim eye set 1 input vga
	put /run/panel/eye/poll_ms 200
	wait_log "$T/watch.log" 'eye: input=vga'
	stop "${HOLDER_PID[eye]}"
	ended watch "$pid" 1
	has "$out" 'eye: link=ok' 'eye: detached' unplugged
}

watch_hotplug() {
	local watcher

	spawn watch panelctl watch 'late*' --json
	watcher=$pid
	wait_ready "$T/watch.log" 'waiting for one'
	display late gpo-ts
	wait_log "$T/watch.log" attached
	put /run/panel/late/volume 8
	wait_log "$T/watch.log" volume
	stop "${HOLDER_PID[late]}"
	wait_log "$T/watch.log" detached
	attach late "${SIM_LINE[late]}" --model gpo-ts
	wait_log "$T/watch.log" 'detached.*attached'
	kill -INT "$watcher"
	ended watch "$watcher" 0
	out=${out#*$'\n'}
	json_is '[., inputs] | map(select(.event != "link" and .name != "power") | [.panel, .event, .value, .origin] - [null])' \
		'[["late","attached"],["late","setting",8,"written"],["late","detached"],["late","attached"]]'
}

monitor_line() {
	local text

	display tap th-32ef1 --ids 1-2
	prints on get /run/panel/tap-2/power
	follow text monitor tap-1 --count 3
	text=$pid
	follow json monitor 'tap-*' --count 2 --json
	put /run/panel/tap-2/volume 35
	sim tap emit 80 80
	ended json "$pid" 0
	json_is 'select(.event == "sent") | [.line, .id, .payload, .meaning, .bytes[-23:]]' \
		'["tap",2,"AVL:035","set volume=35","41 56 4C 3A 30 33 35 03"]'
	ended text "$text" 0
	matches "$out" 'tap #2 sent +AVL:035 +set volume=35'
	matches "$out" '\+[0-9]+\.[0-9]{3} tap #2 received +AVL +ok'
	matches "$out" 'junk +80'
}

# monitor_vendor NAME MODEL ID FRAME SENT RECEIVED: found by itself, and sent a whole frame.
monitor_vendor() {
	local monitor

	sim_start "$1" "$2" --ids "$3"
	attach "$1" "${SIM_LINE[$1]}"
	prints "$2" get "/run/panel/$1/model"
	succeeds panelctl doctor "$1"
	follow text monitor "$1" --count 2
	monitor=$pid
	succeeds panelctl raw "$1" "$4"
	ended text "$monitor" 0
	matches "$out" "$1 #$3 sent +$5"
	matches "$out" "$1 #$3 received +$6"
}

notices() {
	display sos th-32ef1
	spawn uevents udevadm monitor --kernel --property --subsystem-match=panel
	wait_ready "$T/uevents.log" KERNEL
	follow watch watch sos
	sim sos say 1 QST:NSW1
	sim sos say 1 QST:NSE1
	sim sos say 1 QSS:STSERR
	sim sos say 1 QSS:01.2A.00.00.00.00
	wait_log "$T/watch.log" 'sos_history'
	slurp out "$T/watch.log"
	has "$out" 'sos: notice no_signal_warning=on' 'sos: notice no_signal_error=on' \
		'sos: notice sos_status=active'
	matches "$out" 'sos: notice sos_history=count 1, codes (0x)?2A'
	wait_log "$T/uevents.log" 'PANEL_MESSAGE=QSS:01.2A'
	slurp out "$T/uevents.log"
	has "$out" ACTION=change PANEL_NAME=sos PANEL_NOTICE=no_signal_warning \
		PANEL_MESSAGE=QST:NSW1 PANEL_NOTICE=no_signal_error PANEL_NOTICE=sos_status
}

# interrupted MESSAGE OUTPUT VERB...: the message comes between a request and its reply.
interrupted() {
	sim mix reset
	sim mix hold
	spawn asker panelctl "${@:3}"
	sim mix wait held 1
	sim mix say 1 "$1"
	sim mix release
	ended asker "$pid" 0
	is "$out" "$2"
}

notices_are_no_replies() {
	display mix th-32ef1
	follow watch watch mix
	interrupted QST:NSW1 20 get mix volume --fresh
	interrupted QST:NSW1 off get mix no_signal_error
	interrupted QSS:01.2A.00.00.00.00 none get mix sos_status
	interrupted QSS:STSERR QSS:00.00.00.00.00.00 raw mix QSS
	wait_log "$T/watch.log" 'warning=on.*warning=on.*sos_history=count 1.*sos_status=active'
}

# The write is lost on the way, so it must be sent again.
notices_are_no_acknowledgments() {
	TIMING=timeout_ms=2000 display ack th-32ef1
	sim ack arm ignore
	spawn writer panelctl set ack contrast=77
	sim ack wait frames 1
	sim ack say 1 QST:NSE1
	ended writer "$pid" 0
	sim_is ack 077 get 1 VPC:PIC
}

temperature() {
	display hot gpo-ts --set temperature=47
	succeeds sensors
	has "$out" panel-
	matches "$out" 'hot: +\+47\.0'
}

tap_spawn 'a message is never taken for the reply to something else' notices_are_no_replies
tap_spawn 'a message is never taken for an acknowledgment' notices_are_no_acknowledgments
tap_spawn 'watch shows changes, and ends when its display is unplugged' watch_one
tap_spawn 'watch follows a pattern through hotplug' watch_hotplug
tap_spawn "monitor shows another program's frames, timed and decoded" monitor_line
tap_spawn 'auto, doctor, raw and monitor on a Samsung' monitor_vendor tapsam samsung-mdc 0 \
	'AA 12 00 01 23 36' '12 23 +set volume=35' '41 12 23 +volume=35'
tap_spawn 'and on an LG' monitor_vendor taplg lg-signage 10 'mg 0a 23' \
	'mg 23 +set backlight=35' 'g OK23 +backlight=35'
tap_spawn 'no-signal and SOS messages become events and uevents' notices
# Alone, since sensors reads every display.
tap_case 'sensors shows the temperature of a gpo-ts' temperature
tap_done
