#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# One panel-hours.service looks after a display of each make.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

FILE=/etc/panel.d/makes.conf
declare -A KEPT=(
	[nec]=volume=9 [philips-sicp]=volume=9 [sony-bravia]=volume=9 [sharp-pn]=volume=9
	[viewsonic]=volume=9 [iiyama]=volume=9 [panasonic-th]=volume=9 [th-55lfv5]=volume=9
	[lg-signage]=volume=9 [lg-tv]=volume=9 [sony-bravia-ip]=volume=9 [pjlink]=mute=1
)
declare -A SCHEME=([sony-bravia-ip]=tcp:// [pjlink]=pjlink://)

looked_after() {
	local name=${KEPT[$1]%=*} value=${KEPT[$1]#*=}

	sim "$1" await all power on
	sim "$1" await all "$name" "$value"
	sim "$1" set all "$name" 0
	sim "$1" set all power off
	sim "$1" await all power on
	sim "$1" await all "$name" "$value"
}

defer systemctl stop panel-hours.service
defer rm -f "$FILE" /var/lib/panel-hours/*.overrides
for model in "${!KEPT[@]}"; do
	sim_start "$model" "$model" --set power=off --baud 0 ${SCHEME[$model]:+--tcp 0}
	attach "$model" "${SCHEME[$model]-}${SIM_LINE[$model]}" --model "$model"
	printf '[%s]\ndevice = /dev/no-%s\nhours = 24/7\nkeep = %s\n' "$model" "$model" \
		"${KEPT[$model]}" >>"$FILE"
done
systemctl start panel-hours.service
for model in "${!KEPT[@]}"; do
	tap_spawn "$model is switched on, and put right" looked_after "$model"
done
tap_done
