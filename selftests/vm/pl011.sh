#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A display on a PL011, which is the UART on the header of a Raspberry Pi.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

binds() {
	succeeds udevadm info --attribute-walk /dev/ttyAMA0
	has "$out" uart-pl011
	sim_on pl011 tv samsung-mdc --ids 1
	succeeds panelctl bind /dev/ttyAMA0 header
	file_is /run/panel/header/model samsung-mdc
	# These are the bytes that a terminal in its default mode acts on.
	for volume in 3 4 10 13 17 19; do
		put /run/panel/header/volume "$volume"
		sim_is tv "$volume" get 1 volume
	done
	sim tv set 1 volume 26
	wait_value /run/panel/header/volume 26
}

is_back() {
	sim_on pl011 tv samsung-mdc --ids 1 --set volume=41
	wait_value /run/panel/header/volume 41
	succeeds panelctl doctor header
	succeeds panelctl unbind header
	wait_gone /dev/panel/header
}

if ((VM_BOOT == 1)); then
	tap_case 'bind finds a display on the PL011, and all bytes pass' binds
	vm_reboot
fi
tap_case 'it is back after a reboot, until it is unbound' is_back
tap_done
