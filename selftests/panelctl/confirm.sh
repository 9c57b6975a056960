#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# set --confirm on chains of three. The fault "ignore" makes a whole chain miss a
# broadcast; the displays that are to pass for having heard it are set by hand.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

# chain NAME MODEL [SIMULATOR OPTION...]
chain() {
	TIMING="gap_ms=0 ${TIMING-}" display "$1" "$2" --ids 1-3 --timing off "${@:3}"
	succeeds panelctl get "$1-[123]" power
	sim "$1" reset
}

# confirms NAME SETTING=VALUE...
confirms() {
	prints "$1-1: ok"$'\n'"$1-2: ok"$'\n'"$1-3: ok" panelctl set "$1-all" "${@:2}" --confirm
}

all_have() {
	for id in 1 2 3; do
		sim_is "$1" "$3" get "$id" "$2"
	done
}

# missed_by_2 NAME KEY VALUE: as the state after the next broadcast.
missed_by_2() {
	sim "$1" set 1 "$2" "$3"
	sim "$1" set 3 "$2" "$3"
	sim "$1" arm ignore
	sim "$1" reset
}

# volume NAME MODEL BROADCAST: the frame for volume 9, in hex from the manuals.
volume() {
	chain "$1" "$2"
	confirms "$1" volume=9
	sim_got "$1" "$3"
	all_have "$1" volume 9
	sim_is "$1" 4 count frames
	sim_is "$1" 3 count queries

	missed_by_2 "$1" volume 11
	confirms "$1" volume=11
	all_have "$1" volume 11
	sim_is "$1" 1 count writes
	sim_is "$1" 6 count frames
}

gpo_power() {
	chain gpo gpo-ts
	refuses 1 'cannot be broadcast' panelctl set gpo-all power=off volume=9 --confirm
	confirms gpo power=off
	sim_got gpo '0F 30 30 30 50 57 52 57 4F 46 46 30 0D'
	all_have gpo power off
	sim_is gpo 4 count frames

	missed_by_2 gpo power on
	confirms gpo power=on
	all_have gpo power on
	sim_is gpo 1 count writes
}

several() {
	chain many th-32ef1
	succeeds panelctl set many-all input=dvi bass=-5 volume=50% --confirm --json
	json_is 'map(select(.panel == "many-3") | [.setting, .value, .error])' \
		'[["input","dvi",null],["bass",-5,null],["volume","50%",null]]'
	all_have many input dvi
	all_have many AAC:BAS -05
	all_have many volume 50
	sim_is many 12 count frames

	missed_by_2 many AAC:BAS -07
	confirms many bass=-7
	all_have many AAC:BAS -07
	sim_is many 1 count writes
}

# power NAME MODEL [SIMULATOR OPTION...]
power() {
	TIMING='timeout_ms=1000 warmup_ms=6000' chain "$@" --set power=off --warmup 3000
	confirms "$1" power=on volume=9
	all_have "$1" volume 9
	missed_by_2 "$1" power off
	confirms "$1" power=off
	all_have "$1" power off
}

silent_standby() {
	TIMING=timeout_ms=1000 chain eco th-55lfv9 --eco low
	sim eco dead 3
	prints unknown panelctl get eco-3 power --fresh
	fails 1 'eco-3: power: no answer' panelctl set eco-all power=off --confirm
	is "$out" $'eco-1: ok\neco-2: ok\neco-3: failed'
	has "$err" 'eco-1: power: no answer, which this model may give in standby'
	sim_is eco off get 2 power
}

failures() {
	TIMING=timeout_ms=1000 chain bad th-32ef1
	sim bad dead 1
	sim bad set 2 power off
	fails 1 'bad-1: volume: no answer' panelctl set bad-all volume=9 mute=on --confirm --json
	json_is 'map([.panel, .error.code]) | unique' \
		'[["bad-1","ETIMEDOUT"],["bad-2","EHOSTDOWN"],["bad-3",null]]'
	sim_is bad 1 get 3 mute
}

stubborn() {
	chain own th-32ef1
	sim own option fault lose=1
	missed_by_2 own volume 9
	refuses 1 'own-2: volume: the display kept another value' \
		panelctl set own-all volume=9 --confirm
	is "$out" $'own-1: ok\nown-2: failed\nown-3: ok'
}

false_mute() {
	chain hush samsung-mdc
	sim hush set 2 power off
	fails 1 hush-2 panelctl set hush-all mute=on --confirm
	is "$out" $'hush-1: ok\nhush-2: failed\nhush-3: ok'
}

# The driver reads a broadcast value back for a descriptor that waits for events.
watched() {
	local one two three

	chain seen th-32ef1
	# shellcheck disable=SC2034 # they are only held open
	exec {one}</dev/panel/seen-1 {two}</dev/panel/seen-2 {three}</dev/panel/seen-3
	confirms seen volume=9
	prints 0 panelctl get seen-1 mute --fresh
	sim seen count frames
	# The first of its queries may be out before ours are queued.
	matches "$reply" '^[56]$'
}

refusals() {
	chain no th-32ef1
	display no-7 th-32ef1
	sim no-7 reset
	refuses 1 'a step or a toggle' panelctl set no-all mute=on volume=+5 --confirm
	refuses 1 'a step or a toggle' panelctl set no-all mute=toggle --confirm
	refuses 1 'an action leaves no value' panelctl set no-all mute=on memory_load=2 --confirm
	refuses 1 'it cannot be read' panelctl set no-all off_timer=30 --confirm
	refuses 1 '0 to 100' panelctl set no-all volume=101 --confirm --json
	json_is 'map([.panel, .error.code])' '[["no-all","ERANGE"]]'
	refuses 1 'no-1 is no broadcast node' panelctl set no-1 volume=9 --confirm
	fails 2 'a pattern never broadcasts' panelctl set 'no-*' volume=9 --confirm
	sim_is no 0 count frames

	confirms no volume=9
	sim_is no-7 0 count frames
}

# The cable holds a fourth display, of which the driver does not know.
pattern() {
	sim_start row th-32ef1 --ids 1-4
	attach row "${SIM_LINE[row]}" --model th-32ef1 --ids 1-3
	succeeds panelctl set 'row-*' volume=9
	all_have row volume 9
	sim_is row 20 get 4 volume
}

STX='02 41 44 39 34 3B 52 41 44 3A 30 30 30 3B 41 56 4C 3A 30 30 39 03'
tap_spawn 'th-55lfv9: N+1 frames, and one that missed is set alone' volume nine th-55lfv9 "$STX"
tap_spawn 'th-55lfv5: the same' volume five th-55lfv5 'A6 00 00 00 00 04 01 44 09 EE'
tap_spawn 'samsung-mdc: the same' volume sam samsung-mdc 'AA 12 FE 01 09 1A'
tap_spawn 'lg-signage: the same' volume lg lg-signage '6B 66 20 30 30 20 30 39 0D'
tap_spawn 'gpo-ts: the same for power, and nothing else' gpo_power
tap_spawn 'several values, and settings that the driver does not know' several
tap_spawn 'th-32ef1: power and a value that has to wait for it' power warm th-32ef1 --power-lag 1000
tap_spawn 'samsung-mdc: the same, though deaf in warm-up' power deaf samsung-mdc
tap_spawn 'lg-signage: the same' power lgp lg-signage
tap_spawn 'falling silent is standby, but having been silent is not' silent_standby
tap_spawn 'a dead and a sleeping display are named, and stop no other' failures
tap_spawn 'a display that acknowledges and keeps its value fails' stubborn
tap_spawn "a Samsung's mute in standby confirms nothing" false_mute
tap_spawn 'watchers share the read-back' watched
tap_spawn 'what cannot be confirmed is refused, and no other line is touched' refusals
tap_spawn 'a pattern never broadcasts' pattern
tap_done
