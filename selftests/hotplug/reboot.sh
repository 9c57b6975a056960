#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Sections come up at boot, and when an edited configuration is applied.

# shellcheck source=selftests/hotplug/sections.sh
. "${0%/*}/sections.sh"

FILE=/etc/panel.d/boot.conf
PORT=4077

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
	usb_plug usb1 COLD
	printf '%s\n' '[cold]' "device = $by_id" 'model = gpo-ts' \
		'[inside]' 'device = /dev/ttyS1' 'model = gpo-ts' \
		'[remote]' "device = tcp://127.0.0.1:$PORT" 'model = gpo-ts' >"$FILE"
	vm_reboot
fi
defer "$VM_TOOLS/machine" pull usb1
defer rm -f "$FILE"
tap_case 'an adapter, a built-in UART and a network display are attached at boot' all_are_up
tap_case 'config --apply starts and stops lines, unless there is a mistake' apply
tap_done
