#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Follows "Add your display": saves its files, runs its commands and compares what they
# print. The step that attaches a display is taken in the guest alone.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

# shellcheck disable=SC2317 # the guide calls it
sudo() {
	"$@"
}

# typed COMMAND OUTPUT
typed() {
	[[ $1 ]] || return 0
	is "$(eval "$1" 2>&1 || true)" "${2%$'\n'}" "$1"
	((++commands))
}

# follow HEADING COMMANDS: from the top to that heading, which takes so many commands.
follow() {
	local line kind='' file='' command='' output='' commands=0

	cd "$T" || return
	while IFS= read -r -u 3 line && [[ $line != "## $1"* ]]; do
		case $kind:$line in
		':```'*) kind=${line#'```'} ;;
		':`'*'`') file=${line//\`/} ;;
		*':```' | 'console:$ '*)
			typed "$command" "$output"
			command='' output=''
			if [[ $line == '```' ]]; then kind=''; else command=${line#'$ '}; fi
			;;
		console:*) output+=$line$'\n' ;;
		ini:*) printf '%s\n' "$line" >>"$file" ;;
		sh:*) succeeds eval "$line" ;;
		esac
	done 3<"$TOP/docs/programming/add-your-display.md"
	is "$commands" "$2" 'the number of commands'
}

with_a_display() {
	sim_on usb1 tv viewsonic --set power=off --warmup 1000
	usb_plug usb1 GUIDE
	wait_path "$by_id"
	defer rm -f /etc/panel/models/cde.{model,framing}
	defer panelctl unbind lobby
	follow 'When your table' 8
	sim_is tv hdmi2 get 1 input
	sim_is tv 35 get 1 volume
}

if [[ ${KERNEL-} ]]; then
	tap_case 'the guide leads to a working display' with_a_display
else
	tap_case 'the guide gives the frames that it shows' follow '5.' 6
fi
tap_done
