#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panelctl detect against the simulator. The cases mostly wait, so they all run at once.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# detect STATUS [OPTION...]: whatever it finds, it writes nothing and keeps the manuals' gaps.
detect() {
	run panelctl detect "${SIM_LINE[tv]}" "${@:2}"
	is "$status" "$1" "status ($out $err)"
	sim_is tv 0 count writes
	# Where nothing answers, the search goes on to queries that look like frames to it.
	[[ ! $out ]] || sim_is tv 0 count gap
}

# finds MODEL IDS [SIMULATOR OPTION...]
finds() {
	sim_start tv "$1" --frame-timeout 0 "${@:3}"
	detect 0
	has "$out" "model:    $1" "ids:      $2 (" 'power:    on'
	is "$err" ''
}

# With ID 1, nothing is asked in haste before the display's answer has been timed.
finds_without_overlap() {
	finds "$@"
	sim_is tv 0 count overlap
}

finds_despite() {
	sim_start tv th-55lfv9 --ids 9
	# The query to ID 1 uses up the first.
	sim tv arm "$1" 2
	detect 0
	has "$out" 'model:    th-55lfv9' 'ids:      none'
	sim tv wait faults 1 1
}

finds_though_the_second_question_is_lost() {
	sim_start tv gpo-ts
	sim tv hold
	spawn detect panelctl detect "${SIM_LINE[tv]}" --model gpo-ts --ids 1
	sim tv wait held 1
	sim tv arm ignore 1
	sim tv release
	wait_exit "$pid"
	is "$status" 0
}

finds_in_standby() {
	sim_start tv "$1" --set power=off "${@:2}"
	detect 0
	has "$out" "model:    $1" 'power:    off'
	sim_is tv off get 1 power
}

gives_json() {
	sim_start tv th-55lfv5 --ids 1,2,4
	detect 0 --json
	prints '["found","a6","th-55lfv5",true,[1,2,4],false,14,null,9600]' jq -c \
		'[.outcome, .protocol, .model, .by_exclusion, .ids, .unaddressed, .searched_to, .cause, .baud]' \
		<<<"$out"
	sim_got tv 'A6 01 00 00 00 03 01 19 BC'
}

asks_the_ids_given() {
	sim_start tv gpo-ts --ids 1,50,90
	detect 0 --ids 49-51,90
	has "$out" 'ids:      50,90'
	sim_got tv '0F 30 35 30 50 57 53 52 30 30 30 30 0D'
}

speaks_only_the_model_given() {
	sim_start tv th-32ef1
	detect 0 --model th-32ef1
	has "$out" 'th-32ef1 (as given)'
	sim_is tv 0 count stray
}

# explains 'PART|PART...' MODEL [SIMULATOR OPTION...]
explains() {
	local parts

	IFS='|' read -ra parts <<<"$1"
	sim_start tv "${@:2}"
	detect 1
	has "$err" "${parts[@]}"
	is "$out" ''
}

# quotes SCHEME OUTCOME 'PART|PART...' SIMULATOR OPTION...: on a cable if SCHEME is empty.
quotes() {
	local parts device

	IFS='|' read -ra parts <<<"$3"
	sim_start tv th-32ef1 ${1:+--tcp 0} "${@:4}"
	device=${1:+$1://}${SIM_LINE[tv]}
	run panelctl detect "$device" --json
	is "$status" 1 "status ($out $err)"
	has "$err" "${parts[@]}"
	lacks "$out$err" baud $'\e' $'\a'
	[[ ! $2 ]] || prints "$2" jq -r .outcome <<<"$out"
}

bind_quotes() {
	sim_start tv gpo-ts --answer '\r\nkiosk login: '
	PANEL_CONFIG_DIR=$T fails 1 '"kiosk login:"' panelctl bind "${SIM_LINE[tv]}" lobby
	lacks "$err" baud
	[[ ! -e $T/lobby.conf ]] || fail 'it was bound'
}

# bind_records MODEL SPEED [LINE]: the section has that line about the speed, or none.
bind_records() {
	sim_start tv "$1" --baud "$2" --quirk own-baud
	PANEL_CONFIG_DIR=$T succeeds panelctl bind "${SIM_LINE[tv]}" lobby
	has "$(<"$T/lobby.conf")" "model = $1"
	is "$(grep baud "$T/lobby.conf" || true)" "${3-}"
}

finds_behind_a_banner() {
	sim_start tv gpo-ts --tcp 0 --greeting '\r\nser2net port 4001\r\n'
	succeeds panelctl detect "tcp://${SIM_LINE[tv]}"
	has "$out" 'model:    gpo-ts'
}

blames_the_rate_of_a_server() {
	sim_start tv gpo-ts --tcp 0 --quirk wrong-baud
	fails 1 "the device server's serial port" panelctl detect "tcp://${SIM_LINE[tv]}"
}

# unlisted_power REPLY PART
unlisted_power() {
	sim_start tv gpo-ts --answer "$1"
	detect 1
	has "$out$err" "$2" 'fits no model' 'power:    unknown'
	lacks "$err" baud mains 'switch it on'
}

survives_a_flood() {
	sim_start tv gpo-ts --baud 0
	sim tv arm flood
	sim tv option baud 9600
	detect 1
	has "$err" garbage
}

names_the_id_function() {
	sim_start tv th-32ef1 "$@"
	detect 1 --ids 1
	has "$err" 'answers without an ID, but not to ID 1' 'Serial ID function'
}

doubts_an_unknown_model() {
	sim_start tv sony-bravia --quirk fwd
	detect 1
	has "$out" 'protocol: sony' 'model:    uncertain'
	has "$err" uncertain '00 gives "00 01"' '6E is refused' --model '(sony-bravia)' 'doctor --report'
}

doubts_a_mixed_chain() {
	sim_start tv th-32ef1 --ids 1-2
	sim tv set 2 QRV '1.0000 LFV9'
	detect 1 --ids 1-2
	has "$err" 'ID 1 is th-32ef1 and ID 2 is th-55lfv9'
}

# fifth_model BASE [SED OPTION...]: the file of a model BASE, under another name.
fifth_model() {
	mkdir "$T/models"
	sed -e '' "${@:2}" "$TOP/libdisp/models/$1.model" >"$T/models/fifth.model"
	export PANEL_MODEL_PATH=$T/models:$TOP/libdisp/models
}

finds_a_fifth_model() {
	fifth_model th-55lfv9 -e 's/QRV:\*LFV9\*/QRV:*SQ1/'
	put "$T/models/broken.model" '[model'
	sim_start tv th-32ef1 --set 'QRV=2.0000 SQ1'
	detect 0
	has "$out" 'model:    fifth'
}

# finds_when_named MODEL ID [ID OF THE SIMULATOR]
finds_when_named() {
	sim_start tv "$1" --ids "${3-$2}"
	detect 0 --ids "$2"
	has "$out" "model:    $1" "ids:      $2"
}

# An invented one, whose ID stands within the payload.
# shellcheck disable=SC2016 # $2 is the framing file's
finds_a_new_protocol() {
	mkdir "$T/models"
	printf '%s\n' '[framing]' 'format = 1' 'ids = 1-98' \
		'[request]' 'frame = {payload 2} {id decimal 2} {payload 3} {end 0D}' \
		'[reply]' 'frame = {payload 2} {id decimal 2} {payload 3} {end 0D}' \
		'answer = [r] $2 *' >"$T/models/acme.framing"
	printf '%s\n' '[model]' 'format = 2' 'protocol = acme' '[setting power]' 'set = s!00{value}' \
		'get = gl000' 'reply = rl00{value}' 'value = off=0, on=1' >"$T/models/acme-55.model"
	printf '%s\n' 'sent      67 6C 30 37 30 30 30 0D' 'received  72 6C 30 37 30 30 31 0D' \
		>"$T/capture"
	export PANEL_MODEL_PATH=$T/models:$TOP/libdisp/models
	# An LG's simulator takes such a line for a request, and so can replay it.
	sim_start tv lg-tv --replay "$T/capture"
	sim tv dead 1
	detect 0
	has "$out" 'protocol: acme' 'model:    acme-55' 'ids:      7 (' 'power:    on'
}

doubts_between_twins() {
	fifth_model gpo-ts
	sim_start tv gpo-ts
	detect 1
	has "$err" 'both fifth and gpo-ts fit'
}

never_sends_a_command_as_a_question() {
	fifth_model th-55lfv9 -e 's/^\(firmware = \)QRV:\*LFV9\*/\1POF*/'
	sim_start tv th-32ef1 --set 'QRV=2.0000 SQ1'
	detect 0
	has "$out" 'model:    panasonic-th'
	sim_is tv on get 1 power
}

shows_progress_on_a_terminal() {
	sim_start tv gpo-ts --ids 1-2
	succeeds script -qec "panelctl detect ${SIM_LINE[tv]}" /dev/null
	has "$out" 'Searching at 9600 baud: query 1 of' 'ID 5, 2 found' 'ids:      1-2'
}

frees_the_port_when_stopped() {
	sim_start tv gpo-ts
	sim tv dead 1
	spawn first panelctl detect "${SIM_LINE[tv]}"
	sim tv wait frames 1
	stop "$pid"
	is "$status" 143
	sim tv alive 1
	detect 0
}

refuses_bad_input() {
	fails 1 'plug the adapter in' panelctl detect /dev/no-such-port
	fails 1 'not a serial port' panelctl detect /dev/null
	fails 2 --ids panelctl detect /dev/null --ids 1-
	fails 2 DEVICE panelctl detect
}

tap_spawn 'a lone TH-55LFV9' finds_without_overlap th-55lfv9 1
tap_spawn 'a lone TH-32EF1' finds_without_overlap th-32ef1 none
tap_spawn 'a lone TH-55LFV5' finds_without_overlap th-55lfv5 1
tap_spawn 'a lone GPO' finds_without_overlap gpo-ts 1
tap_spawn 'a TH-55LFV9 with ID 77' finds th-55lfv9 none --ids 77
tap_spawn 'a TH-32EF1 that ignores IDs in silence' finds th-32ef1 none --quirk silent-unknown
tap_spawn 'a TH-55LFV5 with ID 2' finds th-55lfv5 2 --ids 2
tap_spawn 'a slow GPO with ID 40' finds gpo-ts 40 --ids 40 --latency 200
for id in 0 253; do
	tap_spawn "a Samsung with ID $id" finds samsung-mdc $id --ids $id
done
tap_spawn 'a Samsung with a stray 00' finds samsung-mdc 0 --quirk stray-zero
tap_spawn 'a chain of Samsungs from ID 0' finds samsung-mdc 0-3 --ids 0-3
tap_spawn 'a Samsung whose ID is its start byte, when named' finds_when_named samsung-mdc 170
tap_spawn 'LG signage with ID 10' finds lg-signage 10 --ids 10
tap_spawn 'LG signage with doubled replies' finds lg-signage 1 --quirk doubled
tap_spawn 'a chain of LG signage' finds lg-signage 1-3 --ids 1-3
tap_spawn 'an LG television' finds lg-tv 1
tap_spawn 'an LG television at the broadcast address, when named' finds_when_named lg-tv 0 1
for model in iiyama nec philips-sicp viewsonic; do
	tap_spawn "$model" finds $model 1
done
tap_spawn 'a protocol is found from its framing file' finds_a_new_protocol
tap_wait
tap_spawn 'a chain of TH-55LFV9' finds th-55lfv9 1-2 --ids 1-2
tap_spawn 'a chain of TH-32EF1 without ID 1' finds th-32ef1 2-3 --ids 2-3
tap_spawn 'a chain of GPO with gaps' finds gpo-ts 1,8-9,19 --ids 1,8-9,19
tap_spawn 'a chain of TH-55LFV5 from ID 2' finds th-55lfv5 2-4 --ids 2-4
for model in th-55lfv9 th-32ef1 gpo-ts; do
	tap_spawn "$model in standby" finds_in_standby $model
done
tap_spawn 'samsung-mdc in standby' finds_in_standby samsung-mdc --ids 1
for fault in echo junk split duplicate; do
	tap_spawn "stx with the fault $fault" finds_despite $fault
	tap_spawn "a6 with the fault $fault" finds th-55lfv5 7 --ids 7 --fault $fault=1
done
tap_spawn 'a display that answered once is asked again' finds_though_the_second_question_is_lost
tap_spawn 'JSON' gives_json
tap_spawn '--ids' asks_the_ids_given
tap_spawn '--model' speaks_only_the_model_given
tap_spawn 'silent standby' explains \
	'no display answers|straight for gpo-ts|crossed|Low power standby' \
	th-55lfv9 --eco low --set power=off
tap_spawn 'a loopback plug' explains 'loopback plug' gpo-ts --quirk loopback
tap_spawn 'a wrong baud rate' explains 'garbage|9600 baud' th-32ef1 --quirk wrong-baud
tap_spawn 'a wrong baud rate behind a device server' blames_the_rate_of_a_server
tap_wait
for scheme in tcp panasonic; do
	tap_spawn "$scheme: a device server that is in use" quotes $scheme '' \
		'"Port already in use"|kickolduser|alive check' --turn-away 'Port already in use\r\n'
	tap_spawn "$scheme: SSH" quotes $scheme '' '"SSH-2.0-OpenSSH_9.2"|an SSH server' \
		--greeting 'SSH-2.0-OpenSSH_9.2\r\n' --answer ''
	tap_spawn "$scheme: telnet" quotes $scheme '' 'speaks telnet|"\xff\xfb\x03\xff\xfd\x00|raw TCP' \
		--greeting '\xff\xfb\x03\xff\xfd\x00' --answer ''
done
tap_spawn 'a device server that closes without a word' quotes tcp '' kickolduser --turn-away ''
tap_spawn 'a telnet login' quotes tcp foreign 'speaks telnet|"Username:"' \
	--greeting '\xff\xfb\x01\r\nUser Access\r\n\r\nUsername: ' --answer ''
tap_spawn 'a banner, and no display behind it' quotes tcp foreign '"ser2net port 4001"|mains' \
	--greeting '\r\nser2net port 4001\r\n' --answer ''
tap_spawn 'a web server' quotes tcp foreign '"HTTP/1.1 400 Bad Request"|web server' \
	--answer 'HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n'
tap_spawn 'a LAN port taken for a serial one' quotes tcp foreign '"NTCONTROL 0"|panasonic://' --lan 2
tap_spawn 'a console, whose escapes stay text' quotes '' foreign '"\x1b]0;x\x07box login:"|console' \
	--answer '\r\n\x1b]0;x\x07\x1b[1mbox login: '
tap_spawn 'a modem' quotes '' foreign '"ERROR"' --answer '\r\nERROR\r\n'
tap_spawn 'a projector' quotes '' no-model 'sound stx frame|<001>|no model' --quirk bare-values
tap_spawn 'a projector behind a device server' quotes tcp no-model '<001>' --answer '\x02001\x03'
tap_spawn 'bind records another speed' bind_records iiyama 115200 'baud = 115200'
tap_spawn "but not the model's own" bind_records sharp-pn 38400
tap_spawn 'bind quotes too' bind_quotes
tap_spawn 'a banner hides no display' finds_behind_a_banner
tap_spawn 'stx: an unlisted power state' unlisted_power '\x02QPW:7\x03' '"QPW:7"'
tap_spawn 'a6: an unlisted power state' unlisted_power '\x21\x01\x00\x00\x04\x01\x19\x07\x3b' '"19 07"'
tap_spawn 'an endless flood' survives_a_flood
tap_spawn 'Serial ID function off, refusing' names_the_id_function
tap_spawn 'Serial ID function off, silent' names_the_id_function --quirk silent-unknown
tap_spawn 'an unknown model is not guessed' doubts_an_unknown_model
tap_spawn 'nor is that of a mixed chain' doubts_a_mixed_chain
tap_spawn 'nor one of two that fit' doubts_between_twins
tap_spawn 'a fifth model is found from its file' finds_a_fifth_model
tap_spawn 'a command in a model file is not sent' never_sends_a_command_as_a_question
tap_spawn 'progress' shows_progress_on_a_terminal
tap_spawn 'SIGTERM' frees_the_port_when_stopped
tap_spawn 'bad input' refuses_bad_input
tap_done
