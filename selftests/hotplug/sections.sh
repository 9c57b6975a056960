# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Shared by the tests in this folder.

# shellcheck source=selftests/lib/vm.sh
. "${BASH_SOURCE[0]%/*}/../lib/vm.sh"

OBSERVE=$BUILD/selftests/hotplug/observe
# Followed by a serial number and -if00-port0.
BY_ID=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_

# section NAME DEVICE [LINE...]: configures it until the case ends.
section() {
	printf '%s\n' "[$1]" "device = $2" "${@:3}" >"/etc/panel.d/$1.conf"
	defer rm -f "/etc/panel.d/$1.conf"
}

# gpo_section NAME SERIAL
gpo_section() {
	section "$1" "$BY_ID$2-if00-port0" 'model = gpo-ts'
}

# answers NAME VOLUME: the links are there now. A read may time out on a loaded machine.
answers() {
	[[ -c /dev/panel/$1 && -d /run/panel/$1 ]] || fail "$1 has no links"
	wait_value "/run/panel/$1/volume" "$2"
}

# shows NAME VOLUME: the name leads to the display that has this volume.
shows() {
	wait_for test -c "/dev/panel/$1" -a -d "/run/panel/$1"
	answers "$1" "$2"
}

links_gone() {
	wait_gone "/dev/panel/$1"
	wait_gone "/run/panel/$1"
}

# find_port LINK: sets $tty to the kernel's name for it, and $unit.
find_port() {
	wait_path "$1"
	tty=$(readlink "$1")
	tty=${tty##*/}
	unit=panel-port@$tty.service
}

unit_runs() {
	[[ -e /sys/fs/cgroup/system.slice/'system-panel\x2dport.slice'/$1 ]]
}

unit_ended() {
	! unit_runs "$1"
}

# unit_is UNIT PROPERTY VALUE
unit_is() {
	[[ $(systemctl show -P "$2" "$1") == "$3" ]]
}

# unit_says UNIT TEXT
unit_says() {
	[[ $(systemctl show -P StatusText "$1") == *"$2"* ]] || {
		sleep 1
		false
	}
}
