#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# libdisp as a programmer gets it, and the pages made from the model files.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

exports_the_header() {
	cc -E -P "$TOP/libdisp/libdisp.h" | grep -o 'disp_[a-z_]*(' | sed 's/($/@@LIBDISP_1/' |
		sort -u >"$T/declared"
	nm -D --defined-only "$BUILD/libdisp.so.1" | awk '$2 != "A" { print $3 }' |
		sed 's/\.[0-9]*$//' | sort >"$T/exported"
	has "$(<"$T/exported")" disp_panel_open@@LIBDISP_1
	diff "$T/declared" "$T/exported"
}

archive_keeps_to_its_prefix() {
	nm -g --defined-only "$BUILD/libdisp.a" | awk 'NF == 3 { print $3 }' >"$T/symbols"
	has "$(<"$T/symbols")" disp_panel_open
	run grep -v -E '^(disp|panel_codec|panel_word)_' "$T/symbols"
	is "$out" ''
}

# Run from the top folder, as every test is.
builds_with_pkg_config() {
	local flags static

	env -u MAKEFLAGS make -s -o "$BUILD/libdisp.a" -o "$BUILD/libdisp.so.1" install-libdisp \
		O="$BUILD" DESTDIR="$T/root" PREFIX=/opt/panel
	export PKG_CONFIG_PATH=$T/root/opt/panel/lib/pkgconfig LD_LIBRARY_PATH=$T/root/opt/panel/lib
	read -ra flags < <(pkg-config --define-prefix --cflags --libs libdisp)
	read -ra static < <(pkg-config --static --libs libdisp)
	cd "$T"

	cat >title.cc <<-'END'
		#include <libdisp.h>
		#include <cstdio>
		int main()
		{
			disp_model *model;
			if (disp_model_load("gpo-ts", &model))
				return 1;
			std::printf("%s %d", disp_model_get_title(model), DISP_VALUE_UNKNOWN < 0);
		}
	END
	c++ -std=c++11 -Wall -Wextra -Werror -pedantic title.cc "${flags[@]}" -o title
	PANEL_MODEL_PATH=$T/root/opt/panel/share/panel/models prints 'GPO Display TS series 1' ./title

	cc -std=c99 -Wall -Werror -pedantic "$TOP/libdisp/examples/kiosk.c" -Wl,-Bstatic "${flags[@]}" \
		-Wl,-Bdynamic "${static[@]/#-ldisp/-lc}" -o kiosk
	LD_LIBRARY_PATH='' fails 2 usage ./kiosk
}

pages_are_current() {
	local model

	mkdir "$T/models"
	for model in "$TOP"/libdisp/models/*.model; do
		model=${model##*/}
		"$BUILD/model-page" "${model%.model}" >"$T/models/${model%.model}.md"
	done
	diff -r "$TOP/docs/models" "$T/models" || fail 'run: make model-pages'
}

tap_spawn 'the shared library exports what the header declares, versioned' exports_the_header
tap_spawn 'the static library defines no name outside its prefixes' archive_keeps_to_its_prefix
tap_spawn 'C++ and static C build with pkg-config' builds_with_pkg_config
tap_spawn 'the reference pages are those of the model files' pages_are_current
tap_done
