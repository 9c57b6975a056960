#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# list, status, get, set, do and raw against simulated displays, and their errors.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

# main_job NAME MODEL POWER-ON INPUT VOLUME: the three frames, in hex from the manuals.
main_job() {
	display "$1" "$2" --set power=off --set input=vga
	prints '' panelctl set "$1" power=on input=dvi volume=50
	sim_got "$1" "$3"
	sim_got "$1" "$4"
	sim_got "$1" "$5"
	prints $'power=on\ninput=dvi\nvolume=50' panelctl get "$1" power input volume
	sim_is "$1" 0 count violations
}

naming() {
	local node

	display tv th-32ef1 --set volume=35
	node=$(realpath /dev/panel/tv)
	for name in tv "${node##*/}" /dev/panel/tv /run/panel/tv; do
		prints 35 panelctl get "$name" volume
	done
	prints 'tv: volume=35' panelctl get 't[v]' volume
	refuses 1 "no display 'tw'; use tv" panelctl get tw volume
	refuses 1 "no display matches 'x*'" panelctl get 'x*' volume
	refuses 1 'is not a display' panelctl get /dev/null volume
	succeeds panelctl list --json
	json_is '.[] | select(.name == "tv") | [.model, .id, .broadcast, .link, .node, .line]' \
		"[\"th-32ef1\",null,false,\"ok\",\"$node\",\"tv\"]"

	# Neither a model file nor a search of the devices may slow this down.
	succeeds strace -o "$T/calls" -e trace=openat panelctl get tv volume --cached
	slurp out "$T/calls"
	has "$out" /dev/panel/tv
	lacks "$out" .model /sys/ libsystemd libkmod

	nobody=(setpriv --reuid 65534 --regid 65534 --clear-groups)
	refuses 1 "join the group 'panel'" "${nobody[@]}" panelctl set tv volume=1
	succeeds "${nobody[@]}" panelctl list
	matches "$out" "tv +th-32ef1 +none +ok +$node"
}

values() {
	display val th-32ef1
	succeeds panelctl set val bass=-5 volume=+5 network_name=123 timer_3=on,mon,on,8:00,vga
	sim_got val '02 41 41 43 3A 42 41 53 2D 30 35 03'
	sim_is val 25 get 1 volume
	succeeds panelctl get --json val bass network_name timer_3 volume
	json_is 'map(.value)' '[-5,"123","on,mon,on,08:00,vga",25]'
	sim val set 1 volume 9
	prints 25 panelctl get val volume --cached
	prints 9 panelctl get val volume --fresh
	prints '' panelctl 'do' val volume_up
	sim_is val 1 count toggles
	prints QAV:010 panelctl raw val QAV
	refuses 1 refused panelctl raw val XYZ
	is "$out" ER401
}

binary_raw() {
	display bin th-55lfv5
	succeeds panelctl raw bin 44 32
	sim_got bin 'A6 01 00 00 00 04 01 44 32 D4'
	succeeds panelctl raw bin 0x45 --json
	json_is '.[0] | [.panel, .reply, .error]' '["bin","45 32",null]'
	sim bin reset
	refuses 1 checksum panelctl raw bin A6 01 00 00 00 04 01 18 01 BC
	refuses 1 'for ID 2' panelctl raw bin A6 02 00 00 00 04 01 18 01 B8
	sim_is bin 0 count rx_bytes
	succeeds panelctl raw bin A6 01 00 00 00 04 01 18 01 BB
	sim_got bin 'A6 01 00 00 00 04 01 18 01 BB'
	sim_is bin off get 1 power
}

# fails_with ERRNO PART VERB...: both on standard error and in JSON.
fails_with() {
	refuses 1 "$2" panelctl --json "${@:3}"
	has "$out" "\"code\": \"$1\""
}

bad_input() {
	display bad th-32ef1
	sim bad reset
	fails_with ERANGE 100 set bad mute=1 volume=101
	fails_with EINVAL hdmi1 set bad input=hdmi3
	fails_with EINVAL cinema set bad picture_mode=cinemma
	fails_with EOPNOTSUPP contrast set bad contrst=5
	fails_with EOPNOTSUPP 'panelctl settings bad' get bad temperature
	fails_with EINVAL network_name set bad network_name=$'a\x03\x02POF'
	refuses 1 '' panelctl raw bad $'QPW\x03\x02POF'
	sim_is bad 0 count rx_bytes
}

display_says_no() {
	display no th-32ef1 --set AAC:OUT=LNO
	fails_with EREMOTEIO audio_output=speakers set no bass=3 volume=1
	has "$err" 'volume was not sent'
	has "$out" ECANCELED
	sim_is no 20 get 1 volume
	sim no set 1 power off
	fails_with EHOSTDOWN 'panelctl set no power=on' set no volume=5
	fails_with EHOSTDOWN 'panelctl set no power=on' get no contrast
}

silence() {
	panel_start mum gpo-ts
	sim mum dead 1
	fails_with ETIMEDOUT 'cable is straight' set mum volume=5
	prints unknown panelctl get mum power
}

chain() {
	TIMING=timeout_ms=1000 display row gpo-ts --ids 1,2,10 --set temperature=41
	sim row dead 2
	refuses 1 'row-2: volume: no answer' panelctl set 'row-*' volume=7
	is "$out" $'row-1: ok\nrow-2: failed\nrow-10: ok'
	sim_is row 7 get 10 volume
	sim row set 10 power off
	sim row reset
	put /run/panel/row-10/max_age_ms 0
	succeeds panelctl status 'row-*'
	matches "$out" $'^NAME +LINK +POWER +INPUT +VOLUME .*TEMPERATURE\nrow-1 +ok +on +hdmi1 +7 .* 41\n'
	matches "$out" $'\nrow-2 +silent +unknown +- .*\nrow-10 +ok +off +- '
	has "$err" 'row-2: power: no answer'
	sim_is row 0 count refused
	succeeds panelctl status 'row-*' --json
	json_is 'map([.id, .link, .power, .volume, .error.code])' \
		'[[1,"ok","on",7,null],[2,"silent","unknown",null,"ETIMEDOUT"],[10,"ok","off",null,null]]'
	refuses 1 "use 'row-*'" panelctl status row-all
}

broadcast() {
	display cast th-32ef1 --ids 1-3
	sim cast reset
	prints '' panelctl set cast-all volume=44
	awaits cast 3 volume 44
	sim_got cast '02 41 44 39 34 3B 52 41 44 3A 30 30 30 3B 41 56 4C 3A 30 34 34 03'
	sim_is cast 1 count frames
	refuses 1 "'cast-*'" panelctl get cast-all volume
}

# The first line's reply is kept back until the second line has been written to.
parallel_lines() {
	display par-a th-32ef1
	display par-b th-55lfv5
	refuses 1 par-b panelctl set 'par-*' input=usb
	sim_is par-a hdmi1 get 1 input
	sim par-a hold
	spawn set panelctl set 'par-*' volume=3
	awaits par-b 1 volume 3
	sim par-a release
	wait_exit "$pid"
	is "$status" 0
}

completion() {
	display tab th-32ef1
	sim tab reset
	# shellcheck source=tools/panelctl/completion.bash
	. /usr/share/bash-completion/completions/panelctl
	completes 'panelctl get ta' tab
	completes 'panelctl get tab volume serial_n' serial_number
	completes "panelctl set 'ta*' pict" picture_mode=
	is "$compopts" '-o nospace'
	completes 'panelctl set tab power=on input=hd' hdmi1 hdmi2
	completes 'panelctl set tab timer_1=on,s' on,sun, on,sat,
	completes 'panelctl do tab memory_load ' 1 2 3 4 5 6
	completes 'panelctl do tab volume' volume_up volume_down
	sim_is tab 0 count rx_bytes
}

STX=('02 50 4F 4E 03' '02 49 4D 53 3A 44 56 31 03' '02 41 56 4C 3A 30 35 30 03')
tap_spawn 'th-55lfv9: power, input and volume' main_job nine th-55lfv9 "${STX[@]}"
tap_spawn 'th-32ef1: power, input and volume' main_job one th-32ef1 "${STX[@]}"
tap_spawn 'th-55lfv5: power, input and volume' main_job five th-55lfv5 \
	'A6 01 00 00 00 04 01 18 02 B8' 'A6 01 00 00 00 07 01 AC 09 01 00 00 05' \
	'A6 01 00 00 00 04 01 44 32 D4'
tap_spawn 'gpo-ts: power, input and volume' main_job gpo gpo-ts \
	'0F 30 30 31 50 57 52 57 2D 4F 4E 30 0D' '0F 30 30 31 4D 49 4E 57 44 56 49 30 0D' \
	'0F 30 30 31 56 4F 4C 57 30 35 30 30 0D'
tap_spawn 'silence names the cable' silence
tap_spawn 'each display of a chain is reported, the dead and the sleeping too' chain
tap_spawn 'a display is found by name, number, path or pattern' naming
tap_spawn 'values, steps, actions and raw commands' values
tap_spawn 'raw takes hex for a binary protocol, and frames no frame again' binary_raw
tap_spawn 'bad input says what is valid, and nothing is sent' bad_input
tap_spawn 'a refusal and standby say what to do' display_says_no
tap_spawn 'the broadcast node costs one frame' broadcast
tap_spawn 'lines are checked together and served in parallel' parallel_lines
tap_spawn 'bash completes panels, settings and values' completion
tap_done
