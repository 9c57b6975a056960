#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# dump, restore and wall.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

FAST=(--baud 0 --latency 0)

# write_dump MODEL LINE...: into $T/dump.
write_dump() {
	printf '%s\n' '[dump]' 'format = 1' "model = $1" '[settings]' "${@:2}" >"$T/dump"
}

# same_dump NAME MODEL KEY VALUE [OPTION...]: KEY is a part of the sample, as the display has it.
same_dump() {
	# At the th-55lfv9's own pace this would take half a minute.
	local first TIMING=gap_ms=0

	display "$1-old" "$2" "${FAST[@]}"
	display "$1-new" "$2" "${FAST[@]}"
	succeeds panelctl restore "$1-old" "$HERE/dumps/$2.dump" "${@:5}"
	succeeds panelctl dump "$1-old"
	first=$out
	succeeds panelctl restore "$1-new" - "${@:5}" <<<"$first"
	sim_is "$1-new" "$4" get 1 "$3"
	prints "$first" panelctl dump "$1-new"
}

only_differences() {
	display few th-32ef1 "${FAST[@]}"
	write_dump th-32ef1 'contrast = 61' 'volume = 20' 'network_name = x' 'serial_id = on,7'
	sim few reset
	succeeds panelctl restore few "$T/dump" --dry-run
	matches "$out" $'^few: contrast: [0-9]+ -> 61\nfew: 1 to change, 1 already right, 2 left alone'
	sim_is few 0 count writes
	succeeds panelctl restore few "$T/dump" --json
	json_is '.[0].settings | map(.result)' '["same","changed","skipped","skipped"]'
	sim_is few 1 count writes
	sim_is few 061 get 1 VPC:PIC
}

checked_first() {
	display strict th-32ef1 --ids 1-2 "${FAST[@]}"
	write_dump th-32ef1 'contrast = 61' 'bass = 99'
	sim strict reset
	refuses 1 "$T/dump:6: " panelctl restore strict-1 "$T/dump"
	refuses 1 "a dump of a 'gpo-ts'" panelctl restore strict-1 "$HERE/dumps/gpo-ts.dump"
	refuses 1 'name one display' panelctl restore 'strict-*' "$T/dump" --id
	refuses 1 'name one, such as strict-1' panelctl dump 'strict-*'
	sim_is strict 0 count rx_bytes

	sim strict set all power off
	refuses 1 'power=on' panelctl dump strict-1
	is "$out" ''
	refuses 1 'power=on' panelctl restore strict-1 "$HERE/dumps/th-32ef1.dump"
	is "$out" ''
}

failures_listed() {
	display part th-32ef1 "${FAST[@]}"
	write_dump th-32ef1 'audio_output = audio_out' 'bass = 3' 'tint = 9'
	refuses 1 'part: bass: the display refused' panelctl restore part "$T/dump"
	has "$out" '2 changed' '1 failed'
	sim_is part 009 get 1 VPC:TIN
}

conditions() {
	display if th-32ef1 --ids 1,2 "${FAST[@]}" --set SSU:ECO=1 --set input=vga
	refuses 1 'it needs power_save=off' panelctl set if-1 backlight=10
	refuses 1 'it needs input=hdmi1 or ' panelctl set if-1 sharpness=10
	refuses 1 'it needs color_temperature=user1 or user2' panelctl set if-1 red_gain=10
	succeeds panelctl dump if-1
	has "$out" '# backlight: not in use' '# tint: not in use' '# blue_bias: not in use'
	write_dump th-32ef1 'red_gain = 10' 'backlight = 10' 'tint = 10' 'power_save = off' \
		'color_temperature = user2' 'input = HDMI 2'
	succeeds panelctl restore if-2 "$T/dump"
	prints $'red_gain=10\nbacklight=10\ntint=10' panelctl get if-2 red_gain backlight tint
}

echoed_code() {
	TIMING=gap_ms=0 display echo th-55lfv9 "${FAST[@]}"
	sim echo report 1 MDC:EXQ 102022003
	prints on,2,2,unchanged,3 panelctl get echo tiling
	write_dump th-55lfv9 'tiling = on,2,2,unchanged,4'
	succeeds panelctl restore echo "$T/dump"
	sim_is echo 102020004 get 1 MDC:EXQ
}

# The third exchange, after the power query and the first read, is the write.
second_pass() {
	display twice th-32ef1 "${FAST[@]}"
	write_dump th-32ef1 'tint = 9'
	sim twice arm lose 3
	succeeds panelctl restore twice "$T/dump"
	has "$out" '1 changed'
	sim_is twice 009 get 1 VPC:TIN
	slurp out "${SIM_LOG[twice]}"
	matches "$out" '<VPC:TIN009>.*<VPC:TIN009>'
}

# A display that acknowledges a write and does nothing is found out only by reading back.
read_back() {
	display liar th-32ef1 "${FAST[@]}" --fault lose=1
	write_dump th-32ef1 'tint = 9'
	refuses 1 'liar: tint: reads back as' panelctl restore liar "$T/dump"
}

new_id() {
	TIMING=timeout_ms=1500 display moved th-32ef1 --ids 1 "${FAST[@]}"
	write_dump th-32ef1 'serial_id = on,7' 'tint = 9'
	succeeds panelctl restore moved "$T/dump" --id
	has "$out" 'serial_id: on,1 -> on,7 (not read back)'
	sim_is moved 1007 get 1 SIF
	sim_is moved 009 get 1 VPC:TIN
}

progress_on_terminal() {
	display bar gpo-ts "${FAST[@]}"
	succeeds script -qec "panelctl dump bar >$T/dump" /dev/null
	has "$out" $'\rbar: reading 2 of '
	succeeds panelctl dump bar --json
	is "$err" ''
	json_is '[.format, .model, .settings.volume]' '[1,"gpo-ts",20]'
}

no_wall() {
	display flat gpo-ts
	refuses 1 'the gpo-ts cannot tile' panelctl wall flat 1x1
}

wall_of_ef1() {
	display ef th-32ef1 --ids 1-5,10 "${FAST[@]}" --set MDC:EXP=00101012034001
	sim ef reset
	refuses 1 "a 3x3 wall has 9 displays, but 'ef-*' matches 6" panelctl wall 'ef-*' 3x3
	refuses 1 'cannot tile 6x1' panelctl wall 'ef-*' 6x1
	sim_is ef 0 count rx_bytes
	prints '+-------+-------+-------+
| ef-1  | ef-2  | ef-3  |
+-------+-------+-------+
| ef-4  | ef-5  | ef-10 |
+-------+-------+-------+' panelctl wall 'ef-*' 3x2
	sim_is ef 10302012034001 get 1 MDC:EXP
	sim_is ef 10302012034008 get 10 MDC:EXP
	sim ef set 2 power off
	refuses 1 'ef-2: tiling: the display is off' panelctl wall 'ef-[12]' 1x2
	has "$out" '| ef-2 (failed) |'
	succeeds panelctl wall ef-10 off
	sim_is ef 00101012034001 get 10 MDC:EXP
}

wall_of_lfv9() {
	display lf th-55lfv9 --ids 1-4
	succeeds panelctl wall 'lf-*' 2x2 --json
	json_is 'map([.column, .row])' '[[1,1],[2,1],[1,2],[2,2]]'
	sim_is lf 102020003 get 3 MDC:EXQ
	slurp out "${SIM_LOG[lf]}"
	matches "$out" '\|<RAD:004;MDC:EXQ10202[02]004>\|'
	sim_is lf 0 count violations
}

tap_spawn 'wall tiles the th-55lfv9 within its timing rules' wall_of_lfv9
tap_spawn 'th-32ef1: a restored dump gives the same dump' \
	same_dump one th-32ef1 TIM:PRG03 1MONPON0800HM2 --network
tap_spawn 'th-55lfv9: a restored dump gives the same dump' \
	same_dump nine th-55lfv9 MDC:EXQ 110101100
tap_spawn 'th-55lfv5: a restored dump gives the same dump' same_dump five th-55lfv5 aspect 2
tap_spawn 'gpo-ts: a restored dump gives the same dump' same_dump gpo gpo-ts backlight 40
tap_spawn 'restore can change the ID, last of all' new_id
tap_spawn 'restore writes only what differs, and a dry run nothing' only_differences
tap_spawn 'a bad file or standby stops dump and restore before any write' checked_first
tap_spawn 'restore goes on past a refusal and lists it' failures_listed
tap_spawn 'restore writes again what did not take effect' second_pass
tap_spawn 'conditions are named, and dump and restore keep to them' conditions
tap_spawn 'a tiling that reports frame compensation as unchanged is restored' echoed_code
tap_spawn 'restore reads back' read_back
tap_spawn 'progress shows on a terminal alone' progress_on_terminal
tap_spawn 'wall tiles the th-32ef1 in the order of names, and keeps its bezels' wall_of_ef1
tap_spawn 'wall refuses a model that cannot tile' no_wall
tap_done
