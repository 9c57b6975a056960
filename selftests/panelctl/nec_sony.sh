#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# NEC and Sony displays, as their owners use them. Their long waits are tested in
# virtual time, in selftests/core.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

FAST=(--baud 0 --latency 0)

# start NAME MODEL ENDPOINT [SIMULATOR OPTION...]: ENDPOINT is "cable", "server" for a
# serial device server, or HOST:PORT, of which the driver is told only the host.
start() {
	local name=$1 model=$2

	case $3 in
	cable) panel_start "$name" "$model" "${@:4}" ;;
	server)
		sim_start "$name" "$model" --tcp 0 "${@:4}"
		attach "$name" "tcp://${SIM_LINE[$name]}" --model "$model"
		;;
	*)
		sim_start "$name" "$model" --tcp "$3" "${@:4}"
		attach "$name" "tcp://${3%:*}" --model "$model"
		;;
	esac
}

main_job() {
	local name=$1 folder=/run/panel/$1

	start "$@" --set power=off --warmup 2000
	put "$folder/max_age_ms" 0
	errno EHOSTDOWN get "$folder/volume"
	put "$folder/power" on
	put "$folder/input" hdmi2
	put "$folder/volume" 26
	put "$folder/mute" 1
	sim_is "$name" hdmi2 get 1 input
	sim_is "$name" 26 get 1 volume
	sim_is "$name" 1 get 1 mute

	sim "$name" set 1 input component
	sim "$name" set 1 volume 7
	file_is "$folder/input" component
	file_is "$folder/volume" 7
	put "$folder/power" off
	sim_is "$name" off get 1 power
	file_is "$folder/power" off
	sim_is "$name" 0 count violations
	# It could not be woken again without this.
	[[ $2 != sony-bravia ]] || sim_is "$name" 01 get 1 01
}

nec_status() {
	start necstate nec cable "${FAST[@]}" --quirk old --set signal=absent --set faults=81
	succeeds panelctl status necstate --json
	json_is '.[0] | [.backlight, .aspect, .signal, .temperature]' '[70,"full","absent",35]'
	prints fan2+no_signal panelctl get necstate faults
	prints 1234 panelctl get necstate hours
	sim necstate set 1 power sleep
	prints sleep panelctl get --fresh necstate power
}

nec_wall() {
	panel_start necwall nec --ids 95-100 "${FAST[@]}"
	succeeds panelctl wall 'necwall-*' 3x2
	prints on,3,2,5 panelctl get necwall-99 tiling
	sim_got necwall '01 30 A4 30 45 30 41 02 30 32 44 32 30 30 30 36 03 E3 0D'
	succeeds panelctl set necwall-all volume=9
	awaits necwall 100 volume 9
	succeeds panelctl wall 'necwall-*' off
	sim_is necwall 01 get 99 02D3
}

nec_copy() {
	local first

	start necold nec cable "${FAST[@]}"
	start necnew nec cable "${FAST[@]}"
	succeeds panelctl set necold input=hdmi3 tiling=on,2,3,4 tiling_mode=natural button_lock=on
	succeeds panelctl dump necold
	first=$out
	has "$first" 'tiling = on,2,3,4'
	succeeds panelctl restore necnew - <<<"$first"
	prints "$first" panelctl dump necnew
}

# The last piece of a short name may also be a bare status, or be refused.
sony_name() {
	local last

	start sonyname sony-bravia cable
	for last in '70 00 70' '70 03 73'; do
		sim sonyname replay
		sim sonyname replay 'sent 83 00 6C FF FF ED'
		sim sonyname replay "received $last"
		sim sonyname replay 'sent 83 00 6C FF FF ED'
		sim sonyname replay "received $last"
		prints KJ-43X8300D panelctl get sonyname model_name
	done
}

# heard NAME KEY OLD NEW: a notice that falls between two connections is lost, so this is repeated.
heard() {
	tap_file_matches "$T/watch.log" "$2=$4" && return
	sim "$1" set 1 "$2" "$3"
	sim "$1" set 1 "$2" "$4"
	return 1
}

sony_notices() {
	local name=sonyeye

	start "$name" sony-bravia-ip server --lan-close 1500
	spawn watch panelctl watch "$name"
	wait_ready "$T/watch.log" attached
	file_is "/run/panel/$name/volume" 20
	sim "$name" wait connections 2
	wait_for heard "$name" mute 0 1
	slurp out "$T/watch.log"
	[[ $out != *volume=0* && $out != *link=silent* ]] || fail "$out"
}

tap_spawn 'the main job on an NEC by cable' main_job neccable nec cable
tap_spawn 'and on its own port' main_job neclan nec 127.0.71.42:7142
tap_spawn 'the main job on a Sony by cable' main_job sonycable sony-bravia cable --quirk drowsy
tap_spawn 'and through a serial device server' main_job sonyserver sony-bravia server
tap_spawn 'and by Simple IP on its own port' main_job sonylan sony-bravia-ip 127.0.200.60:20060
tap_spawn "an older NEC's sensors, faults and hours" nec_status
tap_spawn 'a wall of NECs with the highest IDs' nec_wall
tap_spawn 'an NEC is copied by dump and restore' nec_copy
tap_spawn "a Sony's name is joined from its pieces" sony_name
tap_spawn "a Sony's notices become events, also after it has closed an idle connection" sony_notices
tap_done
