#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# panelctl config, and what udev and the generator make of a configuration.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

WALL=$'[wall]\ndevice = /dev/ttyX0\nmodel = th-55lfv9\nids = 1-3,7'

# reads_as FORMAT: the file that printf makes of it means $WALL.
reads_as() {
	# shellcheck disable=SC2059
	printf "$1" >"$T/a.conf"
	prints "$WALL" panelctl config "$T/a.conf"
}

# refused LINE CAUSE FORMAT
refused() {
	# shellcheck disable=SC2059
	printf "$3" >"$T/a.conf"
	fails 1 "$2" panelctl config "$T/a.conf"
	has "$err" "$T/a.conf:$1: "
}

spellings() {
	reads_as "$WALL"
	reads_as '\xef\xbb\xbf[wall]\r\ndevice=/dev/ttyX0\r\nmodel=th-55lfv9\r\nids=1,2,3,7\r\n'
	reads_as '[wall]\rids = 7 3 2 1\rdevice = //dev/./ttyX0/\rmodel = th-55lfv9\r'
	reads_as '; a\n [WALL] # b\n\tDevice: "/dev/ttyX0"\n  MODEL = TH-55LFV9 ; c\n IDs = [1-3, 07]'
	reads_as '[wall]\ndevice = \xe2\x80\x9c/dev/ttyX0\xe2\x80\x9d\nmodel = th-55lfv9\nids = 1\xe2\x80\x933,7'
	reads_as "$WALL\nversion = 1\npacing = Line\nPoll-ms = 0\nmax_age_ms = 1000\nverify = off"
	iconv -f utf-8 -t utf-16 <<<"$WALL" >"$T/a.conf"
	prints "$WALL" panelctl config "$T/a.conf"
}

every_key() {
	prints '[kiosk]
device = /dev/serial/by-id/*
model = auto

[hall]
device = panasonic://display.example:1024
model = auto
credentials = /etc/panel.d/hall.secret
keys = /dev/input/by-id/*-event-kbd,/dev/input/event3
keymap = KEY_F1:input=hdmi1,KEY_F3:zoom=on,2,3,3,KEY_POWER:none
keys_grab = yes
idle_off = 600

[yard]
device = tcp://[::1]:4001
model = auto
ids = 3' panelctl config "$TOP/selftests/config/seeds/kiosk.conf"
	succeeds panelctl config "$TOP/selftests/config/seeds"
	has "$out" $'ids = 1-9,12\nbaud = 19200\npacing = display\npoll_ms = 5000\nmax_age_ms = 0\nverify = yes'
	put "$T/again.conf" "$out"
	prints "$out" panelctl config "$T/again.conf"
}

json() {
	printf '[a]\ndevice = /dev/a"b\nids = 2-3\n[b]\nnothing = 1\n' >"$T/a.conf"
	fails 1 a.conf:5 panelctl config --json "$T/a.conf"
	prints '["a","/dev/a\"b",[2,3],"auto",5,"b"]' jq -c \
		'[(.sections[] | .name, .device, .ids, .model), (.problems[] | .line, .section)]' \
		<<<"$out"
}

bad_values() {
	local head='[a]\ndevice = /dev/x\n'

	refused 3 "unknown key 'modle'; use one of model" "${head}modle = gpo-ts"
	refused 3 th-32ef1 "${head}model = th-32ef2"
	refused 4 'IDs from 1 to 26' "${head}model = th-55lfv5\nids = 27"
	refused 4 'cannot be one of a chain' "${head}model = lg-tv\nids = 0-2"
	refused 4 'IDs from 1 to 100' "${head}model = th-32ef1\nids = 0"
	refused 3 ids: "${head}ids = 256"
	refused 3 ids: "${head}ids = 1,1"
	refused 3 'no value' "${head}ids ="
	refused 3 115200 "${head}baud = 9601"
	refused 3 'line, display' "${head}pacing = fast"
	refused 3 poll_ms: "${head}poll_ms = -1"
	refused 3 max_age_ms: "${head}max_age_ms = 86400001"
	refused 3 verify: "${head}verify = perhaps"
	refused 3 'only a device on the network' "${head}credentials = /etc/x"
	refused 3 "needs 'keys" "${head}idle_off = 5"
	refused 4 KEY_NOPE "${head}keys = /dev/input/event0\nkeymap = KEY_F1:none, KEY_NOPE:none"
	refused 3 'not a regular file' "${head}model = /dev/zero"
	refused 4 'newer than' "${head}hologram = yes\nversion = 2"
	lacks "$err" hologram
}

bad_sections() {
	refused 1 'device: it is missing' '[a]\nmodel = gpo-ts'
	refused 2 'full path' '[a]\ndevice = ttyUSB0'
	refused 1 'not a name' '[9a]\ndevice = /dev/x'
	refused 1 'not a name' '[a b]\ndevice = /dev/x'
	refused 1 'not a name' '[abcdefghijklmnopqrstuvwxy]\ndevice = /dev/x'
	refused 1 'choose another' '[all]\ndevice = /dev/x'
	refused 1 'choose another' '[panel3]\ndevice = /dev/x'
	refused 2 '17 characters' '[abcdefghijklmnopqr]\ndevice = /dev/x*'
	refused 3 'no IDs' '[a]\ndevice = panasonic://h\nids = 1'
	refused 1 section 'device = /dev/x'
	fails 1 "$T/none.conf: " panelctl config "$T/none.conf"
}

clashes() {
	refused 4 "[a] at $T/a.conf:1 has the same device" '[a]\ndevice=/dev/x\n[b]\ndevice=/dev//x'
	refused 4 'same device' '[a]\ndevice=panasonic://H\n[b]\ndevice=panasonic://h:1024'
	ln -s /dev/null "$T/link"
	refused 4 'same device' "[a]\ndevice=/dev/null\n[b]\ndevice=$T/link"
	refused 4 "'w-2' is taken by [w]" '[w]\ndevice=/dev/x\nids=1-2\n[w-2]\ndevice=/dev/y'
	refused 3 "'w-all' is taken by [w-all]" '[w-all]\ndevice=/dev/y\n[w]\ndevice=/dev/x\nids=1-2'
	printf '[w]\ndevice=/dev/x\nids=1-2\n[w-3]\ndevice=/dev/y' >"$T/a.conf"
	printf '\n[w]\ndevice=/dev/z' >"$T/b.conf"
	fails 1 "b.conf:2: the name 'w' is taken by [w] at $T/a.conf:1" panelctl config "$T"
	has "$out" '[w-3]' /dev/x
}

one_bad_file() {
	export PANEL_CONFIG_DIR=$T/d
	prints '' panelctl config
	mkdir "$T/d"
	printf '\0\1\2[[[' >"$T/d/a.conf"
	printf '[bad]\ndevice = /dev/y\nbaud = 1\n%s\n' "$WALL" >"$T/d/b.conf"
	mkfifo "$T/d/c.conf"
	printf '[old]\ndevice = /dev/z\n' >"$T/d/d.conf.txt"
	fails 1 d/a.conf panelctl config
	is "$out" "$WALL"
	has "$err" d/b.conf:3: 'c.conf: it is not a regular file' 'd.conf.txt is ignored'
}

credentials_beside() {
	export PANEL_CONFIG_DIR=$T/d
	mkdir "$T/d"
	put "$T/d/secret" admin1:panasonic
	printf '%s\n' '[lan]' 'device = panasonic://h' "credentials = $T/d/secret" >"$T/d/a.conf"
	succeeds panelctl config
	is "$err" ''
}

secrets_and_controls() {
	local line

	for line in 'device = panasonic://admin:hunter2@host' 'device = admin:hunter2@host' \
		'credentials = admin:hunter2'; do
		refused 2 : "[a]\n$line"
		lacks "$out$err" hunter2
	done
	printf '[a]\nx = 1\n' >"$T/"$'\e[2J.conf'
	fails 1 '[2J.conf:2' panelctl config "$T"
	lacks "$err" $'\e'
}

# hook_match NODE LINK...: as udev asks about a port, before its links exist.
hook_match() {
	env ACTION=add SEQNUM=1 SUBSYSTEM=tty DEVPATH="/devices/test/tty/$1" DEVNAME="/dev/$1" \
		MAJOR=188 MINOR=200 DEVLINKS="${*:2}" panelctl hook match
}

matching() {
	local id=/dev/serial/by-id

	export PANEL_CONFIG_DIR=$T
	ln -s "$id/linked" "$T/link"
	printf '%s\n' '[any]' "device = $id/usb-*" '[one]' "device = $id/usb-1" \
		'[node]' 'device = /dev/ttyX1' '[hand]' "device = $T/link" \
		'[odd]' "device = '$id/a\\x20\$(id)%k\"'" \
		'[broken]' "device = $id/usb-3" 'baud = 1' >"$T/a.conf"
	prints PANEL_SECTION=one hook_match ttyX0 /dev/other "$id/usb-1"
	prints PANEL_SECTION=any hook_match ttyX0 "$id/usb-2"
	prints PANEL_SECTION=node hook_match ttyX1 "$id/usb-2"
	prints PANEL_SECTION=hand hook_match ttyX0 "$id/linked"
	prints PANEL_SECTION=odd hook_match ttyX0 "$id/a\\x20\$(id)%k\""
	fails 1 '' hook_match ttyX10 "$id/ups"
	prints PANEL_SECTION=broken hook_match ttyX0 "$id/usb-3"
}

generator() {
	export PANEL_CONFIG_DIR=$T
	printf '%s\n' '[net]' 'device = tcp://h:1' '[usb]' 'device = /dev/serial/by-id/x' \
		'[sim]' 'device = /run/sim' '[any]' 'device = /dev/ttyUSB*' '[bad]' \
		'device = tcp://h:0' '[socat]' 'device = /dev/ttyV0' 'model = gpo-ts' \
		'[typo]' 'device = tcp://h:2' 'modle = gpo-ts' >"$T/a.conf"
	mkdir "$T/units"
	succeeds panelctl hook generate "$T/units"
	prints "$(printf 'panel-line@%s.service\n' net sim socat typo)" \
		ls "$T/units/multi-user.target.wants"
	# Boot waits for no search.
	prints $'[Unit]\nAfter=panel-line@socat.service' cat "$T/units/multi-user.target.d/panel.conf"
}

tap_spawn 'a file means the same however it is typed or saved' spellings
tap_spawn 'every key is printed, and the canonical form is stable' every_key
tap_spawn '--json lists sections and problems' json
tap_spawn 'a bad value gives file, line and cause' bad_values
tap_spawn 'a bad section gives file, line and cause' bad_sections
tap_spawn 'two sections cannot share a device or a name' clashes
tap_spawn 'a bad file or section leaves the others in force' one_bad_file
tap_spawn 'a credentials file in the folder is not called ignored' credentials_beside
tap_spawn 'messages show no password and no control byte' secrets_and_controls
tap_spawn 'a port is matched by node, link or glob, and a path wins' matching
tap_spawn 'the generator starts just what udev will not' generator
tap_done
