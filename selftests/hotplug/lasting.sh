#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What bind records, and what it refuses because a reboot would lose it. See also reboot.sh.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

# refused CAUSE DEVICE [OPTION...]
refused() {
	fails 1 "$1" panelctl bind "$2" refused "${@:3}"
	[[ ! -e /etc/panel.d/refused.conf ]] || fail "${*:2}: a section was written"
}

# folder PATH: it exists until the case ends.
folder() {
	mkdir -p "$1"
	defer rm -r "$1"
}

ptys() {
	local pts

	sim_start tv gpo-ts
	pts=$(readlink "$T/tv.tty")
	refused 'whose number changes' "$pts"
	# shellcheck disable=SC2094
	refused 'whose number changes' /dev/stdin <"$pts"
	refused 'is a glob' "$T/*.tty"
	refused 'is a glob' '/dev/pts/*'
	ln -s "$pts" /dev/ttyV7
	defer rm /dev/ttyV7
	refused 'is a glob' '/dev/ttyV*'
	folder /dev/serial/mine
	ln -s "$pts" /dev/serial/mine/tv
	refused 'another folder' /dev/serial/mine/tv
	sim_is tv 0 count rx_bytes
}

files() {
	local shipped=/usr/share/panel/models tty=$T/tv.tty place

	sim_start tv gpo-ts
	folder /home/pi
	folder /opt/signs
	folder /media/stick
	mount -t tmpfs stick /media/stick
	defer umount /media/stick
	for place in /home/pi "$T" /media/stick; do
		cp "$shipped/gpo-ts.model" "$place/mine.model"
	done
	refused 'home folder' "$tty" --model /home/pi/mine.model
	(cd /home/pi && refused '/home/pi/mine.model is in a home' "$tty" --model ./mine.model)
	refused 'temporary folder' "$tty" --model "$T/mine.model"
	refused 'may not be mounted' "$tty" --model /media/stick/mine.model
	PANEL_MODEL_PATH=/home/pi refused 'PANEL_MODEL_PATH is ignored' "$tty" --model mine
	ln -s /home/pi/mine.model /opt/signs/
	refused 'home folder' "$tty" --model /opt/signs/mine.model

	cp "$shipped/lg-tv.model" /opt/signs/
	for place in lg.framing lg.common; do
		cp "$shipped/$place" /home/pi/
		ln -s "/home/pi/$place" /opt/signs/
		refused "/home/pi/$place is in a home" "$tty" --model /opt/signs/lg-tv.model
		rm "/opt/signs/$place"
	done
	sim_is tv 0 count rx_bytes

	(umask 077 && put "$T/pin" 1234)
	refused 'temporary folder' tcp://127.0.0.1:1 --model samsung-mdc --credentials "$T/pin"
}

# records GIVEN RECORDED
records() {
	succeeds panelctl bind "$1" linked --model gpo-ts --ids 1
	has "$out" "device = $2"$'\n'
	answers linked 20
	succeeds panelctl unbind linked
}

links() {
	sim_on usb1 tv gpo-ts
	usb_plug usb1 LINKED
	find_port "$by_id"
	wait_path "$by_path"
	defer rm -f /etc/panel.d/linked.conf /dev/by-hand /etc/by-{socket,number}
	ln -s "$tty" /dev/by-hand
	ln -s "$by_path" /etc/by-socket
	ln -s "/dev/$tty" /etc/by-number
	records /dev/by-hand "$by_id"
	records /etc/by-socket /etc/by-socket
	records /etc/by-number "$by_id"
}

tap_spawn 'a pty is refused unless a link of its own names it' ptys
tap_spawn 'files that the services would not find are refused' files
tap_spawn "a user's link is recorded only if it lasts" links
tap_done
