#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The model files, headers and example of the first release, with today's driver and library.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

model_file() {
	local folder=/run/panel/old-$1

	export PANEL_MODEL_PATH=$TOP/selftests/abi/released
	panel_start "old-$1" "$1" --baud 0 -- --max-age-ms 0
	put "$folder/volume" 35
	sim_is "old-$1" 35 get 1 volume
	sim "old-$1" set 1 volume 12
	file_is "$folder/volume" 12
	succeeds panelctl set "old-$1" input=dvi "${@:2}"
	sim_is "old-$1" dvi get 1 input
	(($# < 2)) || prints "${2#*=}" panelctl get "old-$1" "${2%=*}"
}

example() {
	panel_start old-shop samsung-mdc --ids 1 --baud 0 --set input=vga
	spawn kiosk "$BUILD/selftests/abi/kiosk" old-shop
	wait_log "$T/kiosk.log" 'showing on old-shop'
	sim_is old-shop hdmi1 get 1 input
	put /run/panel/old-shop/input scart
	wait_log "$T/kiosk.log" 'input: scart'
}

sixteen_names() {
	panel_start old-names samsung-mdc --ids 1 --baud 0
	put /run/panel/old-names/input scart
	spawn client "$BUILD/selftests/abi/first_client" /dev/panel/old-names
	wait_log "$T/client.log" unknown
	put /run/panel/old-names/input hdmi2
	put /run/panel/old-names/input bnc
	put /run/panel/old-names/input dvi
	wait_log "$T/client.log" $'^unknown\nhdmi2\nunknown\ndvi'
}

tap_spawn 'the released th-32ef1.model works' model_file th-32ef1 bass=-7
tap_spawn 'the released th-55lfv9.model works' model_file th-55lfv9 audio_out_volume=7
tap_spawn 'the released th-55lfv5.model works' model_file th-55lfv5
tap_spawn 'the released gpo-ts.model works' model_file gpo-ts
tap_spawn 'the released example works, on a model that came later' example
tap_spawn 'a program on the released header gets no index past its names' sixteen_names
tap_done
