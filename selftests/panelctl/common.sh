# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# shellcheck source=selftests/lib/panel.sh
. "${BASH_SOURCE[0]%/*}/../lib/panel.sh"

# shellcheck disable=SC2034 # the tests use it
HERE=$TOP/selftests/panelctl

# display NAME MODEL [SIMULATOR OPTION...]: as panel_start, with other timing. The long
# time-out keeps a stalled guest from passing for a silent display. $TIMING, as in
# gap_ms=0, replaces more.
display() {
	local models=/usr/share/panel/models file=$2.model model pair

	slurp model "$models/$file"
	if [[ $model =~ [[:space:]]include\ =\ ([a-z]+) ]]; then
		put "$T/$file" "$model"
		file=${BASH_REMATCH[1]}.common
		slurp model "$models/$file"
	fi
	for pair in timeout_ms=30000 warmup_ms=1000 cooldown_ms=1000 ${TIMING-}; do
		if [[ $model =~ ${pair%=*}\ =\ [0-9]+ ]]; then
			model=${model/"${BASH_REMATCH[0]}"/${pair/=/ = }}
		fi
	done
	put "$T/$file" "$model"
	PANEL_MODEL_PATH=$T:$models panel_start "$@"
}

# awaits NAME ID KEY VALUE: until the simulator's state has it.
awaits() {
	sim "$1" await "${@:2}"
}

# refuses STATUS PART COMMAND...: it fails with just one line, which holds PART.
refuses() {
	fails "$@"
	matches "$err" $'^panelctl: [^\n]+$'
}

# json_is FILTER RESULT: of the last command's output.
json_is() {
	is "$(jq -c "$1" <<<"$out")" "$2" "$1"
}

# completes LINE CANDIDATE...: calls the completion function as bash would at the line's end.
completes() {
	local COMP_LINE=$1 COMP_POINT=${#1} COMPREPLY=()

	compopts=
	# shellcheck disable=SC2317 # the completion function calls it
	compopt() { compopts+=$*; }
	_panelctl panelctl "${1##*[ =:]}" || true
	is "${COMPREPLY[*]}" "${*:2}" "completion of '$1'"
}

# recipe NAME: prints the code that follows the line `NAME` in the page of recipes.
recipe() {
	local page fence='```'

	slurp page "$TOP/docs/using/recipes.md"
	has "$page" $'\n'"\`$1\`"$'\n\n'"$fence"
	page=${page#*$'\n'"\`$1\`"$'\n\n'"$fence"*$'\n'}
	printf %s "${page%%"$fence"*}"
}
