#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Values as people type them, and values that a model does not list.
# The simulators run at the speed of the wire: the driver takes a second, equal reply that
# comes sooner than that for a repeat of the first.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

as_typed() {
	local pair

	TIMING=gap_ms=0 display typed th-55lfv9
	for pair in 'HDMI 2=hdmi2' HDMI-1=hdmi1 DVI-D=dvi DP=displayport; do
		succeeds panelctl set typed "input=${pair%=*}"
		sim_is typed "${pair#*=}" get 1 input
	done
	succeeds panelctl set typed volume=35% audio_out_volume=50%
	sim_is typed 21 get 1 volume
	sim_is typed 030 get 1 AAC:AOV
	succeeds panelctl set typed volume=-10%
	sim_is typed 15 get 1 volume
	refuses 1 '0% to 100%' panelctl set typed volume=101%
	refuses 1 'not one of its values' panelctl set typed mute=standby
	succeeds panelctl set typed power=standby
	sim_is typed off get 1 power
}

toggles() {
	local state

	display flip th-32ef1 --ids 1,2
	for state in 1 0; do
		succeeds panelctl set flip-1 mute=toggle overscan=Toggle
		sim_is flip "$state" get 1 mute
		sim_is flip "$state" get 1 DGE:OVS
	done
	for state in off on; do
		succeeds panelctl set flip-1 power=toggle
		sim_is flip "$state" get 1 power
	done
	sim flip reset
	refuses 1 'cannot be read' panelctl set flip-1 volume=1 audio_mute=toggle
	refuses 1 'cannot be broadcast' panelctl set flip-all volume=1 mute=toggle
	refuses 1 'cannot be broadcast' panelctl set flip-all overscan=toggle
	refuses 1 'not one of its values' panelctl set flip-1 picture_mode=toggle
	sim_is flip 0 count writes
}

# The display obeys the write, but its acknowledgment is lost.
toggled_once() {
	TIMING=timeout_ms=5000 display once th-32ef1
	prints off panelctl get once overscan
	sim once reset
	sim once hold
	spawn set panelctl set once overscan=toggle
	sim once wait frames 1
	sim once arm drop-reply
	sim once release
	wait_exit "$pid"
	is "$status" 0
	sim_is once 1 get 1 DGE:OVS
	slurp out "${SIM_LOG[once]}"
	has "$out" drop-reply
	lacks "$out" '<DGE:OVS0>'
}

# unknown NAME SETTING CODE: get says so, names the code and succeeds.
unknown() {
	succeeds panelctl get "$1" "$2" --fresh
	is "$out" unknown
	has "$err" "$1: $2: the display answers '" "$3"
}

unlisted_word() {
	display odd th-32ef1
	sim odd report 1 input YP1
	unknown odd input QMI:YP1
	succeeds panelctl get odd input --json
	json_is '.[0] | [.value, .error]' '["unknown",null]'
	sim odd reset
	prints unknown panelctl get odd input --cached
	sim_is odd 0 count rx_bytes
	succeeds panelctl status odd --json
	json_is '.[0] | [.link, .input, .volume, .mute, .error]' '["ok","unknown",20,0,null]'
}

unlisted_number() {
	display big th-32ef1
	sim big report 1 volume 999
	refuses 1 "answers 'QAV:999'" panelctl get big volume --fresh --json
	json_is '.[0] | [.value, .error.code]' '[null,"ENODATA"]'
	succeeds panelctl status big --json
	json_is '.[0] | [.link, .volume, .backlight, .error]' '["ok",null,70,null]'
	succeeds panelctl status big --prometheus
	has "$out" 'panel_up{panel="big"} 1' 'panel_backlight{panel="big"} 70'
	lacks "$out" 'panel_volume{'
}

unlisted_power() {
	display vague th-32ef1
	sim vague report 1 QPW 7
	unknown vague power QPW:7
	succeeds panelctl status vague --json
	json_is '.[0] | [.link, .power, .volume, .error]' '["ok","unknown",20,null]'
	display shy th-32ef1 --set power=off --quirk standby-refuses
	refuses 1 'power=on' panelctl dump shy
}

unlisted_setting() {
	display new gpo-ts
	sim new report 1 FAN LOW
	unknown new fan 'FAS#LOW#'
	sim new report 1 TAT 255
	refuses 1 "answers 'TAS#255#'" panelctl get new fan_temperature
	sim new report 1 ADC AUT
	sim new reset
	refuses 1 "answers 'ADS#AUT#'" panelctl set new auto_dimming=toggle
	sim_is new 0 count writes
}

# The spoiled reply differs from the next one, so it is not believed.
noise() {
	display noisy gpo-ts
	prints auto panelctl get noisy fan
	sim noisy report 1 FAN AUX
	sim noisy reset
	sim noisy hold
	spawn get panelctl get noisy fan
	sim noisy wait frames 1 $((PATIENCE * 1000))
	sim noisy report 1 FAN
	sim noisy release
	wait_exit "$pid"
	is "$(<"$T/get.log")" auto
}

unlisted_in_dump() {
	local first row name key code

	display old gpo-ts
	succeeds panelctl dump old
	first=$out
	for row in 'fan FAN LOW' 'fan_temperature TAT 255' 'input input DP1' 'volume volume 999'; do
		read -r name key code <<<"$row"
		sim old report 1 "$key" "$code"
		succeeds panelctl dump old
		has "$out" "# $name: not available" 'fan_hysteresis = '
		succeeds panelctl restore old - <<<"$first"
		has "$out" "old: $name: " ' 1 changed'
	done
	prints "$first" panelctl dump old
}

optional_query() {
	display five th-55lfv5 --quirk input-query
	sim five report 1 input FD 0D
	unknown five input 'AD FD 0D'
	TIMING=timeout_ms=1000 display blind th-55lfv5
	prints unknown panelctl get blind input
	is "$err" ''
	prints ok cat /run/panel/blind/link
}

tap_spawn 'an unlisted word is named, and costs no other property' unlisted_word
tap_spawn 'so is a number out of range' unlisted_number
tap_spawn 'so are the values of settings that the driver does not know' unlisted_setting
tap_spawn 'without a checksum, one odd reply is noise' noise
tap_spawn 'an unknown power state is not taken for silence' unlisted_power
tap_spawn 'dump and restore go on past unlisted values' unlisted_in_dump
tap_spawn 'an unlisted input is told from a query that the display lacks' optional_query
tap_spawn 'sockets, standby and percentages are taken as typed' as_typed
tap_spawn 'any switch that can be read is toggled' toggles
tap_spawn 'a toggle whose acknowledgment is lost is not undone' toggled_once
tap_done
