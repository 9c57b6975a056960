#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# An independent client from npm drives panel-sim through TLS, on loopback. Only
# its library is unpacked, which needs no other package.

# shellcheck source=selftests/vm/cache.sh
. "${0%/*}/../vm/cache.sh"
# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

PACKAGE=@weejewel/samsung-mdc
RELEASE=1.0.1
NAME=weejewel-samsung-mdc-$RELEASE
SHA256=55f9b85f1a4bc5dfb902591ab1e863ab929e1705a153933ba0f62b061dbe0909

fetch_client() {
	npm pack --ignore-scripts "$PACKAGE@$RELEASE" &&
		sha256sum -c <<<"$SHA256  $NAME.tgz" &&
		tar -xzf "$NAME.tgz" package/lib
}

secured_start() {
	library=$(cached "$NAME" fetch_client)/package/lib/Device.mjs
	put "$T/pin" 004711
	sim_start tv samsung-mdc --tcp 0 --credentials "$T/pin"
}

# client PIN...
client() {
	node "$TOP/selftests/network/mdc_client.mjs" "$library" "${SIM_LINE[tv]##*:}" "$@"
}

commands() {
	secured_start
	succeeds client 004711
	is "$out" 'power On; software T-KTM2ELAKUC-2330.0; volume 35; volume 101 NAK'
	sim_is tv 35 get 0 volume
	sim_got tv 'AA 12 00 01 23 36'
	sim_is tv 0 count failed_logins
}

lock() {
	secured_start
	succeeds client 1 2 3 4 004711 1 2 3 4 5 004711
	is "$(cut -d';' -f1 <<<"$out" | uniq -c | xargs)" \
		"4 Incorrect PIN 1 power On 5 Incorrect PIN 1 Blocked"
	sim_is tv 10 count failed_logins
}

tap_case "$PACKAGE $RELEASE reads and writes through TLS" commands
tap_case 'it is refused a wrong PIN, and any PIN after five wrong ones in a row' lock
tap_done
