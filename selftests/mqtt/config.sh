#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mqtt.conf as people write it, and the build without libmosquitto.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

check() {
	printf %b "$1" >"$T/mqtt.conf"
	"$BUILD/selftests/mqtt/panel-mqtt" --check --config "$T/mqtt.conf"
}

# means LINES PART...
means() {
	succeeds check "[mqtt]\n$1"
	has "$out"$'\n' "${@:2}"
}

# refuses LINES NUMBER PART
refuses() {
	fails 2 "$T/mqtt.conf:$2: " check "[mqtt]\n$1"
	has "$err" "$3"
	lacks "$err" hunter2
}

defaults() {
	echo '-----BEGIN CERTIFICATE-----' >"$T/ca"
	prints $'broker: b port 1883, without TLS\n'"topics: panel/$HOSTNAME/" check '[mqtt]\nhost=b'
	means "host=b\nca_file=$T/ca" 'port 8883, with TLS'
	means "host=mqtts://b:9\nca_file=$T/ca" 'b port 9, with TLS'
}

hosts() {
	means 'host = MQTT://Broker.lan/' 'broker.lan port 1883'
	means 'host = 192.168.000.010:1884' '192.168.0.10 port 1884'
	means 'host = fd00::5\nport = 01884' 'fd00::5 port 1884'
	means 'host = [fd00::5]:7\nport = 7' 'fd00::5 port 7'
}

as_saved() {
	local wanted=$'broker: b port 7, without TLS\ntopics: panel/Café 1/'

	prints "$wanted" check '\xef\xbb\xbf[ MQTT ]\r\n  Host: "b" # ours\r\nPORT=7 ;\r\nnode = “Café 1”\r\n'
	printf '[mqtt]\nhost=b\nport=7\nnode=Café 1\n' | iconv -f UTF-8 -t UTF-16 >"$T/wide"
	prints "$wanted" "$BUILD/selftests/mqtt/panel-mqtt" --check -c "$T/wide"
}

groups() {
	local list

	for list in 'a, b' 'a b' 'a;b,' '["a", "b"]' ',a ,, b'; do
		prints $'broker: b port 1883, without TLS\ntopics: panel/n/\ntopics: panel-group/a/\ntopics: panel-group/b/' \
			check "[mqtt]\nhost=b\nnode=n\ngroups = $list"
	done
	means 'host=b\ngroups = first floor, shops' '/first floor/' '/shops/'
	means 'host=b\ngroups ='
	lacks "$out" panel-group
}

logins() {
	(umask 077 && printf 'sign:hunter2\r\n' >"$T/login" && echo hunter2 >"$T/word")
	means "host=b\ncredentials=$T/login" $'user: sign\n'
	lacks "$out" hunter2
	means "host=b\nnode=shop\ncredentials=$T/word" $'user: shop\n'
	chmod 644 "$T/login"
	refuses "host=b\ncredentials=$T/login" 3 'chmod 600'
	refuses "host=b\ncredentials=$T/none" 3 'No such file'
	refuses 'host=b\ncredentials=hunter2' 3 'full path'
	refuses 'host=mqtt://me:hunter2@b' 2 'credentials file'
	refuses 'host=b\npassword=hunter2' 3 "unknown key 'password'"
}

mistakes() {
	refuses 'port=1' 1 'host: it is missing'
	refuses 'hots=b' 2 'use host'
	refuses 'host=b\nhost=c' 3 'already set on line 2'
	refuses 'host=b\n[lobby]' 3 'unknown section [lobby]'
	refuses 'host=ws://b' 2 mqtt://
	refuses 'host=mqtts://b' 2 'needs a ca_file'
	refuses 'host=b c' 2 'only letters'
	refuses 'host=b:1\nport=2' 3 'another port'
	refuses 'host=b\nport=65536' 3 '1 to 65535'
	refuses 'host=b\nport=-1' 3 '1 to 65535'
	refuses 'host=b\nca_file=' 3 empty
	refuses "host=b\nca_file=$T" 3 directory
	refuses "host=b\nca_file=$T/mqtt.conf" 3 PEM
	refuses 'host=b\nnode=a/b' 3 'without / + or #'
	refuses 'host=b\nnode=+' 3 'without / + or #'
	refuses "host=b\nnode=$(printf %065d 0)" 3 '64 bytes'
	refuses 'host=b\ngroups=a, "#"' 3 'without / + or #'
	fails 2 'mqtt.conf:1: the section [mqtt] is missing' check '# nothing yet'
	fails 2 "$T/none: No such file" "$BUILD/selftests/mqtt/panel-mqtt" -c "$T/none"
	fails 2 Usage: "$BUILD/selftests/mqtt/panel-mqtt" stray
}

without_libmosquitto() {
	printf '#!/bin/sh\ncase "$*" in *mosquitto*) exit 1 ;; esac\nexec pkg-config "$@"\n' >"$T/pkg-config"
	chmod +x "$T/pkg-config"
	succeeds env -u MAKEFLAGS make -n -C "$TOP" all O="$T/build" PKG_CONFIG="$T/pkg-config" INSTALL_MODULE=no
	has "$out" 'panel-mqtt was left out' "-o $T/build/panelctl"
	lacks "$out" tools/mqtt/
}

tap_spawn 'only the host is needed' defaults
tap_spawn 'a host may come with a scheme and a port' hosts
tap_spawn 'the file is read as editors save it' as_saved
tap_spawn 'groups are listed in the usual ways' groups
tap_spawn 'credentials are private, and never shown' logins
tap_spawn 'a mistake is refused with its line' mistakes
tap_spawn 'without libmosquitto, make builds the rest and says so' without_libmosquitto
tap_done
