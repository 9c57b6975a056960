# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Debian's packages as files, of any suite and architecture. Nothing is installed.

# shellcheck source=/dev/null
SUITE=$(. /etc/os-release && echo "${VERSION_CODENAME-}")
APT_OPTIONS=()

# debian_sources SUITE: prints its sources, on the mirrors that this machine uses.
debian_sources() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --format '$(ORIGIN) $(REPO_URI) $(CODENAME) $(COMPONENT)' \
		'Identifier: Packages' |
		awk -v own="$SUITE" -v suite="$1" -v release="${1%-backports}" '
			$1 != "Debian" || $4 != "main" { next }
			$3 == own { print "deb", $2, release, $4 "\ndeb", $2, suite, $4 }
			$3 ~ "^" own "-(updates|security)$" && suite != "sid" {
				print "deb", $2, release substr($3, length(own) + 1), $4
			}' | sort -u | grep . ||
		die "this needs Debian 12 or 13, and apt's lists of it: run 'apt-get update'"
}

# private_apt SUITE ARCHITECTURE
# From here on, uses an apt of its own in $scratch, for which nothing is installed.
private_apt() {
	local state=${scratch:?}/$1-$2

	APT_OPTIONS=(-o "APT::Architecture=$2" -o "APT::Architectures=$2" -o "APT::Default-Release=$1"
		-o APT::Sandbox::User=root -o Acquire::Languages=none -o Acquire::Retries=3
		-o "Dir::State=$state" -o Dir::State::status=/dev/null -o "Dir::Cache=$state"
		-o Dir::Cache::pkgcache=packages.bin -o "Dir::Etc::SourceList=$state/sources.list"
		-o "Dir::Etc::SourceParts=$state/none" -o "Dir::Etc::Preferences=$state/preferences"
		-o "Dir::Etc::PreferencesParts=$state/none")
	[[ $1 == *-backports ]] || APT_OPTIONS+=(-o APT::Default-Release=)
	[[ ! -d $state ]] || return 0
	mkdir -p "$state"/{lists/partial,none}
	debian_sources "$1" >"$state/sources.list"
	apt-get "${APT_OPTIONS[@]}" -qq update >&2
}

# Prints the version that apt would install of a package.
candidate() {
	local version

	version=$(apt-cache "${APT_OPTIONS[@]}" show --no-all-versions "$1" 2>/dev/null |
		sed -n 's/^Version: //p') || true
	[[ $version ]] || die "apt does not know $1: this needs Debian 12 or 13 and 'apt-get update'"
	echo "$version"
}

# depends PACKAGE PATTERN: prints those of its dependencies that match.
depends() {
	apt-cache "${APT_OPTIONS[@]}" depends "$1" |
		awk -v pattern="$2" '/Depends:/ && $2 ~ pattern { print $2 }'
}

# Prints these packages and all that they need. Only for a private apt.
with_dependencies() {
	apt-get "${APT_OPTIONS[@]}" --simulate --no-install-recommends install "$@" |
		awk '$1 == "Inst" { print $2 }'
}

# Downloads packages and unpacks them under root/.
unpack() {
	local deb

	apt-get "${APT_OPTIONS[@]}" -o APT::Sandbox::User=root download "$@"
	for deb in *.deb; do
		dpkg-deb -x "$deb" root
		rm "$deb"
	done
}

# Keeps the links under root/ from leading out of it.
confine_links() {
	local link target

	find root -type l -lname '/*' -printf '%p %l\n' | while read -r link target; do
		ln -sfnr "root$target" "$link"
	done
}
