#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The packages in $DEBS as files, and make install from a clone, with $KDIR.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

unset MAKEFLAGS MAKELEVEL MFLAGS O
clone=$T/clone root=$T/root

lintian_is_content() {
	run lintian --allow-root --fail-on error "$DEBS"/*.changes
	echo "$out"
	is "$status" 0 "lintian ($err)"
}

installs_from_a_clone() {
	succeeds git clone --quiet "file://$TOP" "$clone"
	succeeds make -C "$clone" -j"$(nproc)" install DESTDIR="$root" KDIR="$KDIR"
	succeeds "$root/usr/bin/panelctl" --help
	# Only paneld can say this, so it was found outside the prefix that it was built for.
	fails 2 'no such hook' "$root/usr/bin/panelctl" hook nothing
	succeeds find "$root/lib/modules" -name n_panel.ko
	has "$out" /updates/n_panel.ko
	prints '' git -C "$clone" status --porcelain
}

example_builds_with_pkg_config() {
	local flags

	cp "$clone/libdisp/examples/kiosk.c" "$T/"
	rm -rf "$clone.away" && mv "$clone" "$clone.away"
	defer mv "$clone.away" "$clone"
	export PKG_CONFIG_PATH=$root/usr/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$root
	succeeds pkg-config --cflags --libs libdisp
	read -ra flags <<<"$out"
	succeeds cc -o "$T/kiosk" "$T/kiosk.c" "${flags[@]}"
	succeeds env LD_LIBRARY_PATH="$root/usr/lib" ldd -r "$T/kiosk"
	has "$out" "libdisp.so.1 => $root/usr/lib/"
	lacks "$out$err" undefined
}

uninstall_keeps_only_the_configuration() {
	put "$root/etc/panel.d/lobby.conf" '[lobby]'
	succeeds make -C "$clone" uninstall DESTDIR="$root" KDIR="$KDIR"
	prints "$root/etc/panel.d/lobby.conf" find "$root" ! -type d
}

tap_case 'lintian finds no error' lintian_is_content
tap_case 'make install works from a clone of a git URL' installs_from_a_clone
tap_case 'the example builds outside the tree with pkg-config alone' example_builds_with_pkg_config
tap_case 'make uninstall leaves the configuration alone' uninstall_keeps_only_the_configuration
tap_done
