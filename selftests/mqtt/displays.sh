#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panel-mqtt.service between mosquitto and simulated displays. All cases share one
# broker and one service, and each has its own displays.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"
# shellcheck source=selftests/mqtt/common.sh
. "${0%/*}/common.sh"

node=shop
CONF=/etc/panel/mqtt.conf
PEM=$BUILD/selftests/mqtt/broker.pem
FAST=(--baud 0 --latency 0)

# A case's own view of what the shared listener hears.
join() {
	heard=() times=()
	exec {ear}<"$tap_root/heard.log"
	mouth_open
}

# start NAME MODEL [OPTION...]: as panel_start, until the display has been read.
start() {
	panel_start "$1" "$2" "${FAST[@]}" "${@:3}"
	shows "panel/shop/$1/backlight" 70
}

unit_is() {
	[[ $(systemctl show -P "$1" panel-mqtt) == "$2" ]]
}

the_unit() {
	local pid proc

	succeeds systemctl start panel-mqtt
	unit_is ActiveState inactive || fail 'it runs without a configuration'

	printf '[mqtt]\nhost = 127.0.0.1\nprot = 1\n' >"$CONF"
	fails 1 '' systemctl start panel-mqtt
	prints $'0\n2\nfailed' systemctl show --value -p NRestarts,ExecMainStatus,SubState panel-mqtt
	wait_for unit_logged panel-mqtt "$CONF:3: unknown key 'prot'"

	(umask 077 && echo sign:secret >/etc/panel/mqtt.login)
	printf '%s\n' '[mqtt]' 'host = 127.0.0.1' "port = $((port + 1))" 'node = shop' 'groups = all, north' \
		'credentials = /etc/panel/mqtt.login' "ca_file = $PEM" >"$CONF"
	succeeds systemctl start panel-mqtt
	join
	shows panel/shop/status online
	pid=$(systemctl show -P MainPID panel-mqtt)
	slurp proc "/proc/$pid/status"
	matches "$proc" $'Uid:(\t'"$(id -u panel-mqtt)){4}"
	has "$proc" $'CapPrm:\t0000000000000000' $'CapBnd:\t0000000000000000' $'NoNewPrivs:\t1' $'Seccomp:\t2'
	# The broker's two are the only sockets that listen.
	prints 2 grep -c ' 0A ' /proc/net/tcp
	fails 1 '' grep ' 0A ' /proc/net/tcp6
}

# config NAME COMPONENT SETTING
config() {
	printf '%s\n' "${heard[homeassistant/$2/panel_shop__$1/$3/config]-null}"
}

writes_and_states() {
	local t=panel/shop/tv

	join
	start tv th-32ef1
	is "${heard[$t/available]} ${heard[$t/power]} ${heard[$t/input]} ${heard[$t/mute]}" 'online on hdmi1 0'
	shows "$t/link" ok
	pub "$t/volume/set" '35\n'
	shows "$t/volume" 35
	sim_got tv '02 41 56 4C 3A 30 33 35 03'
	pub "$t/input/set" 'HDMI 2'
	pub "$t/bass/set" -5
	pub "$t/volume/set" +5
	shows "$t/volume" 40
	is "${heard[$t/input]}" hdmi2
	sim_is tv -05 get 1 AAC:BAS

	refused tv sync green EREMOTEIO 'needs input=vga'
	sim tv reset
	refused tv volume 101 ERANGE '"setting":"volume","value":"101"'
	refused tv volume '' EINVAL
	refused tv volume '1\x002' EINVAL
	refused tv input 'hdmi1;POF' EINVAL
	refused tv signal present EOPNOTSUPP
	refused tv volum 1 EOPNOTSUPP volume
	pub -r "$t/volume/set" 1
	pub "$t/mute/set" on
	shows "$t/mute" 1
	sim_is tv 1 count writes

	pub "$t/power/set" off
	shows "$t/power" off
	shows "$t/backlight" ''
	refused tv backlight 5 EHOSTDOWN
	pub "$t/power/set" on
	shows "$t/backlight" 70
}

changes_at_the_display() {
	local t=panel/shop/hall

	join
	start hall gpo-ts
	shows "$t/temperature" 35
	lacks "${!heard[*]}" hall/mute
	sim hall set 1 volume 7
	sim hall set 1 signal absent
	sim hall report 1 input ZZZ
	shows "$t/volume" 7
	shows "$t/signal" absent
	shows "$t/input" unknown
	put /run/panel/hall/volume 8
	shows "$t/volume" 8

	put /run/panel/hall/poll_ms 1000
	sim hall set 1 power sleep
	shows "$t/power" sleep
	sim hall dead 1
	shows "$t/link" silent
	shows "$t/power" unknown
	shows "$t/volume" ''
	is "${heard[$t/available]}" online
	sim hall set 1 power on
	sim hall alive 1
	shows "$t/volume" 8
}

# The keys and their rules are those of Home Assistant's schemas.
discovery() {
	local id=panel_shop__swap

	join
	panel_start swap samsung-mdc "${FAST[@]}" --ids 1
	wait_for came panel/shop/swap/temperature 1
	# shellcheck disable=SC2016
	prints true jq -s --arg id "$id" '
		all(.device.identifiers == [$id] and .origin.name == "panel-mqtt" and
			.availability_mode == "all" and
			[.availability[].topic] == ["panel/shop/status", "panel/shop/swap/available"] and
			.unique_id == $id + "_" + (.name | ascii_downcase) and
			.state_topic == "panel/shop/swap/" + (.name | ascii_downcase) and
			(.value_template | contains("None"))) and
		(.[:5] | all(.command_topic == .state_topic + "/set")) and
		(.[5:] | all(has("command_topic") | not)) and
		[.[0, 1] | .payload_on, .payload_off] == ["on", "off", "1", "0"] and
		(.[0].value_template | contains("sleep")) and
		(.[2].options | index("hdmi1") != null and index("unknown") == null) and
		[.[3, 4] | .min, .max] == [0, 100, 0, 100] and
		[.[5] | .device_class, .unit_of_measurement] == ["temperature", "°C"]' < <(
		config swap switch power && config swap switch mute && config swap select input &&
			config swap number volume && config swap number backlight &&
			config swap sensor temperature && config swap sensor signal && config swap sensor link
	)

	stop "${HOLDER_PID[swap]}"
	shows panel/shop/swap/available offline
	shows panel/shop/swap/backlight ''
	refused swap power on ENOENT
	has "$(config swap switch power)" unique_id

	stop "${SIM_PID[swap]}"
	start swap th-32ef1
	is "${heard[panel/shop/swap/available]}" online
	shows "homeassistant/sensor/$id/temperature/config" ''
	has "$(config swap switch power)" TH-32EF1
}

# Its model waits two minutes for a reply, so the display is stuck for as long as it is held.
slow_display() {
	local t=panel/shop/slow i

	join
	sed 's/^timeout_ms.*/timeout_ms = 120000/' /usr/share/panel/models/th-32ef1.model >"$T/th-32ef1.model"
	PANEL_MODEL_PATH=$T start slow th-32ef1
	start quick gpo-ts
	sim slow hold
	pub "$t/mute/set" on
	sim slow wait held 1
	refused slow volume 101 ERANGE
	for ((i = 1; i <= 100; i++)); do
		pub "$t/volume/set" "$i"
	done
	pub "$t/volume/set" -1
	for ((i = 0; i < 31; i++)); do
		pub "$t/bass/set" 1
		pub "$t/backlight/set" "$i"
	done
	refused slow backlight +1 EBUSY
	refused slow volume 101 ERANGE
	is "${times[$t/error]}" 3
	pub panel/shop/quick/volume/set 9
	shows panel/shop/quick/volume 9
	sim_is slow 20 get 1 volume

	sim slow release
	shows "$t/backlight" 30
	is "${heard[$t/volume]}" 99
	succeeds grep -oE '<(AVL|AAC:BAS|VPC:BLT)[:+0-9]+>' "${SIM_LOG[slow]}"
	matches "${out//$'\n'/}" '^<AVL:100><AVL:099>(<AAC:BAS[^>]*><VPC:BLT0[0-9]{2}>){31}$'
}

groups_and_restarts() {
	local power=homeassistant/switch/panel_shop__wall-1/power/config

	join
	panel_start wall th-32ef1 "${FAST[@]}" --ids 1,2
	panel_start door gpo-ts "${FAST[@]}"
	shows panel/shop/wall-2/backlight 70
	shows panel/shop/door/backlight 70
	pub panel-group/south/volume/set 1
	pub -r panel-group/all/volume/set 2
	pub panel-group/north/volume/set +3
	shows panel/shop/wall-1/volume 23
	shows panel/shop/wall-2/volume 23
	shows panel/shop/door/volume 23
	pub panel/shop/wall-all/volume/set 4
	shows panel/shop/wall-2/volume 4
	lacks "${!heard[*]}" wall-all

	pub homeassistant/status online
	wait_for came "$power" 2
	wait_for came panel/shop/wall-1/available 2

	# The broker comes back with nothing.
	kill -KILL "$broker"
	wait_for tap_ended "$broker"
	secure_broker_start
	listener=''
	listen
	shows panel/shop/status online
	is "${heard[panel/shop/door/volume]} ${heard[panel/shop/door/available]}" '23 online'
	has "${heard[$power]}" unique_id
	pub panel-group/all/mute/set on
	shows panel/shop/wall-2/mute 1
	wait_for came panel/shop/door/error 1
	has "${heard[panel/shop/door/error]}" EOPNOTSUPP

	pub -r panel/shop/wall-1/volume/set 50
	succeeds systemctl stop panel-mqtt
	shows panel/shop/status offline
	stop "${HOLDER_PID[door]}"
	succeeds systemctl start panel-mqtt
	shows panel/shop/door/available offline
	pub panel/shop/wall-1/volume/set +1
	shows panel/shop/wall-1/volume 5
}

secure_broker_start() {
	broker_start "password_file $tap_root/users" "certfile $PEM" "keyfile $PEM"
}

mosquitto_passwd -c -b "$T/users" sign secret
secure_broker_start
listen
defer rm -f "$CONF" /etc/panel/mqtt.login
defer systemctl stop panel-mqtt

tap_case 'the unit waits for a good configuration, and runs without privileges' the_unit
tap_spawn 'messages are written, states follow, and a bad one sends nothing' writes_and_states
tap_spawn 'changes at the display, unknown values and silence show' changes_at_the_display
tap_spawn 'discovery describes what a model has, and follows a swap' discovery
tap_spawn 'a stuck display holds up no other, and its queue is bounded and in order' slow_display
tap_case 'groups and chains; restarts of Home Assistant, the broker and the service' groups_and_restarts
tap_done
