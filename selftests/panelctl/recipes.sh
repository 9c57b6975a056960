#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The files of docs/using/recipes.md, as they stand there.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

UNITS=/etc/systemd/system
TEXTFILES=/var/lib/prometheus/node-exporter
FILES=(/usr/local/bin/opening-hours "$UNITS"/{opening-hours,panel-metrics}.{service,timer})

kiosk() {
	sim lobby set 1 input vga
	recipe kiosk.py >"$T/kiosk.py"
	spawn kiosk setpriv --reuid 65534 --regid panel --clear-groups python3 "$T/kiosk.py"
	wait_ready "$T/kiosk.log" 'set input to hdmi1'
	sim lobby set 1 power off
	awaits lobby 1 power on
	put /run/panel/lobby/poll_ms 0
}

metrics() {
	local text

	defer systemctl stop panel-metrics.timer
	systemctl start panel-metrics.timer
	wait_path "$TEXTFILES/panel.prom"
	text=$(sed 's/\(_total{.*}\) [0-9][0-9]*$/\1 0/' "$TEXTFILES/panel.prom")
	is "$text" "$(<"$HERE/metrics.prom")"
}

# Puts the clock back to where it would have been.
restore_clock() {
	local uptime

	read -r uptime _ </proc/uptime
	date -s "@$((boot_time + ${uptime%.*}))" >/dev/null
}

opening_hours() {
	local uptime monday

	read -r uptime _ </proc/uptime
	boot_time=$((EPOCHSECONDS - ${uptime%.*}))
	defer restore_clock
	defer systemctl stop opening-hours.timer opening-hours.service
	monday=$(date -d 'next monday' +%F)
	date -s "$monday 07:00"
	systemctl start opening-hours.timer
	awaits lobby 1 power off
	date -s "$monday 07:59:59"
	awaits lobby 1 power on
	date -s "$monday 18:59:59"
	awaits lobby 1 power off
}

for file in "${FILES[@]}"; do
	put "$file" "$(recipe "$file")"
done
mkdir -p "$TEXTFILES"
defer rm -r "${FILES[@]}" "$TEXTFILES"
display lobby th-32ef1
TIMING=timeout_ms=1000 display shop gpo-ts --ids 1-2 --set signal=absent
sim shop dead 2

tap_case 'the timer writes metrics for node_exporter' metrics
tap_case 'the Python kiosk undoes changes by remote control' kiosk
tap_case 'the timer keeps opening hours' opening_hours
tap_done
