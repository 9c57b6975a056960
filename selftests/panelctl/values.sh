#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Values as people type them, and values that a model does not list.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

FAST=(--baud 0 --latency 0)

as_typed() {
	local pair

	TIMING=gap_ms=0 display typed th-55lfv9 "${FAST[@]}"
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

	display flip th-32ef1 --ids 1,2 "${FAST[@]}"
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
	TIMING=timeout_ms=2000 display once th-32ef1 "${FAST[@]}"
	prints off panelctl get once overscan
	sim once arm drop 2
	succeeds panelctl set once overscan=toggle
	sim_is once 1 get 1 DGE:OVS
	slurp out "${SIM_LOG[once]}"
	matches "$out" '<DGE:OVS1>.*fault drop'
	lacks "$out" '<DGE:OVS0>'
}

tap_spawn 'sockets, standby and percentages are taken as typed' as_typed
tap_spawn 'any switch that can be read is toggled' toggles
tap_spawn 'a toggle whose acknowledgment is lost is not undone' toggled_once
tap_done
