#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# PJLink projectors and Sharp's monitors as their owners use them, and each model on its own port.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# secret NAME TEXT: sets $file, which a unit can see.
secret() {
	file=/etc/$1.credentials
	(umask 077 && put "$file" "$2")
	defer rm -f "$file"
}

# projector DIGEST
projector() {
	local name=pj-$1 sys=/run/panel/pj-$1

	secret "$name" JBMIAProjectorLink
	sim_start "$name" pjlink --tcp 0 --credentials "$file" --digest "$1" --exclusive \
		--set power=off --warmup 1500 --cooldown 1500 --quirk lower-case,nuls,dumb-standby
	attach "$name" "pjlink://${SIM_LINE[$name]}" --credentials "$file" --max-age-ms 0
	file_is "$sys/model" pjlink
	sim "$name" reset
	put "$sys/power" on
	put "$sys/input" digital2
	put "$sys/video_mute" 1
	sim_is "$name" digital2 get 1 input
	sim_is "$name" 1 get 1 video_mute
	file_is "$sys/mute" 0
	file_is "$sys/signal" present

	sim "$name" revoke
	succeeds panelctl 'do' "$name" volume_up
	sim_is "$name" 21 get 1 volume
	sim "$name" disconnect
	succeeds panelctl get "$name" device_name --json
	has "$out" 'Hörsaal \"2\"'

	put "$sys/power" off
	errno EHOSTDOWN get "$sys/input"
	put "$sys/power" on
	sim_is "$name" on get 1 power
	sim_is "$name" 1 count failed_logins
}

old_projector() {
	sim_start pj-old pjlink --tcp 0 --quirk class-1,silent-unknown
	attach pj-old "pjlink://${SIM_LINE[pj-old]}" --model pjlink
	fails 1 'probably lacks it' panelctl 'do' pj-old volume_up
	errno ENODATA get /run/panel/pj-old/signal
	prints 1234 panelctl get pj-old hours
	sim pj-old option quirk broken
	fails 1 'broken down' panelctl set pj-old input=rgb1
}

wrong_password() {
	secret pj-right right
	sim_start pj-wrong pjlink --tcp 0 --credentials "$file" --digest sha256
	secret pj-wrong wrong
	attach pj-wrong "pjlink://${SIM_LINE[pj-wrong]}" --model pjlink --credentials "$file"
	wait_log "$T/pj-wrong.holder.log" 'wrong password'
	fails 1 'rejected the password' panelctl set pj-wrong power=off
	put "$file" right
	wait_value /run/panel/pj-wrong/input digital1
	sim_is pj-wrong 1 count failed_logins
}

# monitor cable|lan
monitor() {
	local name=pn-$1 sys=/run/panel/pn-$1
	local options=(--set power=off --warmup 1500 --quirk 'id-suffix,av-inputs')

	if [[ $1 == cable ]]; then
		panel_start "$name" sharp-pn --baud 38400 "${options[@]}" -- --max-age-ms 0
	else
		secret "$name" 'admin:two words'
		sim_start "$name" sharp-pn --tcp 0 --login --credentials "$file" "${options[@]}"
		attach "$name" "tcp://${SIM_LINE[$name]}" --model sharp-pn --credentials "$file" \
			--max-age-ms 0
	fi
	put "$sys/power" on
	put "$sys/input" hdmi2
	[[ $1 == cable ]] || sim "$name" disconnect
	put "$sys/volume" 31
	put "$sys/mute" 1
	put "$sys/backlight" 0
	sim_is "$name" 0012 get 1 INPS
	sim_is "$name" 31 get 1 volume
	sim_is "$name" 1 get 1 mute
	sim_is "$name" 0 get 1 backlight
	sim "$name" set 1 volume 7
	file_is "$sys/volume" 7
	put "$sys/power" off
	sim_is "$name" off get 1 power
	errno EHOSTDOWN get "$sys/mute"
	sim_is "$name" 0 count violations
}

shut_out() {
	panel_start pn-locked sharp-pn --quirk locked
	fails 1 'operation lock' panelctl set pn-locked volume=3
	run panelctl get pn-locked power
	is "$out" unknown
	has "$err" 'operation lock'
	sim pn-locked option quirk no-locked,unselected
	fails 1 'another port' panelctl get pn-locked model_name
}

# host_start MODEL ADDRESS CREDENTIALS [SIMULATOR OPTION...]: the host speaks PJLink too.
# Sets $host, $name and $login.
host_start() {
	local place=${2#*://}

	host=${place%:*} login=()
	name=own-${host##*.}
	if [[ $3 ]]; then
		secret "$name" "$3"
		login=(--credentials "$file")
	fi
	[[ $1 == pjlink ]] || set -- "$@" --next --model pjlink --tcp "$host:4352"
	sim_start tv "$1" --tcp "$place" "${login[@]}" "${@:4}"
}

binds() {
	host_start "$@"
	run panelctl doctor "$host" "${login[@]}"
	has "$out" "$1 answers"
	succeeds panelctl bind "$host" "$name" "${login[@]}"
	defer panelctl unbind "$name"
	has "$(<"/etc/panel.d/$name.conf")" "device = $2" "model = $1"
	put "/run/panel/$name/mute" 1
	sim_is tv 1 get all mute
}

detects() {
	host_start "$@"
	succeeds panelctl detect "$host" "${login[@]}" --json
	has "${out//\\/}" "\"$2\"" "\"$1\""
}

modprobe n_panel
for digest in md5-echo sha256; do
	tap_spawn "the main job on a projector, with $digest" projector "$digest"
done
tap_spawn 'a projector of class 1, and one that has failed' old_projector
tap_spawn 'a wrong password is named, and tried again when the file changes' wrong_password
for way in cable lan; do
	tap_spawn "the main job on a Sharp PN, by $way" monitor "$way"
done
tap_spawn 'a Sharp PN that is locked, or listens to another port, says so' shut_out
tap_spawn 'bind HOST: PJLink' binds pjlink pjlink://127.0.2.1:4352 secret
tap_spawn 'bind HOST: Sharp PN' binds sharp-pn tcp://127.0.2.2:10008 admin:secret --login
tap_spawn 'detect HOST: NEC' detects nec tcp://127.0.2.3:7142 ''
tap_spawn 'detect HOST: Philips' detects philips-sicp tcp://127.0.2.4:5000 ''
tap_spawn 'detect HOST: iiyama' detects iiyama tcp://127.0.2.5:5000 ''
tap_spawn 'detect HOST: ViewSonic' detects viewsonic tcp://127.0.2.6:5000 ''
tap_spawn 'detect HOST: Sony' detects sony-bravia-ip tcp://127.0.2.7:20060 ''
tap_spawn 'detect HOST: Panasonic' detects panasonic-th panasonic://127.0.2.8:1024 a:b --lan 2
tap_spawn 'detect HOST: Panasonic CQ1' detects panasonic-th tcp://127.0.2.9:10101 a:b --login
tap_done
