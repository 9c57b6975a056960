#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The models' ports, MAC addresses and bare hosts, as far as no connection is needed.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

section() {
	printf '%s\n' '[a]' "$@" >"$T/a.conf"
}

models() {
	succeeds panelctl models
	has "$out" EVIDENCE gpo-ts
	succeeds panelctl models --json
	prints '["mdc","captured",1515]' jq -c \
		'.[] | select(.name == "samsung-mdc") | [.protocol, .evidence, .port]' <<<"$out"
	echo nonsense >"$T/broken.model"
	PANEL_MODEL_PATH=$T:$PANEL_MODEL_PATH fails 1 broken.model:1 panelctl models
	has "$out" th-32ef1
}

own_ports() {
	section 'device = tcp://h' 'model = lg-signage'
	succeeds panelctl config "$T/a.conf"
	has "$out" 'device = tcp://h:9761'
	section 'device = tcp://h' 'model = samsung-mdc' '[b]' 'device = tcp://h:1515'
	fails 1 'same device' panelctl config "$T/a.conf"
	for device in pjlink://H tcp://h tcp://h:4352; do
		section "device = $device" 'model = pjlink'
		succeeds panelctl config "$T/a.conf"
		has "$out" 'device = pjlink://h:4352'
	done
	section 'device = pjlink://h' 'ids = 1'
	fails 1 'a pjlink:// device has no IDs' panelctl config "$T/a.conf"
	section 'device = tcp://h' 'model = panasonic-th' '[b]' 'device = tcp://h:1024' 'model = panasonic-th'
	succeeds panelctl config "$T/a.conf"
	has "$out" 'device = panasonic://h:1024' 'device = tcp://h:1024'
	section 'device = tcp://h' 'model = th-32ef1'
	fails 1 'a.conf:2: device: a th-32ef1 has no TCP port' panelctl config "$T/a.conf"
}

macs() {
	for mac in 00:1b:2c:0d:4e:5f 00-1B-2C-0D-4E-5F 001b.2c0d.4e5f 001b2c-0d4e5f 001B2C0D4E5F \
		0:1b:2c:d:4e:5f '00 1b 2c 0d 4e 5f'; do
		section 'device = tcp://h:1' "mac = $mac"
		succeeds panelctl config "$T/a.conf"
		has "$out" 'mac = 00:1b:2c:0d:4e:5f'
	done
	for mac in 00:1b:2c:0d:4e 00:1b:2c:0d:4e:5f:60 00:1b:2c:0d:4e:5g 001b2c0d4e5 10.0.0.5 \
		ff:ff:ff:ff:ff:ff 00:00:00:00:00:00; do
		section 'device = tcp://h:1' "mac = $mac"
		fails 1 "a.conf:3: mac: '$mac'" panelctl config "$T/a.conf"
	done
	section 'device = /dev/ttyS0' 'mac = 00:1b:2c:0d:4e:5f'
	fails 1 'on the network' panelctl config "$T/a.conf"
}

# With a model that has no port, even a word that passes for a host is never dialled.
slips() {
	for word in ttyUSB0 TTYS1 tyUSB0 USB0 COM3 COM3: dev/ttyUSB0 'ttyUSB*' serial0 0 \
		usb-FTDI_FT232R-if00-port0 cu.usbserial; do
		fails 2 'give a full path' panelctl detect "$word" --model gpo-ts
	done
	for word in lobby-tv tv.example 127.0.0.1 ::1; do
		fails 1 'no TCP port' panelctl detect "$word" --model gpo-ts
	done
}

tap_spawn 'models lists every model that can be read' models
tap_spawn 'tcp://HOST gets the port of the model' own_ports
tap_spawn 'a MAC address is read as people write it' macs
tap_spawn 'a mistyped serial port is not taken for a host' slips
tap_done
