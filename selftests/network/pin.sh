#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Samsung displays that ask for TLS and a PIN, through the module.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

PIN=902107

# pin FILE PIN
pin() {
	(umask 077 && put "$1" "$2")
}

# Sets $url, and $file, which a unit can see and which holds a wrong PIN.
secured_start() {
	pin "$T/right" "$PIN"
	sim_start "$1" samsung-mdc --tcp 0 --credentials "$T/right"
	url=tcp://${SIM_LINE[$1]}
	file=/etc/$1.credentials
	pin "$file" 1111
	defer rm -f "$file" "/var/lib/panel/refused-${SIM_LINE[$1]}"
}

found_and_bound() {
	secured_start pin-find
	fails 1 'wants a PIN' panelctl detect "$url"
	fails 1 'wrong PIN' panelctl detect "$url" --credentials "$file"
	fails 1 'wrong PIN' panelctl bind "$url" pin-find --credentials "$file"
	run panelctl doctor "$url" --credentials "$file"
	has "$out" 'wrong PIN'
	sim_is pin-find 1 count failed_logins

	pin "$file" "$PIN"
	succeeds panelctl bind "$url" pin-find --credentials "$file"
	defer panelctl unbind pin-find
	file_is /run/panel/pin-find/model samsung-mdc
	put /run/panel/pin-find/max_age_ms 0
	put /run/panel/pin-find/volume 35
	sim_is pin-find 35 get all volume
	sim pin-find set all volume 7
	sim pin-find disconnect
	wait_value /run/panel/pin-find/volume 7
	run panelctl doctor --report pin-find
	has "$out" pin-find
	lacks "$out$err$(journalctl -u panel-line@pin-find)" "$PIN"
	sim_is pin-find 1 count failed_logins
}

unit_restarts() {
	local unit=panel-line@pin-unit

	secured_start pin-unit
	mkdir -p /etc/panel.d
	printf '%s\n' '[pin-unit]' "device = $url" 'model = samsung-mdc' 'ids = 0' \
		"credentials = $file" >/etc/panel.d/pin-unit.conf
	defer panelctl unbind pin-unit
	systemctl start "$unit"
	wait_for unit_logged "$unit" 'wrong PIN'
	systemctl restart "$unit"
	fails 1 PIN panelctl set pin-unit volume=1
	run panelctl doctor pin-unit
	has "$out" 'wrong PIN'
	sim_is pin-unit 1 count failed_logins

	pin "$file" "$PIN"
	wait_value /run/panel/pin-unit/volume 20
	sim_is pin-unit 0 count writes
}

locked() {
	secured_start pin-lock
	for wrong in 1 2 3 4 5; do
		pin "$file" "000$wrong"
		fails 1 'wrong PIN' panelctl detect "$url" --credentials "$file"
	done
	pin "$file" "$PIN"
	attach pin-lock "$url" --model samsung-mdc --credentials "$file"
	wait_log "$T/pin-lock.holder.log" 'is locked'
	fails 1 'is locked' panelctl detect "$url" --credentials "$file"
	sim_is pin-lock 6 count failed_logins
}

library_is_not_linked() {
	succeeds ldd "$(command -v panelctl)"
	has "$out" libc.so
	lacks "$out" libssl libcrypto
}

modprobe n_panel
tap_spawn 'detect, bind and doctor name a bad PIN and share its one try; the right one works' \
	found_and_bound
tap_spawn 'a unit that restarts does not send a refused PIN, and tries a new one' unit_restarts
tap_spawn 'a locked display is named, and left alone' locked
tap_spawn 'panelctl starts without the TLS library' library_is_not_linked
tap_done
