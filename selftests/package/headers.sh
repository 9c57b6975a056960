#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Which headers make install-deb chooses. Each case gives the real apt and dpkg the
# names of one system's kernel packages, in a folder of its own.

# shellcheck source=selftests/lib/tap.sh
. "${0%/*}/../lib/tap.sh"

# system ARCHITECTURE MACHINE RELEASE
system() {
	architecture=$1 release=$3
	mkdir -p "$T"/{bin,boot,lists,none,var/lib/dpkg,lib/modules/"$3"}
	: >"$T/var/lib/dpkg/status"
	# shellcheck disable=SC2016 # for that script
	printf '#!/bin/sh\n[ "$1" = -m ] && echo %s || echo %s\n' "$2" "$3" >"$T/bin/uname"
	chmod +x "$T/bin/uname"
	printf '%s "%s";\n' Dir "$T" Dir::Etc "$T" Dir::Etc::Parts none Dir::Etc::SourceParts none \
		Dir::Etc::PreferencesParts none Dir::State::Lists "$T/lists" \
		Dir::State::status "$T/var/lib/dpkg/status" Dir::Cache "$T" APT::Sandbox::User root \
		APT::Architecture "$1" APT::Architectures "$1,arm64" >"$T/config"
	suite main
}

# suite NAME [FIELD...]: the packages that follow are in it.
suite() {
	archive=$T/$1
	mkdir "$archive"
	printf '%s\n' "Suite: $1" "${@:2}" >"$archive/head"
	: >"$archive/Packages"
	echo "deb [trusted=yes] copy:$archive ./" >>"$T/sources.list"
}

backports() {
	suite backports 'NotAutomatic: yes' 'ButAutomaticUpgrades: yes'
}

# stanza NAME VERSION [DEPENDS]
stanza() {
	printf '%s\n' "Package: $1" "Version: $2" "Architecture: $architecture" 'Maintainer: -' \
		'Description: -' ${3:+"Depends: $3"}
}

offered() {
	{ stanza "$@" && printf 'Filename: %s.deb\nSize: 1\n\n' "$1"; } >>"$archive/Packages"
}

installed() {
	{ stanza "$@" && printf 'Status: install ok installed\n\n'; } >>"$T/var/lib/dpkg/status"
}

# kernel RELEASE VERSION [META]: the archive has it, and the meta packages lead to it.
kernel() {
	local kind

	for kind in image headers; do
		offered "linux-$kind-$1" "$2"
		[[ -z ${3-} ]] || offered "linux-$kind-$3" "$2" "linux-$kind-$1 (= $2)"
	done
}

# has_kernel RELEASE VERSION [META]
has_kernel() {
	installed "linux-image-$1" "$2"
	[[ -z ${3-} ]] || installed "linux-image-$3" "$2" "linux-image-$1 (= $2), linux-firmware"
}

choose() {
	local head folder

	export APT_CONFIG=$T/config DPKG_ROOT=$T DPKG_ADMINDIR=$T/var/lib/dpkg PATH=$T/bin:$PATH
	for head in "$T"/*/head; do
		folder=${head%/*}
		printf '%s\nDate: Thu, 01 Jan 2015 00:00:00 UTC\nSHA256:\n %s %s Packages\n' "$(<"$head")" \
			"$(sha256sum <"$folder/Packages" | cut -c -64)" "$(wc -c <"$folder/Packages")" \
			>"$folder/Release"
	done
	succeeds apt-get update
	run "$TOP/debian/scripts/kernel-headers"
}

# chooses PACKAGE...
chooses() {
	choose
	is "$status" 0 "status ($err)"
	is "${out//$'\n'/ }" "$*"
}

# refuses PART...
refuses() {
	choose
	is "$status:$out" 1:
	has "$err" "$@"
}

# up_to_date ARCHITECTURE MACHINE RELEASE VERSION META [OTHER-RELEASE OTHER-META]
# The other flavour is installed too.
up_to_date() {
	system "$1" "$2" "$3"
	kernel "$3" "$4" "$5"
	has_kernel "$3" "$4" "$5"
	(($# == 5)) || { kernel "$6" "$4" "$7" && has_kernel "$6" "$4" "$7"; }
	chooses "linux-headers-$3" "linux-headers-$5"
}

# Debian

debian_12() {
	system amd64 x86_64 "$1"
	kernel 6.1.0-58-amd64 6.1.194-1
	kernel 6.1.0-59-amd64 6.1.195-1 amd64
	kernel 6.12.121+deb12-amd64 6.12.121-1~deb12u1 6.12-amd64
}

one_behind() {
	debian_12 6.1.0-58-amd64
	has_kernel 6.1.0-58-amd64 6.1.194-1 amd64
	chooses linux-headers-6.1.0-58-amd64 linux-headers-amd64
}

reboot_is_due() {
	debian_12 6.1.0-57-amd64
	kernel 6.1.0-57-amd64 6.1.193-1
	has_kernel 6.1.0-57-amd64 6.1.193-1
	has_kernel 6.1.0-58-amd64 6.1.194-1 amd64
	chooses linux-headers-6.1.0-57-amd64 linux-headers-amd64 linux-headers-6.1.0-58-amd64
}

too_far_behind() {
	debian_12 6.1.0-5-amd64
	has_kernel 6.1.0-5-amd64 6.1.12-1 amd64
	refuses 6.1.0-5-amd64 full-upgrade reboot
}

# second_series [META]
second_series() {
	debian_12 6.12.121+deb12-amd64
	has_kernel 6.1.0-59-amd64 6.1.195-1 amd64
	has_kernel 6.12.121+deb12-amd64 6.12.121-1~deb12u1 "$@"
	chooses linux-headers-6.12.121+deb12-amd64 linux-headers-6.12-amd64
}

# from_backports [META]
from_backports() {
	system amd64 x86_64 7.3.2+deb13-amd64
	kernel 6.12.117+deb13-amd64 6.12.117-1 amd64
	backports
	kernel 7.3.2+deb13-amd64 7.3.2-1~bpo13+1
	kernel 7.3.4+deb13-amd64 7.3.4-1~bpo13+1 amd64
	has_kernel 7.3.2+deb13-amd64 7.3.2-1~bpo13+1 "$@"
	chooses linux-headers-7.3.2+deb13-amd64 linux-headers-amd64=7.3.4-1~bpo13+1
}

beside_backports() {
	system amd64 x86_64 6.12.117+deb13-amd64
	kernel 6.12.117+deb13-amd64 6.12.117-1 amd64
	has_kernel 6.12.117+deb13-amd64 6.12.117-1 amd64
	backports
	kernel 7.3.4+deb13-amd64 7.3.4-1~bpo13+1 amd64
	chooses linux-headers-6.12.117+deb13-amd64 linux-headers-amd64
}

own_kernel() {
	debian_12 6.6.0-kiosk
	refuses 6.6.0-kiosk "/lib/modules/6.6.0-kiosk/build"
	mkdir "$T/lib/modules/$release/build"
	chooses
}

too_old() {
	system amd64 x86_64 5.10.0-32-amd64
	kernel 5.10.0-32-amd64 5.10.223-1 amd64
	refuses 5.10.0-32-amd64 '5.15 or later'
}

# Ubuntu

# ubuntu_hwe [META]
ubuntu_hwe() {
	system amd64 x86_64 6.8.0-49-generic
	kernel 5.15.0-126-generic 5.15.0.126.125 generic
	kernel 6.8.0-49-generic 6.8.0-49.49~22.04.1 generic-hwe-22.04
	offered gcc-12 12.3.0-1ubuntu1~22.04
	has_kernel 5.15.0-126-generic 5.15.0.126.125 generic
	has_kernel 6.8.0-49-generic 6.8.0-49.49~22.04.1 "$@"
	put "$T/boot/config-$release" \
		'CONFIG_CC_VERSION_TEXT="x86_64-linux-gnu-gcc-12 (Ubuntu 12.3.0-1ubuntu1~22.04) 12.3.0"'
	chooses linux-headers-6.8.0-49-generic linux-headers-generic-hwe-22.04 gcc-12
}

hwe_is_due() {
	system amd64 x86_64 5.15.0-126-generic
	kernel 5.15.0-126-generic 5.15.0.126.125 generic
	kernel 6.8.0-49-generic 6.8.0-49.49~22.04.1 generic-hwe-22.04
	offered gcc-12 12.3.0-1ubuntu1~22.04
	has_kernel 5.15.0-126-generic 5.15.0.126.125 generic
	has_kernel 6.8.0-49-generic 6.8.0-49.49~22.04.1 generic-hwe-22.04
	put "$T/boot/config-6.8.0-49-generic" 'CONFIG_CC_VERSION_TEXT="x86_64-linux-gnu-gcc-12 (Ubuntu)"'
	chooses linux-headers-{5.15.0-126-generic,generic,generic-hwe-22.04,6.8.0-49-generic} gcc-12
}

hwe_has_moved_on() {
	system amd64 x86_64 6.11.0-29-generic
	kernel 6.8.0-71-generic 6.8.0-71.71 generic
	kernel 6.11.0-29-generic 6.11.0-29.29~24.04.1
	kernel 6.14.0-27-generic 6.14.0-27.27~24.04.1 generic-hwe-24.04
	has_kernel 6.11.0-29-generic 6.11.0-29.29~24.04.1 generic-hwe-24.04
	chooses linux-headers-6.11.0-29-generic linux-headers-generic-hwe-24.04
}

# Raspberry Pi OS

# old_packaging ARCHITECTURE MACHINE RELEASE VERSION
old_packaging() {
	system "$1" "$2" "$3"
	offered raspberrypi-kernel-headers 1:1.20230405-1
	offered linux-headers-arm64 5.10.223-1 linux-headers-5.10.0-32-arm64
	installed raspberrypi-kernel "$4"
}

old_pi() {
	old_packaging "$@" 1:1.20230405-1
	chooses raspberrypi-kernel-headers
}

old_pi_is_behind() {
	old_packaging armhf armv7l 5.15.84-v7l+ 1:1.20230106-1
	refuses 5.15.84-v7l+ full-upgrade
}

old_pi_is_mixed() {
	old_packaging armhf aarch64 6.1.21-v8+ 1:1.20230405-1
	refuses '64-bit kernel' arm_64bit=0
}

pi_is_mixed() {
	system armhf aarch64 6.6.51+rpt-rpi-v8
	kernel 6.6.51+rpt-rpi-v7l 1:6.6.51-1+rpt3 rpi-v7l
	architecture=arm64
	kernel 6.6.51+rpt-rpi-v8 1:6.6.51-1+rpt3 rpi-v8
	has_kernel 6.6.51+rpt-rpi-v8 1:6.6.51-1+rpt3 rpi-v8
	refuses '64-bit kernel' arm_64bit=0
}

while read -r name arguments; do
	# shellcheck disable=SC2086 # one word for each
	tap_spawn "${name//_/ }" up_to_date $arguments
done <<-EOF
	Debian_12 amd64 x86_64 6.1.0-59-amd64 6.1.195-1 amd64
	Debian_12,_cloud amd64 x86_64 6.1.0-59-cloud-amd64 6.1.195-1 cloud-amd64 6.1.0-59-amd64 amd64
	Debian_12,_armhf armhf armv7l 6.1.0-59-armmp 6.1.195-1 armmp 6.1.0-59-armmp-lpae armmp-lpae
	Debian_13 amd64 x86_64 6.12.117+deb13-amd64 6.12.117-1 amd64 6.12.117+deb13-rt-amd64 rt-amd64
	Debian_13,_rt amd64 x86_64 6.12.117+deb13-rt-amd64 6.12.117-1 rt-amd64 6.12.117+deb13-amd64 amd64
	Debian_13,_arm64 arm64 aarch64 6.12.117+deb13-arm64 6.12.117-1 arm64
	Ubuntu_22.04 amd64 x86_64 5.15.0-126-generic 5.15.0.126.125 generic
	Ubuntu_22.04,_raspi armhf armv7l 5.15.0-1066-raspi 5.15.0.1066.64 raspi
	Ubuntu_24.04 amd64 x86_64 6.8.0-71-generic 6.8.0-71.71 generic 6.8.0-71-lowlatency lowlatency
	Ubuntu_24.04,_virtual amd64 x86_64 6.8.0-71-generic 6.8.0-71.71 virtual
	Ubuntu_24.04,_raspi arm64 aarch64 6.8.0-1044-raspi 6.8.0-1044.48 raspi
	Pi_Zero armhf armv6l 6.6.51+rpt-rpi-v6 1:6.6.51-1+rpt3 rpi-v6 6.6.51+rpt-rpi-v7 rpi-v7
	Pi_3 armhf armv7l 6.6.51+rpt-rpi-v7 1:6.6.51-1+rpt3 rpi-v7 6.6.51+rpt-rpi-v7l rpi-v7l
	Pi_4,_32_bits armhf armv7l 6.6.51+rpt-rpi-v7l 1:6.6.51-1+rpt3 rpi-v7l 6.6.51+rpt-rpi-v7 rpi-v7
	Pi_4 arm64 aarch64 6.1.0-rpi4-rpi-v8 1:6.1.54-1+rpt2 rpi-v8 6.1.0-rpi4-rpi-2712 rpi-2712
	Pi_5 arm64 aarch64 6.12.62+rpt-rpi-2712 1:6.12.62-1+rpt1 rpi-2712 6.12.62+rpt-rpi-v8 rpi-v8
EOF
tap_spawn 'Debian, one kernel behind' one_behind
tap_spawn 'Debian, with a newer kernel waiting for a reboot' reboot_is_due
tap_spawn 'Debian, with a kernel that has left the archive' too_far_behind
tap_spawn 'Debian 12 on 6.12' second_series 6.12-amd64
tap_spawn 'Debian 12 on 6.12, without its meta package' second_series
tap_spawn 'a kernel from backports' from_backports amd64
tap_spawn 'a kernel from backports, without its meta package' from_backports
tap_spawn 'backports are left alone if the kernel is not from there' beside_backports
tap_spawn "the administrator's own kernel" own_kernel
tap_spawn 'a kernel before 5.15' too_old
tap_spawn 'Ubuntu 22.04 HWE, with its compiler' ubuntu_hwe generic-hwe-22.04
tap_spawn 'Ubuntu 22.04 HWE, without its meta package' ubuntu_hwe
tap_spawn 'Ubuntu 22.04, with HWE waiting for a reboot' hwe_is_due
tap_spawn 'Ubuntu 24.04 HWE, one series behind' hwe_has_moved_on
tap_spawn 'raspberrypi-kernel, 32 bits' old_pi armhf armv7l 6.1.21-v7+
tap_spawn 'raspberrypi-kernel, 64 bits' old_pi arm64 aarch64 6.1.21-v8+
tap_spawn 'raspberrypi-kernel, behind its headers' old_pi_is_behind
tap_spawn 'raspberrypi-kernel, 32 bits on a 64-bit kernel' old_pi_is_mixed
tap_spawn 'Raspberry Pi OS 12, 32 bits on a 64-bit kernel' pi_is_mixed
tap_done
