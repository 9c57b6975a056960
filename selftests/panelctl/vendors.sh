#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Samsung and LG displays, as their owners use them.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

FAST=(--baud 0 --latency 0)
TIMER=07:30,on,19:00,on,mon_fri,none,mon_fri,none,20,hdmi2,both

# main_job NAME MODEL ID [SIMULATOR OPTION...]
main_job() {
	local name=$1 id=$3 folder=/run/panel/$1

	panel_start "$name" "$2" --ids "$id" --set power=off --warmup 2000 "${@:4}" -- --max-age-ms 0
	put "$folder/power" on
	put "$folder/input" hdmi2
	put "$folder/volume" 26
	put "$folder/mute" 1
	put "$folder/backlight" 100
	put "$folder/video_mute" 1
	put "$folder/aspect" normal
	sim_is "$name" on get "$id" power
	sim_is "$name" hdmi2 get "$id" input
	sim_is "$name" 26 get "$id" volume
	sim_is "$name" 1 get "$id" mute
	sim_is "$name" 100 get "$id" backlight
	sim_is "$name" 1 get "$id" video_mute

	sim "$name" set "$id" input vga
	sim "$name" set "$id" input hdmi1
	sim "$name" set "$id" volume 7
	sim "$name" set "$id" mute 0
	file_is "$folder/input" hdmi1
	file_is "$folder/volume" 7
	file_is "$folder/mute" 0
	file_is "$folder/aspect" normal
	put "$folder/power" off
	sim_is "$name" off get "$id" power
	errno EHOSTDOWN get "$folder/mute"
	sim_is "$name" 0 count violations
}

# status_frames NAME IDS COUNT
status_frames() {
	panel_start "$1" samsung-mdc --ids "$2"
	sim "$1" set all temperature 54
	sim "$1" reset
	succeeds panelctl status "$1*" --json
	json_is 'map([.power, .input, .volume, .aspect, .backlight, .signal, .temperature]) | unique' \
		'[["on","hdmi1",20,"full",70,"present",54]]'
	json_is 'map(.mute, .video_mute) | map(. != null) | unique' '[true]'
	sim_is "$1" $((4 * $3)) count frames
}

factory_id() {
	sim_start "id$1" samsung-mdc --ids "$1"
	attach "id$1" "${SIM_LINE[id$1]}" --model samsung-mdc
	file_is "/run/panel/id$1/id" "$1"
	prints 20 panelctl get "id$1" volume
}

e_paper() {
	panel_start paper samsung-mdc --ids 0 "${FAST[@]}" --quirk e-paper
	succeeds panelctl status paper --json
	json_is '.[0] | [.link, .power, .volume, .temperature]' '["ok","on",20,null]'
	succeeds panelctl dump paper
	has "$out" 'contrast = 50'
}

# wall NAME MODEL LAYOUT_KEY LAYOUT [OFF_KEY]
wall() {
	panel_start "$1" "$2" --ids 9-14 "${FAST[@]}"
	succeeds panelctl wall "$1-*" 3x2
	sim_is "$1" "$4" get 13 "$3"
	prints on,3,2,5 panelctl get "$1-13" tiling
	sim "$1" reset
	succeeds panelctl set "$1-all" volume=9
	awaits "$1" 14 volume 9
	sim_is "$1" 9 get 9 volume
	sim_is "$1" 1 count frames
	succeeds panelctl wall "$1-*" off
	sim_is "$1" 00 get 13 "${5:-$3}"
	prints off panelctl get "$1-13" tiling
}

old_timers() {
	panel_start timers samsung-mdc --ids 0 "${FAST[@]}" --quirk short-timers
	succeeds panelctl set timers "timer_2=$TIMER"
	sim_is timers 071E0101070000010200142301 get 0 A5
	prints "$TIMER" panelctl get timers timer_2
	sim timers reset
	refuses 1 'on_repeat and off_repeat must be the same' \
		panelctl set timers "timer_2=${TIMER/mon_fri/once}"
	sim_is timers 0 count writes
}

aliases() {
	panel_start alias samsung-mdc --ids 0 "${FAST[@]}"
	succeeds panelctl set alias manual_lamp=40 manual_lamp=+2 input_source=displayport3 ir_state=off
	prints 42 panelctl get alias backlight
	prints displayport3 panelctl get alias input_source
	sim_is alias 00 get 0 36
}

# copy NAME MODEL SETTING=VALUE...
copy() {
	local first pair

	panel_start "$1-old" "$2" --ids 1 "${FAST[@]}"
	panel_start "$1-new" "$2" --ids 1 "${FAST[@]}"
	succeeds panelctl set "$1-old" "${@:3}"
	succeeds panelctl dump "$1-old"
	first=$out
	succeeds panelctl restore "$1-new" - <<<"$first"
	prints "$first" panelctl dump "$1-new"
	for pair in "${@:3}"; do
		prints "${pair#*=}" panelctl get "$1-new" "${pair%%=*}"
	done
}

# A television lacks most of what signage has. Each such query is waited for once.
lacking() {
	local timeouts

	sim_start "$1" lg-tv "${FAST[@]}" "${@:2}"
	attach "$1" "${SIM_LINE[$1]}" --model lg-signage
	succeeds panelctl status "$1" --json
	json_is '.[0] | [.link, .volume, .backlight, .signal, .temperature]' '["ok",20,70,null,null]'
	timeouts=$(<"/run/panel/$1/statistics/timeouts")
	((timeouts <= 4)) || fail "status waited $timeouts times"
	succeeds panelctl dump "$1"
	has "$out" 'contrast = 50' 'wake_on_lan'
	[[ $err =~ did\ not\ give\ ([0-9]+) ]] || fail "$err"
	(($(<"/run/panel/$1/statistics/timeouts") - timeouts <= BASH_REMATCH[1])) ||
		fail 'dump asked again'
}

tap_spawn 'the main job on a Samsung with ID 0' main_job sam0 samsung-mdc 0
tap_spawn 'the same with a stray 00 and inputs in PC mode' main_job sam170 samsung-mdc 170 \
	--quirk stray-zero --quirk pc-inputs
tap_spawn 'the main job on LG signage with an ID in hex' main_job sign26 lg-signage 26 \
	--quirk pc-inputs
tap_spawn 'the same with doubled replies' main_job sign1 lg-signage 1 --quirk doubled
tap_spawn 'the main job on an LG television' main_job tv10 lg-tv 10
tap_spawn 'status of a Samsung takes four frames' status_frames four 0 1
tap_spawn 'and four for each of a chain of 25' status_frames chain 1-25 25
tap_spawn 'a Samsung without a given ID is found at 0' factory_id 0
tap_spawn 'and at 1' factory_id 1
tap_spawn 'an e-paper display, which refuses the status query, works' e_paper
tap_spawn 'a wall of Samsungs' wall samwall samsung-mdc 89 3205 84
tap_spawn 'a wall of LGs' wall lgwall lg-signage dd 32
tap_spawn "an older Samsung's timers get their shorter form" old_timers
tap_spawn "Samsung's settings go by their usual names too" aliases
tap_spawn 'a Samsung is copied by dump and restore' copy samcopy samsung-mdc input=hdmi3 \
	contrast=61 tiling=on,2,3,4 tiling_mode=full "timer_7=$TIMER" weekly_restart=sat+mon,03:30 \
	launcher_url_address=http://192.0.2.1/a#b
tap_spawn 'and an LG' copy lgcopy lg-signage input=displayport contrast=61 tiling=on,2,3,4 \
	standby_mode=screen_off language=french
tap_spawn 'status and dump pass over what an LG refuses' lacking refuser
tap_spawn 'and over what it ignores' lacking ignorer --quirk silent-unknown
tap_done
