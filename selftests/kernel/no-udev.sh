# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Loads the module, and stops the guest's udev until the script that reads this
# ends. Under emulation its rules would cost far more than each node does.

UDEV_UNITS=(systemd-udevd-control.socket systemd-udevd-kernel.socket systemd-udevd.service)

modprobe n_panel || exit
systemctl stop "${UDEV_UNITS[@]}" || exit
trap 'systemctl start "${UDEV_UNITS[@]}"' EXIT
