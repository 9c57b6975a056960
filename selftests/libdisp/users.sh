#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What people do with libdisp: the kiosk example, and a model of their own.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# add_model NAME: from standard input, until the case ends.
add_model() {
	mkdir -p /etc/panel/models
	cat >"/etc/panel/models/$1.model"
	defer rm "/etc/panel/models/$1.model"
}

kiosk_follows_its_display() {
	sim_start shop th-32ef1 --set power=off --set input=vga --warmup 300 --warmup-mode lose
	spawn kiosk "$BUILD/selftests/libdisp/kiosk" shop
	attach shop "${SIM_LINE[shop]}" --model th-32ef1
	wait_log "$T/kiosk.log" 'showing on shop'
	sim_is shop on get 1 power
	sim_is shop hdmi1 get 1 input
	sim shop say 1 QST:NSW1
	wait_log "$T/kiosk.log" 'no_signal_warning: on'

	stop "${HOLDER_PID[shop]}"
	wait_gone /dev/panel/shop
	sim shop set 1 input dvi
	attach shop "${SIM_LINE[shop]}" --model th-32ef1
	wait_log "$T/kiosk.log" 'showing on shop.*showing on shop'
	sim_is shop hdmi1 get 1 input
}

# Its words, ranges and backlight command are in no shipped model.
fifth_model() {
	local folder=/run/panel/fifth

	add_model acme-7 <<-'END'
		[model]
		format = 1
		protocol = stx

		[setting power]
		set = PO{value}
		get = QPW
		reply = QPW:{value}
		value = on=N>1, off=F>0

		[setting input]
		set = IMS:{value}
		get = QMI
		reply = QMI:{value}
		value = hdmi1=HM2, displayport=DV1

		[setting volume]
		set = AVL:{value}
		get = QAV
		reply = QAV:{value}
		value = 0..40, width 3

		[setting backlight]
		set = VPC:PIC{value}
		get = QPC:PIC
		value = 0..100

		[setting warmth]
		set = VWB:RBS{value}
		get = QWB:RBS
		value = -9..9, width 4
	END
	sim_start fifth th-32ef1
	attach fifth "${SIM_LINE[fifth]}" --model acme-7 --max-age-ms 0
	file_is "$folder/model" acme-7
	file_is "$folder/available_inputs" 'hdmi1 displayport'
	file_is "$folder/max_volume" 40
	[[ ! -e "$folder/mute" ]]

	put "$folder/input" displayport
	sim_is fifth dvi get 1 input
	put "$folder/backlight" 33
	sim_is fifth 033 get 1 VPC:PIC
	errno ERANGE put "$folder/volume" 41
	sim fifth set 1 volume 12
	file_is "$folder/volume" 12
	sim fifth set 1 VPC:TMP U01
	succeeds panelctl set fifth warmth=-9
	sim_is fifth -009 get 1 VWB:RBS
	put "$folder/power" off
	file_is "$folder/power" off
}

broken_model() {
	add_model acme-8 <<-'END'
		[model]
		format = 1
		protocol = stx
		gap_ms = soon
	END
	sim_start broken th-32ef1
	fails 1 "/etc/panel/models/acme-8.model:4: gap_ms: 'soon' is not a whole number" \
		panelctl attach "${SIM_LINE[broken]}" --model acme-8
	sim_is broken 0 count rx_bytes
}

etc_wins() {
	add_model th-55lfv5 < <(sed 's/0\.\.100/0..50/' /usr/share/panel/models/th-55lfv5.model)
	panel_start own th-55lfv5
	file_is /run/panel/own/max_volume 50
}

tap_spawn 'the kiosk example follows its display through a replug' kiosk_follows_its_display
tap_spawn 'a fifth model, one text file, works through sysfs' fifth_model
tap_spawn 'a broken model file is refused with file, line and cause' broken_model
tap_spawn 'a model in /etc/panel/models wins' etc_wins
tap_done
