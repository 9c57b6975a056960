#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panelctl frames, and the advice of "Add your display" for tables of other shapes.

# shellcheck source=selftests/panelctl/common.sh
. "${0%/*}/common.sh"

# gives FILTER RESULT ARGUMENT...
gives() {
	succeeds panelctl frames --json "${@:3}"
	json_is "map($1)" "$2"
}

shipped() {
	gives .bytes '["AA 11 01 01 01 14"]' samsung-mdc power=on --id 1
	gives .bytes '["AA 11 FE 01 00 10"]' samsung-mdc power=off --id all
	gives .bytes '["02 50 4F 4E 03"]' th-32ef1 power=on
	gives .payload '["sP001","sR032","sS005"]' viewsonic tiling=on,3,2,5
	gives '.id, .meaning' '[3,"get volume",3,"volume=20"]' viewsonic volume --reply 803rf020
	gives .meaning '["refused"]' viewsonic --reply '34 30 31 2D 0D'
	gives .meaning '["get tiling",null,"get tiling",null,"get tiling","tiling=on,3,2,5"]' \
		viewsonic tiling --reply '801rv001\r801rx032<CR>801ry005\x0d'
	gives .meaning '["get tiling","tiling=off"]' viewsonic tiling --reply 801rv000
	gives .bytes '["04 01 19 1C","05 01 19 02 1F"]' philips-sicp power --reply '05 01 19 02 1F'
	gives .meaning '["get power","power=on"]' th-32ef1 power --reply '<STX>QPW:1<ETX>'
}

released() {
	gives .payload '["ka 01","kf 1a"]' selftests/abi/released/format2/lg-tv.model power=on volume=26
}

misfits() {
	refuses 1 'byte 8 of the reply is 57, where the protocol mdc wants 56' \
		panelctl frames samsung-mdc power --reply 'AA FF 01 03 41 11 01 57'
	refuses 1 'only the start of a frame' panelctl frames samsung-mdc --reply 'AA FF 01 03 41'
	refuses 1 "payload '?' fits no rule" panelctl frames viewsonic --reply '401?\r'
	refuses 1 'does not answer this request' panelctl frames viewsonic volume --reply 801rg001
	refuses 1 'does not answer this request' panelctl frames viewsonic volume --reply 401+
	refuses 1 'from ID 2' panelctl frames viewsonic volume=1 --id 1 --reply 402+
	refuses 1 'out of range' panelctl frames viewsonic volume=101
	is "$out" ''
	refuses 1 'nearest are volume' panelctl frames viewsonic volum
	refuses 1 'fits no frame of [request]' panelctl frames libdisp/models/viewsonic.framing s5
	refuses 1 'No such file' panelctl frames none.model
	refuses 2 'from 1 to 98' panelctl frames viewsonic volume --id 99
	refuses 2 'the reply is empty' panelctl frames viewsonic --reply ''
	run panelctl frames viewsonic --reply '\x1b[2J\r'
	lacks "$out$err" $'\e'
}

lines_of_text() {
	printf '%s\n' '[framing]' 'format = 1' '[request]' 'frame = {payload without [>]} {end 0D}' \
		'[reply]' 'frame = {payload without [>]} {end 0D 0A}' 'done = [OK]' \
		'refused = * [!ERR]' 'answer = *' >"$T/acme.framing"
	printf '%s\n' '[model]' 'format = 2' 'protocol = acme' '[setting power]' \
		'set = set pwr={value}' 'get = get pwr' 'reply = pwr={value}' \
		'value = off=off, on=on' '[setting volume]' 'set = set \x26vol={value}' \
		'get = get vol' 'reply = {value}' 'value = 0..100, unpadded' >"$T/acme.model"
	gives '.payload, .meaning' '["set &vol=5","set volume=5","OK","ok"]' \
		"$T/acme.model" volume=5 --reply OK
	gives .meaning '["get volume","junk, which is passed over","volume=7","junk, which is passed over"]' \
		"$T/acme.model" volume --reply '>7\r\n>'
	gives .meaning '["set power=on","refused"]' "$T/acme.model" power=on --reply 'pwr!ERR'
	gives .meaning '["refused"]' "$T/acme.framing" --reply '!ERR'
	gives .meaning '[null,null]' "$T/acme.framing" --reply 'ERR\r\n!ERRx\r\n'
	refuses 2 'has no IDs' panelctl frames "$T/acme.model" power --id 1
	echo 'valeu = 1' >>"$T/acme.model"
	refuses 1 "acme.model:14: unknown key 'valeu'" panelctl frames "$T/acme.model"
}

read_first() {
	printf '%s\n' '[model]' 'format = 2' 'protocol = a6' '[setting power]' 'set = 18 {value}' \
		'get = 19' 'value = off=01, on=02' '[setting tint]' 'set = 32 {keep}{value}' \
		'get = 33' 'reply = 33 {skip 1}{value}' 'value = 0..100' >"$T/acme.model"
	refuses 1 'give one with --reply' panelctl frames "$T/acme.model" tint=16
	gives .payload '["33","33 07 08","32 07 10"]' "$T/acme.model" tint=16 \
		--reply '21 01 00 00 05 01 33 07 08 18'
}

file_names() {
	local name

	cp libdisp/models/viewsonic.framing "$T/CDE.FRAMING"
	for name in cde.model Cde.Model cde.model.txt; do
		cp libdisp/models/viewsonic.model "$T/$name"
	done
	succeeds env -C "$T" panelctl frames cde.model
	is "$out$err" 'cde.model is in order'
	for name in CDE.FRAMING Cde.Model cde.model.txt; do
		succeeds env -C "$T" panelctl frames "$name"
		name=${name,,}
		has "$err" "found only under the name ${name%.txt}"
	done
}

tap_spawn "the shipped models give their manuals' frames" shipped
tap_spawn 'released files of model format 2 and framing format 1 still open' released
tap_spawn 'what does not fit is named' misfits
tap_spawn 'a protocol of lines, with a prompt and unpadded numbers' lines_of_text
tap_spawn 'a command that keeps part of a reply' read_first
tap_spawn 'a file whose name an editor has changed is read, with a warning' file_names
tap_done
