#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The files of docs/using/recipes.md, as they stand there.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

UNITS=/etc/systemd/system
TEXTFILES=/var/lib/prometheus/node-exporter
FILES=("$UNITS"/panel-metrics.{service,timer})

kiosk_waits() {
	[[ $(systemctl list-jobs --no-legend kiosk.service) == *waiting* ]]
}

# On a display of its own, which is absent at first and has a hyphen in its name.
kiosk() {
	local program unit

	program=$(recipe kiosk.py) unit=$(recipe "$UNITS/kiosk.service")
	put /usr/local/bin/kiosk.py "${program//lobby/front-door}"
	put "$UNITS/kiosk.service" "${unit//lobby/front-door}"
	defer rm /usr/local/bin/kiosk.py "$UNITS/kiosk.service"
	systemctl enable kiosk.service
	defer systemctl disable --now kiosk.service

	display front-door th-32ef1 --set input=vga
	awaits front-door 1 input hdmi1
	sim front-door set 1 power off
	awaits front-door 1 power on

	stop "${HOLDER_PID[front-door]}"
	wait_for kiosk_waits
	sim front-door set 1 input vga
	PANEL_MODEL_PATH=$T attach front-door "${SIM_LINE[front-door]}" --model th-32ef1
	awaits front-door 1 input hdmi1
}

metrics() {
	local text

	defer systemctl stop panel-metrics.timer
	systemctl start panel-metrics.timer
	wait_path "$TEXTFILES/panel.prom"
	text=$(sed 's/\(_total{.*}\) [0-9][0-9]*$/\1 0/' "$TEXTFILES/panel.prom")
	is "$text" "$(<"$HERE/metrics.prom")"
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
tap_case 'the kiosk waits for its display, and undoes changes by remote control' kiosk
tap_done
