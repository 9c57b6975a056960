#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The keys hours, closed and keep as people write them, and what a mistake in them costs.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

HEAD=$'[a]\ndevice = /dev/ttyX0\nmodel = th-32ef1'
OTHER=$'[b]\ndevice = /dev/ttyX1\nmodel = auto'

# means KEY CANONICAL TYPED...
means() {
	local typed head=$HEAD

	[[ $1 != closed ]] || head+=$'\nhours = daily 00:00-24:00'
	for typed in "$2" "${@:3}"; do
		put "$T/a.conf" "$head"$'\n'"$1 = $typed"
		prints "$head"$'\n'"$1 = $2" panelctl config "$T/a.conf"
	done
}

# costs LINES CAUSE [LEFT]: it is reported, and both sections are in force with only LEFT.
costs() {
	put "$T/a.conf" "$HEAD"$'\n'"$1"$'\n'"$OTHER"
	fails 1 "$2" panelctl config "$T/a.conf"
	matches "$err" 'a.conf:[45]: '
	is "$out" "$HEAD${3:+$'\n'$3}"$'\n\n'"$OTHER" "$1"
}

# refused KEY CAUSE TYPED...
refused() {
	local typed

	for typed in "${@:3}"; do
		costs "$1 = $typed" "$2"
	done
}

hours_as_written() {
	means hours 'Mon-Fri 08:00-19:00' 'mo-fr 8:00-19:00' 'Mon..Fri 8am-7pm' 'Mon–Fri 08:00–19:00' \
		'MONDAY to FRIDAY: 8 a.m. to 7 p.m.' 'weekdays 8-19' 'Mo - Fr, 8.00 - 19.00' \
		'Mon Tues Weds Thurs. & Fri 0800-1900' '"Mon-Fri 08:00:00..19:00:00"' \
		'daily 8h-19h00; Sa,Su off' 'Mon-Fri 08:00-19:00 ; not Sundays' \
		'Mon-Fri 08:00-19:00 # 09:00-17:00' 'Mon-Fri 08:00-19:00, Sun closed'
	means hours 'daily 00:00-24:00' 24/7 'every day all day' 0:00-24:00 'Mon-Sun 0-24'
	means hours 'Mon,Fri-Sun 22:00-02:00' 'Fri-Mon 10pm-2am' 'fr-mo 22-2' 'fr-mo 22:00-2:00'
	means hours 'Sat 12:00-24:00' 'Sat noon-midnight' 'Saturdays 12pm-12am' 'Sat 12:00-00:00'
	means hours 'Mon-Fri 08:00-12:00, 13:30-19:00, Sat 09:00-14:00' \
		'Mo-Fr 08:00-12:00,13:30-19:00; Sa 09:00-14:00' \
		'Mon-Fri 8:00-12:00 and 1:30pm-7pm Sat 9:00-14:00'
}

hours_in_doubt() {
	refused hours 'morning from evening' 'Mon-Fri 9-5' 'Mon 9:00-5:30' 'Mon 9-5pm' 'Mon 8am-7'
	refused hours 'no time or a whole day' 'Mon 08:00-08:00' 00:00-00:00
	refused hours 'is no time of day' 'Mon 8:00-25:00' 'Mon 8:60-19:00' 'Mon 8am-13pm' 'Mon 8:00-24:01'
	refused hours 'has hours already' 'daily 8-20; Sun 10-21' 'Mon-Sat 8-19, Wed 08:00-12:00'
	refused hours 'ends too early' Mon-Fri 'Mon 08:00-' 'Mon-Fri 8-19, Sat'
	refused hours 'cannot read' 'Mon-Fry 8-19' 'Lundi 8-19' 'Mon 8:0-19:00' 'Mon 8-19 UTC'
	refused hours 'no days before them' '08:00-19:00 Mon-Fri'
	refused hours 'has no end' 'Mon 08:00'
	refused hours 'one letter' 'T 8-19'
	refused hours "under 'closed'" 'Mo-Fr 8-19; PH off'
	refused hours 'counts as a comment' 'Mo-Fr 08:00-19:00 ; Sa 09:00-14:00' 'daily 8-19 ; Su off'
}

closed_days() {
	means closed '12-25, 2027-04-02' '12-25 2027-4-2' 'Dec 25; 2nd April 2027' '[12–25, 2027-04-02]' \
		'December 25th, Apr 2, 2027'
	means closed '12-24..01-02, 02-29' '12-24 to 01-02, 29 Feb' 'Dec 24 - Jan 2, 02-29'
	refused closed 'there is no day' 25-12 02-30 2027-02-29 00-10
	refused closed 'which is the day' 01/02 25.12. 04-02-2027 04-02-27 '12-25 08:00'
	refused closed 'is no date' Sunday easter
	refused closed 'one end only' 12-24..2027-01-02
	refused closed 'ends before it starts' 2027-05-02..2027-05-01
	refused closed "needs 'hours'" 12-25
	refused closed 'counts as a comment' '12-25 ; 12-26'
}

kept_settings() {
	means keep 'input=hdmi1, volume=20' 'input=hdmi1 volume=20' 'Input = hdmi1,VOLUME = 20,' \
		"[\"input=hdmi1\", 'volume=20']" 'input="hdmi1";volume=20 ; quiet'
	means keep 'input=HDMI 2, timer=3,off, volume=35%, power=on' \
		'input=HDMI 2 timer=3,off volume=35% power=1'
	refused keep 'only a value can be kept' volume=+5 mute=toggle
	refused keep 'can only be read' signal=present
	refused keep 'is not SETTING=VALUE' hdmi1 'volume 20'
	refused keep 'has no value' 'volume=' 'volume= input=hdmi1'
	refused keep 'given twice' 'volume=1, volume=2'
	refused keep 'is an action' volume_up=1
	refused keep 'counts as a comment' 'input=hdmi1 ; volume=20'
	costs 'keep = volume=101, input=hdmi1, colr=1' 'colr' 'keep = input=hdmi1'
	has "$err" 101
	costs $'hours = Mon 8-19\nkeep = power=off' contradicts 'hours = Mon 08:00-19:00'
	costs $'hours = Mon 9-5\nkeep = power=on' 'morning from evening'
}

slips_of_syntax() {
	costs $'hours = Mon 8-19\nhours = Sat 9-14' 'already set on line 4'
	costs 'keep = "input=hdmi1", "volume=20"' 'follows the closing quote'
	costs 'hours = "Mon 8-19' 'is missing'
	costs 'hours =' 'has no value'
	costs $'hours = Mon 8-19,\n  Sat 09:00-14:00' 'one line'
	costs $'hours = Mon 8-19,\n  Sat 9-14' 'neither'
	costs $'keep = input=hdmi1\n  volume=20' 'one line'
	costs 'hour = Mon 8-19' 'use one of hours'
	costs 'opening hours = Mon 8-19' "unknown key 'opening_hours'"
	costs "closed = $(printf '12-25, %.0s' {1..700})" 'longer than'
	costs $'hours = M\xe4r 8-19' 'not UTF-8'
	put "$T/a.conf" "$HEAD"$'\nhours = Mon 8-19\nbaudrate = 9600'
	fails 1 'unknown key' panelctl config "$T/a.conf"
	is "$out" '' 'a section with another mistake'
}

as_options() {
	local bind=(panelctl bind '/dev/ttyX*' shop --hours 'mo–fr 8am–7pm' --closed 'Dec 25')

	export PANEL_CONFIG_DIR=$T
	fails 2 '--hours: ' panelctl bind '/dev/ttyX*' shop --hours 9-5
	fails 1 'keep: volume' "${bind[@]}" --model th-32ef1 --keep volume=101
	fails 2 'hours' panelctl attach /dev/ttyX0 --hours 8-19
	[[ ! -e $T/shop.conf ]] || fail 'a file was written'
	succeeds "${bind[@]}" --keep volume=20
	has "$(<"$T/shop.conf")" $'hours = Mon-Fri 08:00-19:00\nclosed = 12-25\nkeep = volume=20'
	succeeds "${bind[@]}" --keep volume=20
	fails 1 'is taken' "${bind[@]}" --keep volume=21
	chmod 600 "$T/shop.conf"
	succeeds panelctl config
	has "$err" '[shop] is not looked after'
}

tap_spawn 'hours are taken as people write them' hours_as_written
tap_spawn 'hours that are in doubt are refused with the cause' hours_in_doubt
tap_spawn 'closed days' closed_days
tap_spawn 'kept settings' kept_settings
tap_spawn 'a slip of syntax in these keys disables no section' slips_of_syntax
tap_spawn 'bind takes them as options' as_options
tap_done
