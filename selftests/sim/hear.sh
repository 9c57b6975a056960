# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Listening to a simulator's line.

# shellcheck source=selftests/lib/panel.sh
. "${BASH_SOURCE[0]%/*}/../lib/panel.sh"

STX=$'\x02' ETX=$'\x03'

# hear FD TEXT: these bytes come next. Not `read`, which changes the mode of a tty.
hear() {
	is "$(timeout "$PATIENCE" dd bs=1 count=${#2} status=none <&"$1")" "$2"
}
