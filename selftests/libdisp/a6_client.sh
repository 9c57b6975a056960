#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Our a6 requests against those of an independent client from npm. Only the file
# that builds frames is unpacked, and it imports nothing.

# shellcheck source=selftests/vm/cache.sh
. "${0%/*}/../vm/cache.sh"
# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

PACKAGE=iobroker.iiyama-prolite
RELEASE=0.1.6
FILE=package/build/lib/iiyama-protocol.js
SHA256=7c1f1e1253c84e0c05626c5f350592cb6f0c2d500f99ce17d28e208e1006def6

fetch_client() {
	npm pack --ignore-scripts "$PACKAGE@$RELEASE" &&
		sha256sum -c <<<"$SHA256  $PACKAGE-$RELEASE.tgz" &&
		tar -xzf "$PACKAGE-$RELEASE.tgz" "$FILE"
}

same_requests() {
	local client

	client=$(cached "$PACKAGE-$RELEASE" fetch_client)
	node "$TOP/selftests/libdisp/a6_requests.js" "$client/$FILE" | sort >"$T/theirs"
	"$BUILD/selftests/libdisp/a6_requests" | sort >"$T/ours"
	# 112 values and 4 queries, for 26 IDs and the broadcast.
	is "$(wc -l <"$T/theirs")" 3132
	diff "$T/theirs" "$T/ours"
}

tap_case "every a6 request equals that of $PACKAGE $RELEASE" same_requests
tap_done
