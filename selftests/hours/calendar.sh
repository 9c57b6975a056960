#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The calendar through a year in several zones, against what date(1) says of each quarter hour.
# shellcheck disable=SC2016

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

# From 1 December 2027 over 29 February 2028 into 2029.
FROM=1827619200 TO=1862006400

# agrees HOURS CLOSED CONDITION: the condition is awk's, on the weekday d (1 is Monday), the
# time t as HHMM, and the dates md and ymd. A wall time that has been shown before changes nothing.
agrees() {
	awk '$1 + 0 > shown {
		shown = $1 + 0; d = $3; t = $1 % 10000; ymd = int($1 / 10000); md = ymd % 10000
		state = ('"$3"') ? "on" : "off"
		if (state != last)
			print $2, state
		last = state
	}' "$T/clock" >"$T/wanted"
	[[ $(wc -l <"$T/wanted") -gt 2 ]] || fail "the oracle has no changes for $1"
	"$BUILD/selftests/hours/changes" "$1" "$2" "$FROM" "$TO" >"$T/got"
	diff "$T/wanted" "$T/got" || fail "$1"
}

zone() {
	export TZ=$1
	[[ $(date -d "@$FROM" +%z) == "$2" ]] || fail "the zone $1 is not installed"
	seq -f @%.0f "$FROM" 900 $((TO - 1)) | date -f - '+%Y%m%d%H%M %s %u' >"$T/clock"

	agrees 'Mon-Fri 08:00-19:00, Sat 09:00-14:00' '12-25, 2028-04-14' \
		'md != 1225 && ymd != 20280414 &&
		 (d <= 5 && t >= 800 && t < 1900 || d == 6 && t >= 900 && t < 1400)'
	agrees 'Fri,Sat 22:00-02:30' '' \
		'(d == 5 || d == 6) && t >= 2200 || (d == 6 || d == 7) && t < 230'
	# These fall into the hour that some zone skips or repeats.
	agrees 'daily 00:15-00:45, 01:15-01:45, 02:15-02:45, 23:15-23:45' '' \
		'(t < 300 || t >= 2300) && t % 100 >= 15 && t % 100 < 45'
	agrees 'Sun 02:30-24:00, Mon 00:00-01:30' '' 'd == 7 && t >= 230 || d == 1 && t < 130'
	agrees 24/7 '02-29, 12-24..01-02, 2028-07-01..2028-08-15' \
		'!(md == 229 || md >= 1224 || md <= 102 || ymd >= 20280701 && ymd <= 20280815)'
	agrees 'daily 20:00-04:00' 12-25 \
		'md != 1225 && (t >= 2000 || t < 400 && md != 1226)'
}

far_and_never() {
	export TZ=UTC
	prints "$FROM on" "$BUILD/selftests/hours/changes" 24/7 2020-01-01 "$FROM" 9999999999
	prints "$FROM off" "$BUILD/selftests/hours/changes" 8-19 01-01..12-31 "$FROM" 9999999999
	prints "0 on"$'\n'"$(date -d 2050-06-01 +%s) off"$'\n'"$(date -d 2050-06-02 +%s) on" \
		"$BUILD/selftests/hours/changes" 24/7 2050-06-01 0 9999999999
}

tap_spawn 'Berlin' zone Europe/Berlin +0100
tap_spawn 'New York' zone America/New_York -0500
tap_spawn 'Lord Howe, where summer time is half an hour' zone Australia/Lord_Howe +1100
tap_spawn 'Santiago, where it starts at midnight' zone America/Santiago -0300
tap_spawn 'Kathmandu, which has none' zone Asia/Kathmandu +0545
tap_spawn 'changes that are far off, or never come' far_and_never
tap_done
