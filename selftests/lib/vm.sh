# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# The guest's hardware, for tests in bash. A cable has a near end, where the
# driver is, and a far end, for a simulator. Cables usb1 to usb8 start at an FTDI
# adapter; uart1 and uart2 start at /dev/ttyS1 and /dev/ttyS2. On arm64, pl011
# starts at /dev/ttyAMA0.

# shellcheck source=selftests/lib/panel.sh
. "${BASH_SOURCE[0]%/*}/panel.sh"

VM_TOOLS=$TOP/selftests/vm/guest
# Counts from 1: see vm_reboot.
VM_BOOT=${VM_BOOT:-1}
# How udev's path of a PCI device starts.
VM_BRIDGE=
[[ $HOSTTYPE != aarch64 ]] || VM_BRIDGE=platform-4010000000.pcie-

# sim_on CABLE NAME MODEL [OPTION...]: sim_start at the far end of a cable. The
# simulator outlives any plugging and pulling at the near end.
sim_on() {
	# A real cable would not have kept what was sent while nothing listened.
	(while read -r -t 0.05 -N 4096; do :; done) <"/run/cable/$1"
	sim_start "$2" "$3" --tty "/run/cable/$1" "${@:4}"
}

# usb_plug CABLE [SERIAL [PORT]]: plugs the adapter in, and pulls it when the case
# ends. No serial number if SERIAL is empty. PORT is 1 to 8, by default the cable's
# number. Sets $by_id and $by_path to the links that udev is going to make.
usb_plug() {
	local serial=${2-} port=${3:-${1#usb}}

	"$VM_TOOLS/machine" plug "$1" "$serial" "$port"
	defer usb_release "$1"
	by_id=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL${serial:+_$serial}-if00-port0
	by_path=/dev/serial/by-path/${VM_BRIDGE}pci-0000:00:05.0-usb-0:$port:1.0-port0
}

# usb_pull CABLE
usb_pull() {
	"$VM_TOOLS/machine" pull "$1"
}

usb_release() {
	[[ ! -e /run/cable/$1.plugged ]] || usb_pull "$1"
}

# Restarts the guest, outside any case. The disk and the adapters plugged outside a
# case stay. The test then runs again from its top with VM_BOOT one higher, and its
# numbering goes on.
vm_reboot() {
	tap_wait
	echo "$tap_started $tap_failed" >/var/lib/selftests/tap
	exec "$VM_TOOLS/machine" reboot
}

if ((VM_BOOT > 1)); then
	read -r tap_started tap_failed </var/lib/selftests/tap
	tap_reported=$tap_started
fi
