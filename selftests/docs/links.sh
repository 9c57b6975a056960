#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Whatever points to a page of the documentation leads somewhere.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

shopt -s globstar
cd "$TOP" || exit

# A page without its blocks of code.
prose() {
	awk '/^```/ { code = !code; next } !code' "$1"
}

# The anchors that a page's headings get, one a line.
anchors() {
	prose "$1" | sed -nE '/^#+ /{ s/^#+ //; s/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/p; }'
}

links_resolve() {
	local page link file count=0 broken=()

	for page in README.md docs/**/*.md; do
		for link in $(prose "$page" | grep -oP '\]\(\K(?![a-z]+:)[^) ]+(?=\))' || true); do
			file=${link%%#*}
			file=${file:+$(dirname "$page")/$file}
			count=$((count + 1))
			if [[ ! -e ${file:=$page} ]] ||
				{ [[ $link == *'#'* ]] && ! anchors "$file" | grep -qxF -- "${link#*#}"; }; then
				broken+=("$page: $link")
			fi
		done
	done
	((count)) || fail 'no links were found'
	is "${broken[*]}" '' 'broken links'
}

named_pages_exist() {
	local page

	while read -r page; do
		[[ -e docs/$page ]] || fail "docs/$page is named, but does not exist"
	done < <(grep -rhoP '\b(using|programming|developing)/[a-z-]+\.md' \
		Makefile debian/rules docs/man kmod libdisp selftests tools udev)
}

every_page_is_listed() {
	local readme page

	slurp readme README.md
	for page in docs/**/*.md; do
		[[ $readme == *"]($page"* ]] || fail "README.md has no link to $page"
	done
}

tap_spawn 'relative links and anchors resolve' links_resolve
tap_spawn 'pages that man pages and sources name exist' named_pages_exist
tap_spawn 'the README leads to every page' every_page_is_listed
tap_done
