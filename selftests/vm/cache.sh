# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A cache outside the checkout, which several checkouts may use at once.

CACHE=${PANEL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/n_panel}
PATH=$PATH:/usr/sbin:/sbin

# shellcheck source=selftests/vm/apt.sh
. "${BASH_SOURCE[0]%/*}/apt.sh"

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# Prints a short digest of standard input.
digest() {
	local sum

	sum=$(sha256sum)
	echo "${sum:0:12}"
}

# cached NAME COMMAND...
# Prints the folder NAME, which must say all that its contents depend on. If it
# is missing, COMMAND fills it first, as its working directory.
cached() {
	local dir=$CACHE/$1

	shift
	[[ -d $dir ]] || (
		mkdir -p "$CACHE"
		# The lock guards $dir.new and $dir.log.
		exec 7>"$dir.lock"
		flock 7
		[[ -d $dir ]] && exit
		echo "  PREPARE $dir" >&2
		rm -rf "$dir.new"
		mkdir "$dir.new"
		cd "$dir.new" || exit
		# In the background, since `set -e` is off within a condition.
		"$@" </dev/null >"$dir.log" 2>&1 7>&- &
		if ! wait $!; then
			tail -n 20 "$dir.log" >&2
			die "could not prepare ${dir##*/}; see $dir.log"
		fi
		mv "$dir.new" "$dir"
	)
	echo "$dir"
}
