#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The life of the packages on a machine that has never seen the driver.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

PATH=/usr/lib/ccache:$PATH
export DEBIAN_FRONTEND=noninteractive CCACHE_DIR=/var/tmp/ccache
PACKAGES=(panel-mqtt panel-tools panel-dkms libdisp-dev libdisp1 libdisp-data)
CONF=/etc/panel.d/lobby.conf

# install_from FOLDER VERDICT: all of make install-deb but the building.
install_from() {
	run debian/scripts/install-debs "$1"
	((status == 0)) || tail -n 20 /var/lib/dkms/panel/*/build/make.log || true
	is "$status" 0 "$out $err"
	has "$out" "$2"
	succeeds dkms status panel
	has "$out" "$(uname -r)" installed
}

volume_reaches_the_display() {
	wait_path /run/panel/lobby/volume
	put /run/panel/lobby/volume "$1"
	sim_is tv "$1" get 3 volume
}

installs() {
	# The guest has no network, and all that the packages need.
	rm -f /etc/apt/sources.list /etc/apt/sources.list.d/*
	fails 1 'not found' modinfo n_panel
	install_from "$BUILD/deb" 'n_panel is loaded'
	[[ -d /sys/module/n_panel ]] || fail 'it is not'
	succeeds modinfo --filename n_panel
	has "$out" /updates/dkms/
	succeeds getent group panel
	succeeds getent passwd panel-mqtt
	prints enabled systemctl is-enabled panel-mqtt
	prints inactive systemctl show -P ActiveState panel-mqtt
}

one_command_binds() {
	sim_on usb1 tv gpo-ts --ids 3
	usb_plug usb1 A1
	wait_path "$by_id"
	succeeds panelctl bind /dev/ttyUSB0 lobby
	volume_reaches_the_display 31
	prints panel stat -Lc %G /dev/panel/lobby
	succeeds panelctl doctor

	usb_pull usb1
	wait_gone /dev/panel/lobby
	usb_plug usb1 A1
	volume_reaches_the_display 32
}

example_builds() {
	local flags

	succeeds pkg-config --cflags --libs libdisp
	read -ra flags <<<"$out"
	succeeds cc -o "$T/kiosk" /usr/share/doc/libdisp-dev/examples/kiosk.c "${flags[@]}"
	succeeds ldd -r "$T/kiosk"
	has "$out" libdisp.so.1
	lacks "$out$err" 'not found' undefined
}

is_back() {
	sim_on usb1 tv gpo-ts --ids 3
	volume_reaches_the_display 33
}

upgrades() {
	local before after

	sim_on usb1 tv gpo-ts --ids 3
	slurp before "$CONF"
	install_from "$BUILD/deb-next" 'stays until the next boot'
	succeeds dpkg-query --show panel-tools
	has "$out" +next
	slurp after "$CONF"
	is "$after" "$before"
	volume_reaches_the_display 34

	# Now with the new module, and the new holder.
	succeeds systemctl stop 'panel-port@*'
	succeeds rmmod n_panel
	succeeds systemctl start panel-port@ttyUSB0
	volume_reaches_the_display 35
}

# What Secure Boot does to a module whose key is not enrolled. It lasts until the next boot.
unsigned_module_is_explained() {
	# doctor searches the free port, and QEMU freezes if nothing reads all those probes.
	sim_on usb1 tv gpo-ts --ids 3
	succeeds systemctl stop 'panel-port@*'
	succeeds rmmod n_panel
	put /sys/module/module/parameters/sig_enforce 1
	run panelctl doctor
	is "$status" 1
	has "$out" 'was rejected' 'Secure Boot' 'mokutil --import'
}

purges() {
	wait_path /dev/panel/lobby
	succeeds dpkg --purge "${PACKAGES[@]}"
	prints '' dkms status
	prints /etc/panel.d$'\n'"$CONF" find /dev /etc /run /usr /var/lib -xdev \
		\( -iname '*panel*' -o -name '*libdisp*' -o -path '/etc/panel.d/*' \) \
		! -path '/usr/src/linux-*' ! -path '/usr/share/*/panel.*' ! -name 'libpanel*'
	[[ ! -d /sys/module/n_panel ]] || fail 'the module is still loaded'
	fails 2 '' getent group panel
	fails 2 '' getent passwd panel-net
	fails 2 '' getent passwd panel-mqtt
	prints '' systemctl list-units --no-legend 'panel-*'
}

case $VM_BOOT in
1)
	tap_case 'the packages install, and DKMS builds the module' installs
	tap_case 'bind is all that is left to type, and hotplug works' one_command_binds
	tap_case 'the example builds against libdisp-dev with pkg-config alone' example_builds
	usb_plug usb1 A1
	vm_reboot
	;;
2)
	tap_case 'the display is back after a reboot' is_back
	tap_case 'an upgrade keeps the configuration and the display' upgrades
	tap_case 'doctor explains a module that is refused for its signature' \
		unsigned_module_is_explained
	vm_reboot
	;;
*)
	tap_case 'a purge leaves only what the administrator wrote' purges
	;;
esac
tap_done
