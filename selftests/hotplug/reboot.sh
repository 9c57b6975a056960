#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Sections come up at boot, and when an edited configuration is applied.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

FILE=/etc/panel.d/boot.conf
PORT=4077
RULE=/etc/udev/rules.d/99-com.rules
NETWORK=/run/systemd/system/network-stub.service
COLDPLUG=/etc/systemd/system/systemd-udev-trigger.service.d/hvc.conf
AT_SHUTDOWN=/var/lib/selftests/at-shutdown
BOUND_FILES=(/etc/panel.d/{header,late,virtual,locked,kept}.conf)

# As on a Raspberry Pi, where an overlay decides which UART the header has.
header_is() {
	put "$RULE" "KERNEL==\"$1\", SYMLINK+=\"serial0\""
	udevadm control --reload
}

# The simulators behind the sections that bind writes.
start_bound() {
	sim_on "$1" header gpo-ts --set volume=44
	sim_start late gpo-ts --pty /dev/ttyV0 --set volume=55
	sim_on usb2 virtual gpo-ts --set volume=66
	(umask 077 && put /root/pin 1234)
	sim_start locked samsung-mdc --tcp $((PORT + 1)) --credentials /root/pin --set volume=77
}

binds() {
	header_is ttyS1
	udevadm trigger --settle /dev/ttyS1
	start_bound uart1
	succeeds panelctl bind /dev/serial0 header --model gpo-ts --ids 1
	has "$out" 'device = /dev/serial0'
	header_is ttyS2
	mkdir -p /opt
	cp /usr/share/panel/models/gpo-ts.model /opt/
	(cd /opt && succeeds panelctl bind /dev/ttyV0 late --model ./gpo-ts.model --ids 1)
	wait_path /sys/devices/virtual/tty/hvc0
	succeeds panelctl bind /dev/hvc0 virtual --model gpo-ts --ids 1 --baud 38400
	cd /root
	succeeds panelctl bind "127.0.0.1:$((PORT + 1))" locked --model samsung-mdc --ids 0 \
		--credentials pin
}

overrides() {
	sim_start kept gpo-ts --tcp $((PORT + 2))
	succeeds panelctl bind "tcp://127.0.0.1:$((PORT + 2))" kept --model gpo-ts --ids 1 \
		--hours 24/7 --keep volume=10
	sim kept await 1 volume 10
	put /run/panel/kept/volume 35
	wait_log /var/lib/panel-hours/kept.overrides 'value = 35'
}

still_overridden() {
	sim_start kept gpo-ts --tcp $((PORT + 2)) --set power=off
	sim kept await 1 volume 35
}

# Notes which displays are left when the network goes. One of them is slow to leave.
watch_shutdown() {
	local slow=/run/systemd/system/panel-line@locked.service.d

	printf '%s\n' '[Unit]' Wants=network.target Before=network.target '[Service]' \
		RemainAfterExit=yes "ExecStop=-sh -c 'cat /sys/class/panel/*/name >$AT_SHUTDOWN'" \
		>"$NETWORK"
	mkdir "$slow"
	put "$slow/slow.conf" $'[Service]\nExecStop=sleep 1'
	systemctl daemon-reload
	systemctl start "${NETWORK##*/}"
}

bound_are_up() {
	start_bound uart2
	wait_value /run/panel/header/volume 44
	wait_value /run/panel/late/volume 55
	wait_value /run/panel/virtual/volume 66
	wait_value /run/panel/locked/volume 77
}

before_the_network() {
	succeeds cat "$AT_SHUTDOWN"
	lacks "$out" locked
}

mistake_is_logged() {
	succeeds dmesg
	has "$out" "panelctl: $FILE:12: unknown key 'modle'"
	wait_for unit_logged panel-line@typo.service "unknown key 'modle'"
}

# Both kinds of holder, one of them started after boot, and the devices.
isolate() {
	local units=(panel-port@ttyS1.service panel-line@new.service) before

	section new tcp://127.0.0.1:1 'model = gpo-ts'
	defer systemctl stop panel-line@new.service
	systemctl start panel-line@new.service
	before=$(systemctl show -P InvocationID "${units[@]}")
	systemctl isolate multi-user.target
	prints "$before" systemctl show -P InvocationID "${units[@]}"
	prints $'active\nactive\nactive\nactive' systemctl is-active "${units[@]}" \
		dev-panel-{inside,new}.device
}

all_are_up() {
	sim_on usb1 usb gpo-ts --set volume=11
	sim_on uart1 uart gpo-ts --set volume=22
	sim_start net gpo-ts --tcp "$PORT" --set volume=33
	wait_value /run/panel/cold/volume 11
	wait_value /run/panel/inside/volume 22
	wait_value /run/panel/remote/volume 33
	prints '' systemctl list-units --failed --plain --no-legend 'panel-*'
}

apply() {
	rm "${BOUND_FILES[@]}"
	printf '[cold]\nnonsense = 1\n' >"$FILE"
	fails 1 'nothing was applied' panelctl config --apply
	[[ -c /dev/panel/cold ]] || fail 'a mistake stopped a display'

	sim_start sim gpo-ts
	printf '%s\n' '[renamed]' 'device = /dev/ttyS1' 'model = gpo-ts' \
		'[simulated]' "device = $T/sim.tty" 'model = gpo-ts' >"$FILE"
	succeeds panelctl config --apply
	prints $'renamed\nsimulated' ls /run/panel
	answers simulated 20
	succeeds panelctl unbind simulated
	succeeds panelctl unbind renamed
	prints '' ls /run/panel
}

if ((VM_BOOT == 1)); then
	"$VM_TOOLS/machine" console usb2
	# Unlike a real machine, the guest announces only some of its devices at boot.
	put "$COLDPLUG" $'[Service]\nExecStart=udevadm trigger --action=add /dev/hvc0'
	tap_case "bind takes a udev link, a pty's link, a virtual terminal and relative paths" binds
	tap_case 'a write overrides a kept setting' overrides
	watch_shutdown
	usb_plug usb1 COLD
	printf '%s\n' '[cold]' "device = $by_id" 'model = gpo-ts' \
		'[inside]' 'device = /dev/ttyS1' 'model = gpo-ts' \
		'[remote]' "device = tcp://127.0.0.1:$PORT" 'model = gpo-ts' \
		'[typo]' 'device = tcp://127.0.0.1:2' 'modle = gpo-ts' >"$FILE"
	vm_reboot
fi
defer "$VM_TOOLS/machine" pull usb1
defer "$VM_TOOLS/machine" pull usb2
defer udevadm control --reload
defer rm -f "$FILE" "${BOUND_FILES[@]}" "$RULE" "$COLDPLUG" /root/pin /opt/gpo-ts.model
tap_spawn 'an adapter, a built-in UART and a network display are attached at boot' all_are_up
tap_spawn 'so is all that bind took, and a link has followed its UART' bound_are_up
tap_spawn 'the hours service starts at boot, and knows that override' still_overridden
tap_spawn 'network holders ended before the network' before_the_network
tap_spawn 'a mistake in a network section is logged at boot' mistake_is_logged
tap_case 'isolating a target leaves the displays attached' isolate
tap_case 'config --apply starts and stops lines, unless there is a mistake' apply
tap_done
