#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# panelctl attach, and who may use what it makes.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

MEMBER=(setpriv --reuid 4001 --regid 4001 --groups panel)
STRANGER=(setpriv --reuid 4002 --regid 4002 --clear-groups)

number_taken() {
	[[ ! -d /sys/module/n_panel ]] || rmmod n_panel
	mkdir -p /run/modprobe.d
	put /run/modprobe.d/taken.conf 'options n_panel ldisc=0'
	defer rm -f /run/modprobe.d/taken.conf
	sim_start tv gpo-ts
	fails 1 'discipline 0 is taken by n_tty' panelctl attach "$T/tv.tty" --model gpo-ts
	[[ ! -d /sys/module/n_panel ]] || fail 'the module was loaded'

	put /run/modprobe.d/taken.conf 'options n_panel ldisc=28'
	attach moved "$T/tv.tty" --model gpo-ts
	file_is /sys/module/n_panel/parameters/ldisc 28
	answers moved 20
	stop "${HOLDER_PID[moved]}"
	rmmod n_panel
}

permissions() {
	local watcher folder=/run/panel/shared

	sim_start tv gpo-ts
	spawn first "${MEMBER[@]}" "$OBSERVE" link "$folder" "$folder/volume"
	watcher=$pid
	wait_log "$T/first.log" watching
	attach shared "$T/tv.tty" --model gpo-ts
	wait_exit "$watcher"
	is "$status" 0 'writing as soon as the link is there'

	prints $'panel 660\npanel 664\nroot 444\nroot 644' stat -L -c '%G %a' /dev/panel/shared \
		"$folder"/{power,model,uevent}
	succeeds "${MEMBER[@]}" sh -c "echo 31 >$folder/volume && panelctl set shared backlight=9"
	sim_is tv 9 get 1 backlight
	errno EACCES "${STRANGER[@]}" sh -c "echo 32 >$folder/volume"
	fails 1 group "${STRANGER[@]}" panelctl set shared volume=33
	fails 1 'only root' "${MEMBER[@]}" panelctl attach "$T/tv.tty" --model gpo-ts
	fails 1 'as root' "${MEMBER[@]}" panelctl unbind shared
	sim_is tv 31 get 1 volume
}

chain() {
	local name

	panel_start row th-55lfv5 --ids 3,4,13,17,19 -- --poll-ms 60000 --max-age-ms 7 --baud 19200
	for name in row-{3,4,13,17,19,all}; do
		[[ -c /dev/panel/$name ]] || fail "ready before /dev/panel/$name"
		file_is "/run/panel/$name/name" "$name"
	done
	prints 'panel 220' stat -c '%G %a' /run/panel/row-all/power
	file_is /run/panel/row-4/poll_ms 60000
	file_is /run/panel/row-4/max_age_ms 7
	prints 19200 stty -F "$T/row.tty" speed
	# Without this a UART hides its framing errors.
	succeeds stty -F "$T/row.tty" -a
	has "$out" " inpck" -ignpar
	# These IDs are the bytes that a terminal in its default mode acts on.
	for name in row-{3,4,13,17,19}; do
		answers "$name" 20
	done
	sim_is row 0 count stray
	stop "${HOLDER_PID[row]}"
	is "$status" 0 'status after SIGTERM'
	links_gone row-all
	links_gone row-3
}

conflicts() {
	panel_start first gpo-ts
	sim_start second gpo-ts
	fails 1 'in use' panelctl attach "$T/first.tty" --model gpo-ts --name other --baud 1200
	prints 9600 stty -F "$T/first.tty" speed
	fails 1 'the name first is in use' panelctl attach "$T/second.tty" --model gpo-ts --name first
	answers first 20
	fails 1 console panelctl attach /dev/ttyS0 --model gpo-ts

	stop "${SIM_PID[first]}"
	wait_exit "${HOLDER_PID[first]}"
	is "$status" 0 'status after a hangup'
	attach first "$T/second.tty" --model gpo-ts
	answers first 20
	kill -KILL "${HOLDER_PID[first]}"
	links_gone first
}

port_in_use() {
	spawn ups socat -u /dev/ttyS2 /dev/null
	wait_for fuser -s /dev/ttyS2
	fails 1 "in use by socat (process $pid)" panelctl attach /dev/ttyS2 --model gpo-ts
}

detects() {
	sim_start tv th-32ef1
	spawn holder panelctl attach "$T/tv.tty"
	wait_ready "$T/holder.log" 'ready: '
	file_is /run/panel/th-32ef1/model th-32ef1
}

hangup_signal() {
	sim_start tv gpo-ts
	spawn holder nohup panelctl attach "$T/tv.tty" --model gpo-ts --name kept
	wait_ready "$T/holder.log" 'ready: '
	kill -HUP "$pid"
	# A holder that took the signal would end for it, and not say this.
	stop "${SIM_PID[tv]}"
	wait_log "$T/holder.log" 'has hung up'

	panel_start dropped gpo-ts
	kill -HUP "${HOLDER_PID[dropped]}"
	wait_exit "${HOLDER_PID[dropped]}"
	is "$status" 0 'status after SIGHUP'
	links_gone dropped
}

units() {
	prints '' systemd-analyze verify --man=no --recursive-errors=no panel-port@ttyS1.service \
		panel-line@x.service panel-module.service
	is "$err" ''
	succeeds systemd-analyze security --offline=yes --threshold=30 \
		/usr/lib/systemd/system/panel-{port,line}@.service
}

tap_case "the module is not loaded over another's number, and takes any free one" number_taken
tap_spawn 'a member of panel can write, another user cannot, and only root attaches' permissions
tap_spawn 'a chain is ready with all its links, in raw mode, as the options say' chain
tap_spawn 'a taken port or name is refused, and every ending cleans up' conflicts
tap_spawn 'a port that another program has is left to it' port_in_use
tap_spawn 'without --model, the display is detected' detects
tap_spawn 'SIGHUP ends a holder, but not under nohup' hangup_signal
tap_spawn 'the units are valid and hardened' units
tap_done
