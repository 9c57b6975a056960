#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# An independent client from npm drives panel-sim's projector, on loopback.

# shellcheck source=selftests/vm/cache.sh
. "${0%/*}/../vm/cache.sh"
# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

RELEASE=0.2.8

# unpack PACKAGE RELEASE SHA256
unpack() {
	npm pack --ignore-scripts "$1@$2" && sha256sum -c <<<"$3  $1-$2.tgz" &&
		mkdir -p "node_modules/$1" &&
		tar -xzf "$1-$2.tgz" -C "node_modules/$1" --strip-components 1
}

fetch_client() {
	unpack pjlink "$RELEASE" d4acff48bbd6ad12a28d3b3eea3842d5402bb3ae42dc3850c4c60a61d7eee5a4 &&
		unpack extend 3.0.2 1d91d0b0faa50cba223fa937c7b5a4a662968b1d78b3e59dca5c917dd5cf72b2
}

# client [PASSWORD]
client() {
	local library

	library=$(cached "pjlink-$RELEASE" fetch_client)/node_modules/pjlink
	node "$TOP/selftests/network/pjlink_client.js" "$library" "${SIM_LINE[beamer]##*:}" "$@"
}

# drives PASSWORD [SIMULATOR OPTION...]
drives() {
	sim_start beamer pjlink --tcp 0 --set power=off --set 1ERST=010000 "${@:2}"
	succeeds client "$1"
	is "$out" "$(
		cat <<-'EOF'
			getPowerState: 0
			setInput: Error: Unavailable time
			powerOn: done
			getPowerState: 1
			setInput: done
			setInput: Error: Out of parameter
			getInput: {"source":3,"channel":2,"code":"32","name":"DIGITAL - 2"}
			setMute: done
			getMute: {"audio":false,"video":true}
			getErrors: {"fan":false,"lamp":"warning","temperature":false,"cover":false,"filter":false,"other":false}
			getLamps: [{"hours":1234,"on":true},{"hours":56,"on":false}]
			getModel: "SIM-PJ2"
			getClass: "2"
		EOF
	)"
	sim_is beamer on get 1 power
	sim_is beamer digital2 get 1 input
	sim_is beamer 1 get 1 video_mute
	sim_is beamer 0 get 1 mute
	sim_is beamer 0 count failed_logins
}

with_password() {
	put "$T/password" JBMIAProjectorLink
	drives JBMIAProjectorLink --credentials "$T/password"
	sim beamer reset
	succeeds client wrong
	has "$out" 'getPowerState: Error: Authorization failed'
	sim_is beamer 0 count frames
}

tap_case "pjlink $RELEASE reads and writes" drives ''
tap_case 'it does so with MD5, and is refused a wrong password' with_password
tap_done
