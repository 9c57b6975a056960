#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The kselftests in which replies race short time-outs. They need no second
# processor, so they run where the guest's clock ignores the host's load.
ONLY='warmup faults errors' exec "${0%/*}/run.sh"
