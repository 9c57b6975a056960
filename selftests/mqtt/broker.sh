#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panel-mqtt and its broker, without any display.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"
# shellcheck source=selftests/mqtt/common.sh
. "${0%/*}/common.sh"

PATH=$BUILD/selftests/mqtt/broker:$PATH
MQTT=$BUILD/selftests/mqtt/panel-mqtt
node=shop

all_start() {
	broker_start
	listen
	bridge_start "$@"
	shows "panel/$node/status" online
}

says() {
	wait_log "$T/bridge.log" "$1"
}

status_and_will() {
	all_start
	stop "$bridge"
	is "$status" 0
	listen
	shows panel/shop/status offline
	bridge_start
	shows panel/shop/status online
	kill -KILL "$bridge"
	shows panel/shop/status offline
}

outlasts_the_broker() {
	broker_start
	stop "$broker"
	bridge_start
	says 'Connection refused'
	for _ in 1 2; do
		broker_start
		listen
		shows panel/shop/status online
		refused tv power on ENOENT
		kill -KILL "$broker"
		wait_exit "$broker"
	done
}

lookups() {
	all_start host=late.test
	succeeds grep -c 'cannot be looked up' "$T/bridge.log"
	is "$out" 1 'lines for two failures of one cause'
	stop "$bridge"
	bridge_start host=stuck.test
	says 'looking up'
	stop "$bridge"
	is "$status" 0
}

frozen_broker() {
	all_start
	kill -STOP "$broker"
	stop "$bridge"
	is "$status" 0
	kill -CONT "$broker"
	shows panel/shop/status offline
}

password() {
	mosquitto_passwd -c -b "$T/users" sign 'a b:c#"'
	broker_start "password_file $T/users"
	listen
	(umask 077 && echo sign:wrong >"$T/login")
	bridge_start "port=$((port + 1))" "credentials=$T/login"
	says 'refuses the login'
	stop "$bridge"
	echo 'sign:a b:c#"' >"$T/login"
	bridge_start "port=$((port + 1))" "credentials=$T/login"
	shows panel/shop/status online
	lacks "$(tr '\0' ' ' <"/proc/$bridge/cmdline") $(<"$T/bridge.log")" 'b:c'
}

# certificate NAME [OPTION...]
certificate() {
	succeeds openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj "/CN=$1" \
		-keyout "$T/$1.key" -out "$T/$1.crt" "${@:2}"
}

# never_connects WHY LINE...
never_connects() {
	bridge_start "${@:2}"
	says "not connected: .*$1"
	stop "$bridge"
	is "$status" 0
	hear
	is "${heard[panel/shop/status]-}" ''
}

tls() {
	local secure

	umask 077
	certificate ca
	certificate stranger
	certificate server -CA "$T/ca.crt" -CAkey "$T/ca.key" -addext subjectAltName=DNS:broker.test
	broker_start 'allow_anonymous true' "certfile $T/server.crt" "keyfile $T/server.key"
	secure=port=$((port + 1))
	listen
	never_connects 'host name verification' "$secure" host=other.test "ca_file=$T/ca.crt"
	never_connects 'host name verification' "$secure" "ca_file=$T/ca.crt"
	never_connects 'certificate verify failed' "$secure" host=broker.test "ca_file=$T/stranger.crt"
	never_connects TLS "$secure" host=broker.test
	never_connects '' host=broker.test "ca_file=$T/ca.crt"
	bridge_start "$secure" host=broker.test "ca_file=$T/ca.crt"
	shows panel/shop/status online

	# By now it may no longer read the file.
	stop "$broker"
	broker_start 'allow_anonymous true' "certfile $T/server.crt" "keyfile $T/server.key"
	listen
	shows panel/shop/status online
	refused tv power on ENOENT
}

# It refuses MQTT 5 as the standard of 3.1.1 says, and passes the rest on to mosquitto.
old_broker() {
	broker_start
	listen
	spawn old python3 -uc '
import select, socket, sys
door = socket.create_server(("127.0.0.1", 0))
print("port", door.getsockname()[1], "open")
while True:
    client = door.accept()[0]
    hello = client.recv(4096)
    if b"MQTT\x04" in hello:
        break
    client.sendall(b"\x20\x02\x00\x01")
    client.close()
broker = socket.create_connection(("127.0.0.1", sys.argv[1]))
broker.sendall(hello)
while True:
    source = select.select([client, broker], [], [])[0][0]
    (broker if source is client else client).sendall(source.recv(4096) or sys.exit())
' "$port"
	wait_log "$T/old.log" 'port ([0-9]+) open'
	pub -r panel/shop/old/power/set on
	bridge_start "port=${BASH_REMATCH[1]}"
	shows panel/shop/status online
	pub -r panel/shop/old/power/set ''
	refused tv power on ENOENT
	is "${times[panel/shop/old/error]-0}" 0
}

bad_payloads() {
	all_start
	refused tv volume '3\x005' EINVAL 'control characters'
	refused tv volume '35\x00' EINVAL
	refused tv volume '\xff\xfe' EINVAL '"value":null'
	refused tv volume '\x1b[2J' EINVAL
	refused tv volume "$(printf %0600d 0)" EMSGSIZE
	head -c 20000000 /dev/zero | mosquitto_pub -h 127.0.0.1 -p "$port" -t panel/shop/big/volume/set -s
	wait_for came panel/shop/big/error 1
	has "${heard[panel/shop/big/error]}" EMSGSIZE
	refused 'a"\b' 'x"' ' "%s%n\\ é\r\n' ENOENT
	prints $'a"\\b\nx"\n"%s%n\\ é' jq -r '.panel, .setting, .value' <<<"$out"
	listen
	is "${times[panel/shop/tv/error]-0}" 0 'retained errors'
}

stale_topics() {
	broker_start
	pub -r panel/shop/gone/available online
	pub -r panel/shop/gone/volume 20
	pub -r panel/other/gone/available online
	pub -r homeassistant/switch/panel_shop__gone/power/config '{}'
	listen
	bridge_start
	shows panel/shop/gone/available offline
	shows panel/shop/gone/volume ''
	refused tv power on ENOENT
	is "${heard[panel/other/gone/available]}" online
	is "${heard[homeassistant/switch/panel_shop__gone/power/config]}" '{}'
	pub -r panel/shop/gone/available ''
	shows homeassistant/switch/panel_shop__gone/power/config ''
}

odd_node() {
	node='Café_1.x %s'
	all_start
	refused tv power on ENOENT
	pub "panel/$node/tv/available" ''
	shows 'homeassistant/switch/panel_Caf_c3_a9_5f1_2ex_20_25s__tv/power/config' ''
}

tap_spawn 'the status is retained, and is the last will' status_and_will
tap_spawn 'it waits for a broker, and outlasts its restarts' outlasts_the_broker
tap_spawn 'a lookup that fails is tried again, and one that hangs holds up nothing' lookups
tap_spawn 'a frozen broker does not keep it from stopping' frozen_broker
tap_spawn 'it logs in with a password' password
tap_spawn 'TLS needs a trusted certificate for that very host' tls
tap_spawn 'a broker without MQTT 5 will do' old_broker
tap_spawn 'a bad payload gets an error in JSON' bad_payloads
tap_spawn 'a display that went meanwhile is put offline, and can be forgotten' stale_topics
tap_spawn "a node's name stays text" odd_node
tap_done
