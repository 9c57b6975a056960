#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What panelctl does without a display: options, help, settings, completion.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

wrong_usage() {
	refuses 2 'give a verb' panelctl
	refuses 2 "no verb 'stauts' (the nearest is status)" panelctl stauts
	refuses 2 'get needs PANEL SETTING' panelctl get lobby
	refuses 2 "'extra' is one argument too many" panelctl list extra
	refuses 2 "no option '--loud'" panelctl list --loud
	refuses 2 '--model needs MODEL' panelctl settings --model
	refuses 2 'given twice' panelctl settings --model a --model=b
	refuses 2 'takes no value' panelctl get a b --fresh=1
	refuses 2 'not both' panelctl get a b --fresh --cached
	refuses 2 'not both' panelctl status --json --prometheus
	refuses 2 "'volume' is not SETTING=VALUE" panelctl set lobby volume 20
	refuses 2 "from 1 to" panelctl watch --count 0
	for grid in 3 3x x3 0x3 3x3x3 -1x3 4294967297x1; do
		refuses 2 'is not COLSxROWS' panelctl wall all "$grid"
	done
}

options_anywhere() {
	local first

	succeeds panelctl settings --model gpo-ts --json
	first=$out
	prints "$first" panelctl --json --model gpo-ts settings
	prints "$first" panelctl --model=gpo-ts settings --json
	# These get as far as looking for the display, so they were taken as values.
	refuses 1 "no display 'nowhere'" panelctl 'do' nowhere bass -5
	refuses 1 "no display 'nowhere'" panelctl 'do' nowhere name -- --help
	succeeds panelctl --version
	matches "$out" '^panelctl [0-9]+\.[0-9]+\.[0-9]+$'
}

documented() {
	local verbs verb overview page option

	succeeds panelctl --help
	overview=$out
	slurp page "$TOP/docs/man/panelctl.1.scd"
	mapfile -t verbs < <(panelctl complete -- '')
	has " ${verbs[*]} " ' '{list,status,get,set,do,settings,raw,watch,monitor,dump,restore,wall}' '
	for verb in "${verbs[@]}"; do
		has "$overview" "  $verb "
		has "$page" $'\n'"*$verb*"
		succeeds panelctl "$verb" --help
		has "$out" "Usage: panelctl $verb"
		for option in $(panelctl complete -- "$verb" --); do
			has "$page" "*$option*"
		done
	done
}

text_stays_text() {
	refuses 2 'a\x1b[2J\x0a\xc2\x9b\xffé' panelctl $'a\e[2J\n\xc2\x9b\xffé'
	sed 's/^help = .*/help = a "b" \\ é\xc2\x9b/' "$TOP/libdisp/models/gpo-ts.model" >"$T/odd.model"
	succeeds panelctl settings --model "$T/odd.model" --json
	json_is '.[0].description' '"a \"b\" \\ é\\xc2\\x9b"'
}

full_disk() {
	refuses 1 'cannot write the output' bash -c 'panelctl settings --model gpo-ts >/dev/full'
}

settings_name_the_wire() {
	local pick='map(select(.name == "backlight" or .name == "volume") | [.name, .set, .get])'

	succeeds panelctl settings --model th-55lfv9 --json
	json_is "$pick" '[["volume","AVL","QAV"],["backlight","VPC:BLT","QPC:BLT"]]'
	json_is 'map(select(.name == "serial_number" or .name == "volume_up") | [.set, .get, .action])' \
		'[["AUU",null,true],[null,"QSN",false]]'
	succeeds panelctl settings --model th-55lfv5 --json
	json_is "$pick" '[["volume","0x44","0x45"]]'
	succeeds panelctl settings --model gpo-ts --json
	json_is '.[] | select(.name == "volume") | .set' '"VOL"'
}

settings_for_people() {
	succeeds panelctl settings --model th-32ef1 BASS
	matches "$out" '^bass +get set +-20\.\.20'
	lacks "$out" treble
	refuses 1 "mentions 'teleport'" panelctl settings --model th-32ef1 teleport
	refuses 1 th-32ef1 panelctl settings --model th-32ef
}

completion() {
	# shellcheck source=tools/panelctl/completion.bash
	. "$TOP/tools/panelctl/completion.bash"
	completes 'panelctl mo' 'models monitor'
	completes 'panelctl --json li' list
	completes 'panelctl comp'
	completes 'panelctl restore lobby --d' --dry-run
	completes 'panelctl settings --model th-55' th-55lfv5 th-55lfv9
	completes 'panelctl settings --model=g' gpo-ts
	completes 'panelctl attach /dev/ttyS0 --pacing ' line display
	completes 'panelctl restore lobby '
	is "$compopts" '-o default'
	completes 'panelctl set nowhere '
	printf '[foyer]\ndevice = /dev/ttyUSB7\n' >"$T/foyer.conf"
	PANEL_CONFIG_DIR=$T completes 'panelctl unbind f' foyer
}

# recipes.sh shows that panelctl prints just this file.
promtool_accepts() {
	succeeds "$BUILD/selftests/panelctl/promtool" check metrics <"$HERE/metrics.prom"
	recipe panel-alerts.yml >"$T/alerts.yml"
	succeeds "$BUILD/selftests/panelctl/promtool" check rules "$T/alerts.yml"
	has "$out" '4 rules found'
}

tap_spawn 'wrong usage exits 2 with one line' wrong_usage
tap_spawn 'options stand anywhere, and negative numbers are values' options_anywhere
tap_spawn 'every verb and option is in --help and the man page' documented
tap_spawn 'control bytes reach neither the terminal nor JSON' text_stays_text
tap_spawn 'output that cannot be written is a failure' full_disk
tap_spawn 'settings --json names the wire commands' settings_name_the_wire
tap_spawn 'settings are searched by word' settings_for_people
tap_spawn 'bash completes verbs, options, models and files' completion
tap_spawn 'promtool accepts the metrics and the alerts' promtool_accepts
tap_done
