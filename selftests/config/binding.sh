#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What bind and unbind do to the files, and what attach refuses before it needs the module.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

# in_folder CASE: with a configuration folder of its own, in $D.
in_folder() {
	D=$T/panel.d
	export PANEL_CONFIG_DIR=$D
	mkdir "$D"
	"$@"
}

detects() {
	sim_start tv gpo-ts --ids 1
	succeeds panelctl bind "$T/tv.tty" lobby
	prints $'[lobby]\ndevice = '"$T"$'/tv.tty\nmodel = gpo-ts\nids = 1' cat "$D/lobby.conf"
	prints 644 stat -c %a "$D/lobby.conf"
	sim_is tv 0 count writes
	sim tv reset
	succeeds panelctl bind "$T/tv.tty" lobby --json
	prints gpo-ts jq -r .model <<<"$out"
	fails 1 'same device' panelctl bind "$T/tv.tty" other
	fails 1 'is taken' panelctl bind tcp://127.0.0.1:1 lobby
	sim_is tv 0 count rx_bytes
	succeeds panelctl unbind lobby
	prints '' ls -A "$D"
}

silent() {
	sim_start tv gpo-ts
	sim tv dead all
	fails 1 --model panelctl bind "$T/tv.tty" lobby
	prints '' ls -A "$D"
}

unseen() {
	sim_start tv gpo-ts
	sim tv dead all
	succeeds panelctl bind "$T/tv.tty" lobby --model auto --ids 1
	has "$err" 'bound all the same'
	succeeds panelctl config
	has "$out" 'model = auto'
}

keeps_files() {
	sim_start tv gpo-ts
	ln -s "$T/tv.tty" "$T/a #b; \"c\""
	put "$D/lobby.conf" '# my notes'
	succeeds panelctl bind "$T/a #b; \"c\"" lobby --model GPO-TS --ids 2,1 --poll-ms 50
	prints '# my notes' cat "$D/lobby.conf"
	succeeds panelctl config --json
	prints "$T/a #b; \"c\" 50" jq -r '.sections[] | "\(.device) \(.poll_ms)"' <<<"$out"
}

# unbinds ENCODING LINE-END [MARK]
unbinds() {
	local before after

	before="${3-}[a]$2device = /dev/a$2$2# about b$2 [B] $2; inside$2device=/dev/b$2ids=1$2"
	before+="# caf\xc3\xa9$2[c]$2device = /dev/c"
	after="${3-}[a]$2device = /dev/a$2$2# about b$2; inside$2# caf\xc3\xa9$2[c]$2device = /dev/c"
	printf %b "$before" | iconv -f utf-8 -t "$1" >"$D/site.conf"
	printf %b "$after" | iconv -f utf-8 -t "$1" >"$T/wanted"
	succeeds panelctl unbind b
	succeeds cmp "$D/site.conf" "$T/wanted"
}

keeps_bytes() {
	unbinds utf-8 '\n'
	unbinds utf-8 '\r\n' '\xef\xbb\xbf'
	unbinds utf-8 '\r'
	unbinds latin1 '\n'
	unbinds utf-16le '\r\n' '\xef\xbb\xbf'
	unbinds utf-16be '\n' '\xef\xbb\xbf'
	unbinds utf-16le '\n'
}

keeps_link_and_mode() {
	printf '[a]\ndevice = /dev/a\n[b]\ndevice = /dev/b\nnonsense = 1\n' >"$T/real"
	chmod 640 "$T/real"
	ln -s "$T/real" "$D/site.conf"
	fails 1 'with a mistake' panelctl bind tcp://127.0.0.1:1 b
	succeeds panelctl unbind b
	prints "$T/real" readlink "$D/site.conf"
	prints 640 stat -c %a "$T/real"
	prints $'[a]\ndevice = /dev/a' cat "$T/real"
	fails 1 'lists a' panelctl unbind b
}

# The limit on a file's size stands in for a full disk.
no_room() {
	(
		trap '' XFSZ
		ulimit -f 0
		exec "$@" 2>&1
	) | cat >&2
	return "${PIPESTATUS[0]}"
}

full_disk() {
	printf '[a]\ndevice = /dev/a\n[b]\ndevice = /dev/b\n' >"$D/site.conf"
	fails 1 'cannot write' no_room panelctl unbind a
	fails 1 'cannot write' no_room panelctl bind '/dev/ttyX*' c
	prints site.conf ls -A "$D"
	prints $'[a]\ndevice = /dev/a\n[b]\ndevice = /dev/b' cat "$D/site.conf"
}

bad_input() {
	sim_start tv gpo-ts
	fails 2 'not a name' panelctl bind "$T/tv.tty" ../x
	fails 2 'control character' panelctl bind $'/dev/x\n[y]' a
	fails 1 'plug the adapter in' panelctl bind /dev/ttyNone a
	fails 1 'not a serial port' panelctl bind /dev/null a
	fails 1 'not a serial port' panelctl bind "$D" a
	fails 2 'not a name' panelctl attach "$T/tv.tty" --name Lobby
	fails 2 --ids panelctl attach "$T/tv.tty" --ids 3-
	fails 2 --baud panelctl attach "$T/tv.tty" --baud 9601
	fails 1 gpo-ts panelctl attach "$T/tv.tty" --model gpo
	fails 1 'IDs from' panelctl attach "$T/tv.tty" --model th-55lfv5 --ids 27
	prints '' ls -A "$D"
	sim_is tv 0 count rx_bytes
}

tap_spawn 'bind records what it detects, once; unbind removes it' in_folder detects
tap_spawn 'bind writes nothing when nothing answers' in_folder silent
tap_spawn 'bind --model takes a silent display' in_folder unseen
tap_spawn "bind leaves a user's file alone, and a path stays text" in_folder keeps_files
tap_spawn 'unbind keeps every other byte, in any encoding' in_folder keeps_bytes
tap_spawn 'unbind keeps a link and a mode, and takes a broken section' in_folder keeps_link_and_mode
tap_spawn 'a failed write changes nothing' in_folder full_disk
tap_spawn 'bad input is refused with nothing sent or written' in_folder bad_input
tap_done
