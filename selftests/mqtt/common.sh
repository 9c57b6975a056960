# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# A mosquitto on loopback, a client that hears everything, and one that speaks.

# By topic: the last payload heard, and how many messages there were.
declare -A heard times

broker_settled() {
	tap_file_matches "$T/broker.log" ' running' || tap_ended "$broker"
}

# broker_start [LINE...]: on $port. The lines configure a second listener, on $((port + 1)).
# Called again, it keeps the port.
broker_start() {
	local again=${port-}

	while :; do
		[[ $again ]] || port=$((10000 + 2 * (SRANDOM % 10000)))
		printf '%s\n' 'user root' 'per_listener_settings true' "listener $port 127.0.0.1" \
			'allow_anonymous true' ${1+"listener $((port + 1)) 127.0.0.1"} "$@" >"$T/broker.conf"
		spawn broker mosquitto -c "$T/broker.conf"
		broker=$pid
		wait_for broker_settled
		tap_ended "$broker" || break
		tap_file_matches "$T/broker.log" 'Address already in use' || fail 'mosquitto did not start'
	done
	mouth_open
}

mouth_open() {
	exec {mouth}<>"/dev/tcp/127.0.0.1/$port"
	printf '\x10\x0c\x00\x04MQTT\x04\x02\xff\xff\x00\x00' >&"$mouth"
}

# pub [-r] TOPIC PAYLOAD: without starting a process. The payload may hold \xNN and the like.
pub() {
	local type=30 bytes size head

	[[ $1 != -r ]] || { type=31 && shift; }
	printf -v bytes %b "${2//\\x00/0}"
	size=$((2 + ${#1} + ${#bytes}))
	if ((size < 128)); then
		printf -v head '\\x%02x' "$size"
	else
		printf -v head '\\x%02x\\x%02x' $((size % 128 + 128)) $((size / 128))
	fi
	printf -v head '\\x%s%s\\x00\\x%02x' "$type" "$head" "${#1}"
	printf %b%s%b "$head" "$1" "$2" >&"$mouth"
}

# listen: forgets what was heard, and starts with what the broker retains.
listen() {
	[[ ! ${listener-} ]] || stop "$listener"
	heard=() times=()
	spawn heard mosquitto_sub -h 127.0.0.1 -p "$port" -t '#' -F '%t|%p' -T '+/+/+/+/set' \
		-T 'panel-group/#'
	listener=$pid
	exec {ear}<"$T/heard.log"
	pub -r test/listening yes
	shows test/listening yes
}

hear() {
	local topic payload

	while IFS='|' read -r -u "$ear" topic payload; do
		heard[$topic]=$payload
		times[$topic]=$((${times[$topic]-0} + 1))
	done
}

last_is() {
	hear
	[[ ${heard[$1]-nothing} == "$2" ]]
}

came() {
	hear
	((${times[$1]-0} >= $2))
}

# shows TOPIC PAYLOAD: waits until that is its last message.
shows() {
	wait_for last_is "$@"
}

# refused NAME SETTING PAYLOAD CODE [PART]: the command gets that error, which is left in $out.
refused() {
	local topic=panel/$node/$1/error before

	before=${times[$topic]-0}
	pub "panel/$node/$1/$2/set" "$3"
	wait_for came "$topic" $((before + 1))
	out=${heard[$topic]}
	has "$out" "\"code\":\"$4\"" "${5-}"
}

# bridge_start [LINE...]: $MQTT with these lines of configuration, and those that they lack.
bridge_start() {
	local line lines=("$@")

	for line in host=127.0.0.1 "port=$port" "node=$node"; do
		[[ " $*" == *" ${line%%=*}="* ]] || lines+=("$line")
	done
	printf '%s\n' '[mqtt]' "${lines[@]}" >"$T/mqtt.conf"
	spawn bridge "$MQTT" -c "$T/mqtt.conf"
	bridge=$pid
}
