#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# panel-hours.service under the real systemd, with the shipped models' timing.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

FILE=/etc/panel.d/hours.conf
UNIT=panel-hours.service
OPEN='hours = Mon-Fri 08:00-19:00'
# A zone that is twelve hours ahead, since the guest has no tzdata.
ZONE='TZif\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\1\0\0\0\4\0\0\xa8\xc0\0\0FAR\0'

# shows NAME KEY=VALUE...: until display 1 has each.
shows() {
	local pair

	for pair in "${@:2}"; do
		sim "$1" await 1 "${pair%=*}" "${pair#*=}"
	done
}

# remote NAME KEY=VALUE...
remote() {
	local pair

	for pair in "${@:2}"; do
		sim "$1" set 1 "${pair%=*}" "${pair#*=}"
	done
}

# Until the service has had the time to do what it should not.
polls() {
	sim "$1" count queries
	sim "$1" wait queries $((reply + $2))
}

logged() {
	unit_logged "$UNIT" "$1" || { sleep 2 && false; }
}

# A display with a holder of its own costs less than one with a unit.
display() {
	panel_start "$1" "$2" "${@:4}"
	printf '[%s]\ndevice = %s\n%b\n' "$1" "$T/$1.tty" "$3" >>"$T/sections"
}

starts_by_itself() {
	local pid status_text

	sim_on usb1 shop gpo-ts --set power=off --set volume=3
	usb_plug usb1 HOURS
	wait_path "$by_id"
	succeeds panelctl bind "$by_id" shop --model gpo-ts --ids 1 --hours 24/7 --keep volume=20
	defer rm /etc/panel.d/shop.conf
	shows shop power=on volume=20
	pid=$(systemctl show -P MainPID "$UNIT")
	slurp status_text "/proc/$pid/status"
	matches "$status_text" $'Uid:\t[1-9].*CapEff:\t0+\n'

	# The next display is another, and was plugged in while no service ran.
	systemctl stop "$UNIT"
	usb_pull usb1
	wait_gone /dev/panel/shop
	remote shop power=off volume=4
	usb_plug usb1 HOURS
	shows shop power=on volume=20
}

power_cut() {
	shows cut power=on input=hdmi2 volume=25 VPC:PIC=070
	sim cut dead 1
	wait_value /run/panel/cut/link silent
	remote cut power=off input=vga volume=5 VPC:PIC=010
	sim cut alive 1
	shows cut power=on input=hdmi2 volume=25 VPC:PIC=070
}

swapped() {
	polls swap 6
	sim_is swap 0 count writes
	sim swap dead 1
	wait_value /run/panel/swap/link silent
	remote swap VPC:PIC=033
	sim swap alive 1
	shows swap VPC:PIC=050
}

remote_control() {
	shows net volume=12
	remote net volume=90 input=dvi
	shows net volume=12 input=hdmi1
	remote net power=off
	shows net power=on
}

meant() {
	shows lobby volume=20 VPC:PIC=060
	put /run/panel/lobby/volume 35
	succeeds panelctl set lobby contrast=80
	polls lobby 12
	remote lobby power=off volume=1 VPC:PIC=001
	shows lobby power=on volume=35 VPC:PIC=080
	succeeds panelctl 'do' lobby volume_up
	wait_log /var/lib/panel-hours/lobby.overrides 'value = 36'
	succeeds panelctl schedule lobby
	has "$out" 'override volume=36 in place of 20' 'override contrast=80 in place of 60'
}

broadcast() {
	sim wall await 2 volume 10
	put /run/panel/wall-all/volume 15
	wait_log /var/lib/panel-hours/wall-2.overrides 'value = 15'
	sim wall set 2 volume 40
	sim wall await 2 volume 15
}

# shellcheck disable=SC2016
hours_alone() {
	polls plain 2
	prints '|<QPW>|' awk '$3 == "rx" && !seen[$NF]++ { print $NF }' "${SIM_LOG[plain]}"
}

no_signal() {
	wait_for logged 'dark: power=on keeps being undone'
	sim_is dark 3 count writes
	succeeds panelctl status dark
	has "$out" 'differs: wants power=on'
	succeeds panelctl status dark --prometheus
	has "$out" 'panel_differs{panel="dark"} 1' 'panel_setting_differs{panel="dark",setting="power"} 1'
	remote dark signal=present
	succeeds setpriv --reuid 65534 --regid panel --clear-groups panelctl resume dark
	shows dark power=on
}

restart() {
	systemctl stop "$UNIT"
	# As idle_off writes it, and unheard.
	put /run/panel/swap/power off
	remote lobby volume=2
	systemctl start "$UNIT"
	shows lobby volume=36
	polls swap 4
	sim_is swap off get 1 power
	succeeds panelctl resume lobby
	shows lobby volume=20 VPC:PIC=060
}

edited() {
	local text

	slurp text "$FILE"
	put "$FILE" "${text/volume=12/volume=13, colour=red}"
	shows net volume=13
	wait_for logged 'so it is not kept'
}

by_the_clock() {
	put /run/panel/lobby/volume 35
	date -s '2027-01-04 18:59:58' >/dev/null
	shows lobby power=off
	# The cache holds it already.
	put /run/panel/cut/power off
	put /run/panel/lobby/power on
	polls lobby 12
	sim_is lobby on get 1 power
	remote lobby volume=7
	shows lobby volume=20

	date -s '2027-01-05 10:00' >/dev/null
	shows swap power=on
	defer rm -f /etc/localtime
	# shellcheck disable=SC2059
	printf "$ZONE" >"$T/zone" && mv "$T/zone" /etc/localtime
	shows lobby power=off
}

ends() {
	rm "$FILE"
	wait_gone "/sys/fs/cgroup/system.slice/$UNIT"
	prints '' ls /var/lib/panel-hours
}

restore_clock() {
	local uptime

	read -r uptime _ </proc/uptime
	date -s "@$((boot_time + ${uptime%.*}))" >/dev/null
}

tap_case 'bind and a replug start the service, which has no privileges' starts_by_itself

read -r uptime _ </proc/uptime
boot_time=$((EPOCHSECONDS - ${uptime%.*}))
defer restore_clock
defer rm -f "$FILE"
date -s '2027-01-04 12:00' >/dev/null
display cut th-32ef1 "$OPEN\nkeep = input=HDMI 2, volume=25%, contrast=70" --set power=off \
	--warmup 3000 --warmup-mode lose -- --poll-ms 2000
display swap th-32ef1 "$OPEN\nkeep = contrast=50" -- --poll-ms 2000
display lobby th-32ef1 "$OPEN\nkeep = volume=20, contrast=60" -- --poll-ms 1000
sim_start net samsung-mdc --tcp 0 --ids 1
attach net "tcp://${SIM_LINE[net]}" --model samsung-mdc --ids 1 --poll-ms 2000
printf '%s\n' '[net]' "device = tcp://${SIM_LINE[net]}" 'keep = power=on, input=hdmi1, volume=12' \
	>>"$T/sections"
display wall th-55lfv9 'keep = volume=10' --ids 1-2
display plain th-32ef1 "$OPEN"
display dark gpo-ts "$OPEN" --set power=off --set signal=absent --no-signal-off 2000
cp "$T/sections" "$FILE"
systemctl start "$UNIT"

tap_spawn 'a power cut is undone, through a warm-up that loses commands' power_cut
tap_spawn 'only what differs is written, and a swapped display gets it' swapped
tap_spawn 'a remote control is undone, over the network' remote_control
tap_spawn 'a write from this computer stands, and is kept in its turn' meant
tap_spawn 'so does a broadcast, on each display of a chain' broadcast
tap_spawn 'with hours alone, only the power is read' hours_alone
tap_spawn 'a display that switches itself off is left to rest, and shows as differing' no_signal
tap_case 'overrides outlast a restart, and end with resume' restart
tap_case 'a saved edit takes effect, and its mistake costs nothing else' edited
tap_case 'closing time, a clock that jumps and a new zone' by_the_clock
tap_case 'the service ends with the last wish, and leaves nothing behind' ends
tap_done
