#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The dump reader, on files as people save and edit them.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

SAMPLE=$HERE/dumps/th-32ef1.dump
HEAD='[dump]\nformat = 1\nmodel = th-32ef1\n[settings]\n'

redump() {
	"$BUILD/selftests/panelctl/redump" th-32ef1 "$1"
}

working_order() {
	succeeds redump "$SAMPLE"
	matches "$out" 'input = vga.*picture_mode = cinema.*contrast = 61.*input_lock = vga'
	matches "$out" 'function_group = action.*function_key_2 = timer_menu'
	matches "$out" 'input_lock = vga.*--network.*network = 10\.1\.2\.3.*--id.*serial_id = on,7$'
	has "$out" 'network_name = " a;b #\"c"'
}

saved_otherwise() {
	local wanted file

	succeeds redump "$SAMPLE"
	wanted=$out
	printf '%s\n' "$wanted" >"$T/again"
	sed 's/$/\r/' "$SAMPLE" >"$T/crlf"
	tr '\n' '\r' <"$SAMPLE" >"$T/cr"
	{ printf '\xef\xbb\xbf' && cat "$SAMPLE"; } >"$T/bom"
	iconv -t UTF-16 "$T/crlf" >"$T/utf16"
	sed 's/^/\t  /; s/$/  # a remark/' "$SAMPLE" >"$T/indented"
	sed '/network_name/!s/.*/\U&/' "$SAMPLE" >"$T/upper"
	sed '/network_name/!s/= \(.*\)/="\1"/' "$SAMPLE" >"$T/quoted"
	sed 's/,/, /g' "$SAMPLE" >"$T/spaced"
	sed 's/= -/= −/' "$SAMPLE" >"$T/minus"
	printf %s "$(<"$SAMPLE")" >"$T/unended"
	for file in again crlf cr bom utf16 indented upper quoted spaced minus unended; do
		prints "$wanted" redump "$T/$file"
	done
}

# rejects TEXT LINE CAUSE
rejects() {
	printf %b "$1" >"$T/bad"
	fails 1 "$T/bad:$2: " redump "$T/bad"
	has "$err" "$3"
	is "$out" ''
}

bad_head() {
	rejects '' 1 'no [dump] section'
	rejects '[lobby]\ndevice = /dev/ttyS0\n' 1 'no [dump] section'
	rejects '[dump]\nmodel = th-32ef1\n' 1 "lacks 'format = 1'"
	rejects '[dump]\nformat = 1\n' 1 "lacks 'model"
	rejects '[dump]\nformat = one\n' 2 format
	rejects '[dump]\nnovel = 1\nformat = 2\n' 3 'upgrade panelctl'
	rejects '[dump]\nformat = 1\nmodle = th-32ef1\n' 3 model
	rejects '[dump]\nformat = 1\nmodel = gpo-ts\n' 3 "a dump of a 'gpo-ts'"
	rejects "$HEAD" 4 'nothing under [settings]'
	rejects "${HEAD}bass = 1\n[extra]\n" 6 'unknown section [extra]'
}

bad_settings() {
	rejects "${HEAD}bass = 1\ncontrst = 5\n" 6 contrast
	rejects "${HEAD}bass = 21\n" 5 20
	rejects "${HEAD}picture_mode = cinemma\n" 5 cinema
	rejects "${HEAD}bass =\n" 5 bass
	rejects "${HEAD}bass = 1\nBass = 2\n" 6 bass
	rejects "${HEAD}power = on\n" 5 'no part of'
	rejects "${HEAD}contrast = default\n" 5 'cannot be read back'
	rejects "${HEAD}network_name = a\x03\x02POF\n" 5 ''
	rejects "${HEAD}timer_1 = on,mon\n" 5 timer_1
}

tap_spawn 'settings are put in a working order' working_order
tap_spawn 'encodings, line ends, case, quotes and comments change nothing' saved_otherwise
tap_spawn 'a bad head gives file, line and cause' bad_head
tap_spawn 'a bad setting gives file, line and cause' bad_settings
tap_done
