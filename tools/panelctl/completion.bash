# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Bash completion for panelctl, which works out the candidates itself.

_panelctl() {
	local line=${COMP_LINE:0:COMP_POINT} words word kept

	# COMP_WORDS is of no use, since bash splits it at = and : too.
	read -r -a words <<<"${line//[\'\"\\]/}"
	[[ $line == *[[:space:]] ]] && words+=('')
	mapfile -t COMPREPLY < <("$1" complete -- "${words[@]:1}" 2>/dev/null)

	if [[ ${COMPREPLY[0]-} == / ]]; then
		COMPREPLY=()
		compopt -o default
		return
	fi
	[[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[=,] ]] && compopt -o nospace

	# Bash replaces only $2, the part of the word after its last = or :.
	word=${words[-1]}
	kept=${word%"$2"}
	COMPREPLY=("${COMPREPLY[@]#"$kept"}")
}

complete -F _panelctl panelctl
