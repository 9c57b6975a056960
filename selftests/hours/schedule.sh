#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# panelctl schedule and resume, without a display.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/../panelctl/common.sh"

configure() {
	export PANEL_CONFIG_DIR=$T PANEL_STATE_DIR=$T TZ=Europe/Berlin
	put "$T/a.conf" '[lobby]
device = /dev/ttyX0
hours = Mon-Fri 08:00-19:00, Sat 09:00-14:00
closed = 12-25, 2027-04-02
keep = input=hdmi1, volume=20
[wall]
device = /dev/ttyX1
ids = 1,2
hours = daily 22:00-02:30
[menu]
device = /dev/ttyX2
keep = mute=on
[plain]
device = /dev/ttyX3'
}

# at MOMENT PANEL POWER
at() {
	succeeds panelctl schedule "$2" --json --at "$1"
	json_is '.[0].power' "\"$3\""
}

text() {
	configure
	prints 'lobby: on
  keep input=hdmi1
  keep volume=20
  next Thu 2027-04-01 19:00 CEST: off
  then Sat 2027-04-03 09:00 CEST: on
  then Sat 2027-04-03 14:00 CEST: off
  then Mon 2027-04-05 08:00 CEST: on' panelctl schedule lobby --at '2027-04-01 12:00'
	prints 'plain: power is left alone' panelctl schedule plain
}

json() {
	configure
	succeeds panelctl schedule --json --at '2027-03-27 23:00'
	json_is 'map([.panel, .power])' '[["lobby","off"],["wall-1","on"],["wall-2","on"],["menu",null]]'
	json_is '.[1].next[0]' '{"time":"2027-03-28T03:00:00+02:00","power":"off"}'
	json_is '.[3] | [.keep, .overrides, .next]' '[{"mute":"on"},[],[]]'
	for panel in wall wall-all 'wall-*'; do
		succeeds panelctl schedule "$panel" --json
		json_is 'map(.panel)' '["wall-1","wall-2"]'
	done
}

moments() {
	configure
	at '2027-04-01 07:59:59' lobby off
	at 2027-04-01T08:00 lobby on
	at '2027-04-01 7pm' lobby off
	at '2027-04-01 6:59 PM' lobby on
	at 2027-04-01T06:00:00Z lobby on
	at '2027-10-31 02:15' wall-2 on
	# The same reading of the clock, an hour later.
	at '2027-10-31 02:15+01:00' wall-2 off
	at 23:00 wall-1 on
	for moment in '2027-02-30 08:00' '2027-04-01 25:00' 2027-04-01 '01/04/2027 08:00' tomorrow ''; do
		refuses 2 'is no moment' panelctl schedule --at "$moment"
	done
}

mistakes() {
	configure
	refuses 1 "a display 'lobbi'" panelctl schedule lobbi
	refuses 1 "a display 'wall-3'" panelctl resume wall-3
	refuses 1 'nothing to resume' panelctl resume plain
	succeeds panelctl resume wall
	put "$T/b.conf" $'[shop]\ndevice = /dev/ttyX4\nhours = 9-5\nkeep = volume=3'
	succeeds panelctl schedule lobby
	fails 1 'b.conf:3: hours: ' panelctl schedule shop
	is "$out" $'shop: power is left alone\n  keep volume=3'
}

tap_spawn 'what is wanted, and the next changes' text
tap_spawn 'as JSON, for each display of a chain' json
tap_spawn 'moments as people write them' moments
tap_spawn 'unknown displays and mistakes' mistakes
tap_done
