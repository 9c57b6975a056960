#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# From /etc/panel.d to a display, through ftdi_sio, udev and systemd.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

replug() {
	local watcher writer holder

	section lobby "${BY_ID}LOBBY-if00-port0" 'model = th-55lfv9'
	sim_on usb1 tv th-55lfv9 --set input=dvi
	usb_plug usb1 LOBBY
	wait_path /dev/panel/lobby
	put /run/panel/lobby/input hdmi1
	sim_is tv hdmi1 get 1 input

	find_port "$by_id"
	read -r holder <"/sys/fs/cgroup/system.slice/system-panel\x2dport.slice/$unit/cgroup.procs"
	udevadm trigger --settle "/dev/$tty" /dev/panel/lobby
	succeeds udevadm info -q property "/dev/$tty"
	has "$out" ID_MM_DEVICE_IGNORE=1 "SYSTEMD_WANTS=$unit"
	[[ -d /proc/$holder && -c /dev/panel/lobby ]] || fail 'a change event disturbed it'

	spawn watcher "$OBSERVE" hangup /dev/panel/lobby
	watcher=$pid
	wait_log "$T/watcher.log" watching
	sim tv hold
	sim tv reset
	# A power-on is waited for through the whole warm-up, so only the pull can end it.
	spawn writer bash -c 'echo on >/run/panel/lobby/power'
	writer=$pid
	sim tv wait held 1
	usb_pull usb1
	wait_exit "$writer"
	has "$(<"$T/writer.log")" "${STRERROR[ENODEV]}"
	wait_exit "$watcher"
	is "$status" 0 'POLLHUP, then ENODEV'
	links_gone lobby
	wait_gone "/proc/$holder"

	sim tv release
	usb_plug usb1 LOBBY
	shows lobby 20
}

order() {
	local first

	gpo_section left LEFT
	gpo_section right RIGHT
	sim_on usb2 left gpo-ts --set volume=11
	sim_on usb3 right gpo-ts --set volume=22
	usb_plug usb2 LEFT 2
	shows left 11
	usb_plug usb3 RIGHT 3
	shows right 22
	usb_pull usb2
	usb_pull usb3
	wait_gone "${BY_ID}LEFT-if00-port0"
	wait_gone "${BY_ID}RIGHT-if00-port0"
	usb_plug usb3 RIGHT 2
	find_port "$by_id"
	first=$tty
	usb_plug usb2 LEFT 3
	find_port "$by_id"
	[[ $tty != "$first" ]] || fail "both are $tty"
	wait_for test "/run/panel/left/device" -ef "/sys/class/tty/$tty"
	wait_for test "/run/panel/right/device" -ef "/sys/class/tty/$first"
	shows left 11
	shows right 22
}

late_display() {
	section late "${BY_ID}LATE-if00-port0"
	sim_on usb4 tv th-32ef1
	sim tv dead all
	usb_plug usb4 LATE
	find_port "$by_id"
	wait_for unit_says "$unit" waiting
	sim tv alive all
	shows late 20
	file_is /run/panel/late/model th-32ef1
	sim_is tv 0 count writes
}

glob() {
	section any "${BY_ID}ANY*" 'model = gpo-ts' 'ids = 1'
	sim_on usb5 tv gpo-ts --set volume=55
	usb_plug usb5 ANY1
	usb_plug usb6 ANY2
	find_port "$by_id"
	wait_for unit_says "$unit" released
	! fuser -s "/dev/$tty" || fail 'the silent port is still open'
	# The hash of the adapter's by-id path.
	shows any-fbeb96 55

	usb_pull usb6
	sim_on usb6 other gpo-ts --set volume=66
	usb_plug usb6 ANY3
	shows any-e15504 66
	succeeds panelctl bind "$by_id" own --model gpo-ts --ids 1
	defer rm -f /etc/panel.d/own.conf
	answers own 66
	links_gone any-e15504
}

bind_adapter() {
	sim_on usb7 tv th-32ef1
	usb_plug usb7 BIND
	find_port "$by_id"
	defer rm -f /etc/panel.d/bound.conf
	succeeds panelctl bind "/dev/$tty" bound
	answers bound 20
	prints $'[bound]\ndevice = '"$by_id"$'\nmodel = th-32ef1' cat /etc/panel.d/bound.conf
	succeeds panelctl unbind bound
	[[ ! -L /run/panel/bound && ! -L /dev/panel/bound ]] || fail 'a link is left'
	unit_ended "$unit"
	succeeds udevadm info -q property "/dev/$tty"
	lacks "$out" ID_MM_DEVICE_IGNORE SYSTEMD_WANTS
}

# bind_vendor MODEL ID
bind_vendor() {
	sim_on usb7 tv "$1" --ids "$2"
	usb_plug usb7 "VENDOR$2"
	find_port "$by_id"
	defer panelctl unbind vendor
	succeeds panelctl bind "/dev/$tty" vendor
	prints on get /run/panel/vendor/power
	prints $'[vendor]\ndevice = '"$by_id"$'\n'"model = $1"$'\n'"ids = $2" cat /etc/panel.d/vendor.conf
}

builtin_uart() {
	local holder

	sim_on uart1 tv gpo-ts
	defer panelctl unbind inside
	succeeds panelctl bind /dev/ttyS1 inside --model gpo-ts --ids 1
	answers inside 20
	holder=$(systemctl show -P MainPID panel-port@ttyS1.service)
	spawn watcher "$OBSERVE" hangup /dev/panel/inside
	wait_log "$T/watcher.log" watching
	kill -KILL "$holder"
	wait_exit "$pid"
	wait_value /run/panel/inside/volume 20
}

no_serial_number() {
	sim_on usb1 one gpo-ts --set volume=1
	sim_on usb2 two gpo-ts --set volume=2
	usb_plug usb1
	find_port "$by_path"
	defer rm -f /etc/panel.d/plain.conf
	succeeds panelctl bind "/dev/$tty" plain --model gpo-ts --ids 1
	has "$out" "device = $by_path"
	usb_plug usb2
	find_port "$by_path"
	unit_ended "$unit"
	shows plain 1
	sim_is two 0 count rx_bytes
}

cloned_serial_number() {
	gpo_section clone CLONE
	sim_on usb3 one gpo-ts --set volume=3
	sim_on usb4 two gpo-ts --set volume=4
	usb_plug usb3 CLONE
	shows clone 3
	usb_plug usb4 CLONE
	find_port "$by_path"
	wait_for unit_says "$unit" by-path
	shows clone 3
	sim_is two 0 count rx_bytes
}

local_link() {
	mkdir -p /run/udev/rules.d
	put /run/udev/rules.d/99-local.rules \
		'SUBSYSTEM=="tty", ATTRS{serial}=="MINE", SYMLINK+="my-display"'
	defer rm /run/udev/rules.d/99-local.rules
	udevadm control --reload
	section mine /dev/my-display 'model = gpo-ts'
	sim_on usb5 tv gpo-ts
	usb_plug usb5 MINE
	shows mine 20
}

glob_looks_again() {
	section slow "${BY_ID}SLOW*" 'model = gpo-ts' 'ids = 1'
	sim_on usb6 tv gpo-ts --set volume=77
	sim tv dead all
	usb_plug usb6 SLOW
	find_port "$by_id"
	wait_for unit_says "$unit" released
	sim tv alive all
	wait_for compgen -G '/run/panel/slow-*'
	wait_value /run/panel/slow-*/volume 77
}

mistake() {
	section typo "${BY_ID}TYPO-if00-port0" 'model = gpo-ts' 'baud = 9601'
	sim_on usb7 tv gpo-ts
	usb_plug usb7 TYPO
	find_port "$by_id"
	wait_for unit_logged "$unit" "typo.conf:4: baud: '9601' is not one of"
	wait_for unit_ended "$unit"
	sim_is tv 0 count rx_bytes
	gpo_section typo TYPO
	usb_pull usb7
	wait_gone "$by_id"
	usb_plug usb7 TYPO
	shows typo 20
}

stranger_untouched() {
	local opened

	slurp opened "$tap_root/opens.log"
	kill -0 "$observer"
	has "$opened" $'\nttyS1\n' $'\nttyUSB'
	lacks "$opened"$'\n' $'\n'"$stranger"$'\n' $'\nttyS2\n'
	sim_is ups 0 count rx_bytes
}

# Beside all the cases: a file that cannot be read, and an adapter that nothing names.
printf '[broken\n' >/etc/panel.d/00-broken.conf
defer rm /etc/panel.d/00-broken.conf
spawn opens "$OBSERVE" opens /dev
observer=$pid
wait_log "$T/opens.log" watching
sim_on usb8 ups gpo-ts
usb_plug usb8 UPS
find_port "$by_id"
stranger=$tty

tap_spawn 'plug, use, pull during a request, and replug under the same name' replug
tap_spawn 'two adapters keep their names in the other order and sockets' order
tap_spawn 'a display that is silent at first is detected without a replug' late_display
tap_spawn 'a glob gives stable names, releases a silent port, and yields to bind' glob
tap_spawn 'bind detects, writes the by-id path and takes effect; unbind undoes it' bind_adapter
tap_spawn 'a built-in UART binds, and comes back after its holder is killed' builtin_uart
tap_wait
tap_case 'bind finds a Samsung with ID 0' bind_vendor samsung-mdc 0
tap_case 'bind finds an LG' bind_vendor lg-signage 10
# The next cases go by these sockets' links.
for socket in 1 2 4; do
	wait_gone "${by_path/usb-0:8:/usb-0:$socket:}"
done
tap_spawn 'an adapter without a serial number is bound by path' no_serial_number
tap_spawn 'a second adapter with the same serial number is left alone' cloned_serial_number
tap_spawn 'a link from a local udev rule names a port' local_link
tap_spawn 'a glob looks again at a port that it has released' glob_looks_again
tap_spawn 'a mistake in its section is logged when an adapter is plugged in' mistake
tap_case 'a port that no section names is never opened' stranger_untouched
tap_done
