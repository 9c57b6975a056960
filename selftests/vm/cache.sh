# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A cache outside the checkout, which several checkouts may use at once.

CACHE=${PANEL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/n_panel}
APT_OPTIONS=()
PATH=$PATH:/usr/sbin:/sbin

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

# Prints the version that apt would install of a package.
candidate() {
	local version

	version=$(apt-cache "${APT_OPTIONS[@]}" show --no-all-versions "$1" 2>/dev/null |
		sed -n 's/^Version: //p') || true
	[[ $version ]] || die "apt does not know $1: this needs Debian 12 and 'apt-get update'"
	echo "$version"
}

# Downloads packages and unpacks them under root/, without installing them.
unpack() {
	local deb

	apt-get "${APT_OPTIONS[@]}" -o APT::Sandbox::User=root download "$@"
	for deb in *.deb; do
		dpkg-deb -x "$deb" root
		rm "$deb"
	done
}

# Prints this machine's sources of Debian 12 itself, without third parties'.
debian_sources() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --format '$(ORIGIN) $(REPO_URI) $(RELEASE) $(CODENAME) $(COMPONENT)' \
		'Identifier: Packages' |
		awk '$1 == "Debian" && $4 ~ /^bookworm(-updates|-security)?$/ && $5 == "main" {
			print "deb", $2, $3, $5
		}' | sort -u | grep . || die "apt has no source of Debian 12; run 'apt-get update'"
}
