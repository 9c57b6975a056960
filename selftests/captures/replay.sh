#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Replays MODEL.capture through the real module. Each capture is a request and its reply, as
# doctor --report writes them, followed by what they mean:
#
#	SETTING = VALUE		a read sends that request and gives this, or "(refused)"
#	set SETTING=VALUE	a write sends it and succeeds
#	raw PAYLOAD = REPLY	likewise, for a request that no setting makes
#	again SETTING = VALUE	a read gives this if its request, in small letters, gets that reply
#
# "== ID N" starts the captures of another display; N is "none" where the protocol has no IDs.
# Other requests get the simulator's answers.
# MODEL.examples is the same for replies that come from a document, and not from a display.
# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

reads() {
	if [[ $2 == '(refused)' ]]; then
		fails 1 refused panelctl get --fresh "$name" "$1"
	else
		run panelctl get --fresh "$name" "$1"
		is "$status/$out" "0/$2" "$1"
	fi
}

replay() {
	local model=$1 id=$2 name=$1-$2${3:0:1} section='' line sent='' received='' captures=0 checked=0
	local ids=(--ids "$id")

	[[ $id != none ]] || ids=()
	if [[ $model/$id == lg-tv/0 ]]; then
		# A television has an ID of its own, and answers to 0 besides.
		sim_start "$name" "$model" --ids 1
	else
		sim_start "$name" "$model" "${ids[@]}"
	fi
	attach "$name" "${SIM_LINE[$name]}" --model "$model" "${ids[@]}"
	while read -r -u 3 line; do
		[[ $line != '== ID '* ]] || section=${line##* }
		[[ $section == "$id" ]] || continue
		case $line in
		'' | '#'* | ==*) continue ;;
		sent*)
			sent=$line captures=$((captures + 1))
			sim "$name" replay
			;&
		received*)
			received=$line
			sim "$name" replay "$line"
			continue
			;;
		'set '*) succeeds panelctl set "$name" "${line#set }" ;;
		'raw '*) line=${line#raw } && prints "${line#* = }" panelctl raw "$name" "${line%% = *}" ;;
		'again '*)
			line=${line#again } captures=$((captures + 1))
			sim "$name" replay "${sent/46 46/66 66}"
			sim "$name" replay "$received"
			;&
		*) reads "${line%% = *}" "${line#* = }" ;;
		esac
		# Only a request that equals the captured one uses the capture.
		sim_is "$name" "$captures" count replayed
		checked=$((checked + 1))
	done 3<"${0%/*}/$model.$3"
	((captures && checked >= captures)) || fail "$captures captures have $checked meanings"
}

# With nothing but the file, the simulator is enough of a display to read from.
from_file() {
	sim_start file none --replay "${0%/*}/lg-signage.capture"
	attach file "${SIM_LINE[file]}" --model lg-signage
	prints 75UH5F-HJ panelctl get file model_name
	file_is /run/panel/file/input hdmi1
}

for file in "${0%/*}"/*.{capture,examples}; do
	model=${file##*/} model=${model%.*}
	while read -r _ _ id; do
		tap_spawn "${file##*/} with ID $id" replay "$model" "$id" "${file##*.}"
	done < <(grep '^== ID ' "$file")
done
tap_spawn 'a capture file alone plays a display' from_file
tap_done
