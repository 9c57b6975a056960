#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each cause that panelctl doctor knows is brought about, and must be named with its remedy.

# shellcheck source=selftests/lib/vm.sh
. "${0%/*}/../lib/vm.sh"

# doctor STATUS [ARGUMENT...]
doctor() {
	run panelctl doctor "${@:2}"
	is "$status" "$1" "status ($out $err)"
}

# configure NAME DEVICE [LINE...]: in a folder that udev and systemd do not read.
configure() {
	export PANEL_CONFIG_DIR=$T
	printf '%s\n' "[$1]" "device = $2" "${@:3}" >"$T/$1.conf"
}

# The module

# seen_as FOLDER: this case's panelctl finds $T/seen there, and no other case's does.
seen_as() {
	SEEN_AS=$1
	mkdir -p "$1" "$T/seen"
	# shellcheck disable=SC2016,SC2317 # The inner shell expands them; doctor() calls it.
	panelctl() {
		unshare --mount sh -c 'mount --bind "$0" "$1" && shift && exec panelctl "$@"' \
			"$T/seen" "$SEEN_AS" "$@"
	}
}

modprobe_says() {
	seen_as /run/modprobe.d
	put "$T/seen/n_panel.conf" "$1"
}

module_is_missing() {
	seen_as "/lib/modules/$(uname -r)"
	doctor 1
	has "$out" "n_panel is not installed for the running kernel" linux-headers- panel-dkms
}

module_is_rejected() {
	put "$T/damaged.ko" 'not a module'
	modprobe_says "install n_panel insmod $T/damaged.ko"
	doctor 1
	has "$out" 'was rejected' 'built for another kernel' dpkg-reconfigure
}

module_is_barred() {
	modprobe_says 'install n_panel /bin/true'
	doctor 1
	has "$out" 'a rule in /etc/modprobe.d keeps it from loading'
}

# module_is_refused ERROR REMEDY: the kernel gives that error.
module_is_refused() {
	fails 1 '' strace -f -o "$T/calls" -e "inject=init_module,finit_module:error=$1" panelctl doctor
	has "$out" 'was rejected' "$2"
}

key_is_named() {
	module_is_refused EKEYREJECTED 'mokutil --import /var/lib/dkms/mok.pub'
	mkdir -p /var/lib/shim-signed/mok
	defer rm -r /var/lib/shim-signed
	: >/var/lib/shim-signed/mok/MOK.der
	module_is_refused EKEYREJECTED 'mokutil --import /var/lib/shim-signed/mok/MOK.der'
}

number_is_taken() {
	modprobe_says 'options n_panel ldisc=27'
	doctor 1
	has "$out" 'number 27 is taken by n_null' 'options n_panel ldisc=N'
	[[ ! -d /sys/module/n_panel ]] || fail 'it was loaded over the other discipline'
}

nothing_is_configured() {
	PANEL_CONFIG_DIR=$T doctor 0 --json
	prints 'true module group not-configured' jq -r '[.ok, .findings[].code] | join(" ")' <<<"$out"
}

# finds CODE: the last output, in JSON, has such a finding with a remedy.
finds() {
	jq -e --arg code "$1" '.findings | any(.code == $code and .remedy != null)' <<<"$out" ||
		fail "no $1 with a remedy in $out"
}

wrong_subject() {
	doctor 1 --json d-nameless
	finds not-configured
	doctor 1 --json /dev/null
	finds port-error
	sim_start tv gpo-ts --tcp 0
	sim tv network down
	doctor 1 --json "tcp://${SIM_LINE[tv]}"
	finds network
}

# Users

group_is_missing() {
	grep -v ^panel: /etc/group >"$T/group"
	# shellcheck disable=SC2016 # for the inner shell
	run unshare -m sh -c 'mount --bind "$1" /etc/group && exec panelctl doctor --json d-none' \
		- "$T/group"
	finds group-missing
}

# as_guest ID OPTION...: doctor as that user, with the groups that setpriv's options give.
as_guest() {
	run setpriv --reuid "$1" --regid 65534 "${@:2}" panelctl doctor d-group
}

user_is_not_in_the_group() {
	panel_start d-group gpo-ts
	as_guest 65534 --clear-groups
	is "$status" 1
	has "$out" 'nobody is not in the group panel' 'usermod -aG panel nobody'
	as_guest 65534 --groups panel
	is "$status" 0 "$out"
	has "$out" 'nobody may use displays' 'gpo-ts answers to ID 1'

	gpasswd -a daemon panel
	defer gpasswd -d daemon panel
	as_guest 1 --clear-groups
	has "$out" 'daemon joined the group panel after this session began' 'log in again'
}

# Other programs

# impostor NAME FILE: a process of that name that has the file open.
impostor() {
	ln -s "$(type -P sleep)" "$T/$1"
	# shellcheck disable=SC2016 # for the inner shell
	spawn "$1" bash -c 'exec "$1" infinity <"$2"' - "$T/$1" "$2"
	wait_value "/proc/$pid/comm" "$1"
}

port_is_held() {
	stty -F /dev/ttyS1 clocal
	impostor minicom /dev/ttyS1
	doctor 1 /dev/ttyS1
	has "$out" "/dev/ttyS1 is held by minicom (process $pid)" 'stop that program'
	stop "$pid"
	impostor ModemManager /dev/ttyS1
	doctor 1 /dev/ttyS1
	has "$out" "held by ModemManager (process $pid)" ID_MM_DEVICE_IGNORE
	sim_on uart2 tv gpo-ts
	run panelctl doctor /dev/ttyS2 --model gpo-ts --ids 1
	has "$out" 'ModemManager is running, and may hold /dev/ttyS2'
	run setpriv --reuid 65534 --regid 65534 --groups panel panelctl doctor --json /dev/ttyS2
	finds needs-root
}

# As brltty does it: the adapter is taken from its driver, and opened as a USB device.
brltty_takes_the_adapter() {
	local device=/sys/bus/usb/devices/1-3 node

	usb_plug usb3 BRAILLE
	wait_path "$by_id"
	configure d-braille "$by_id"
	printf -v node /dev/bus/usb/%03d/%03d "$(<"$device/busnum")" "$(<"$device/devnum")"
	put /sys/bus/usb/drivers/ftdi_sio/unbind 1-3:1.0
	wait_gone "$by_id"
	impostor brltty "$node"
	doctor 1 d-braille
	has "$out" 'adapter is absent' "$node: brltty (process $pid) has taken" 'leave brltty running'
	has "$out" /etc/brltty.conf
	lacks "$out" disable remove mask 85-brltty.rules

	# As on Ubuntu.
	stop "$pid"
	BRLTTY_BRAILLE_DEVICE=usb:vendor=0X0403+product=0X6001 impostor brltty-udev "$node"
	doctor 1 d-braille
	has "$out" 'leave brltty running' 85-brltty.rules
	lacks "$out" brltty.conf disable remove mask
}

adapter_is_absent() {
	sim_on usb2 other gpo-ts
	usb_plug usb2 OTHER
	wait_path "$by_id"
	configure d-absent /dev/serial/by-id/usb-gone
	doctor 1 d-absent
	has "$out" 'adapter is absent: there is no /dev/serial/by-id/usb-gone' "$by_id" 'plug the adapter in'
	# The adapter that is there is nobody's.
	sim_is other 0 count rx_bytes
}

# The line

# on_the_line WAY NAME MODEL 'SIMULATOR OPTIONS' IDS PART...: attached, or only configured.
on_the_line() {
	local way=$1 name=d-$2-${1:0:1} model=$3 options list=$5

	read -ra options <<<"$4"
	sim_start tv "$model" "${options[@]}"
	configure "$name" "${SIM_LINE[tv]}" "model = $model" ${list:+"ids = $list"}
	[[ $way != attached ]] || attach "$name" "${SIM_LINE[tv]}" --model "$model" ${list:+--ids "$list"}
	doctor 1 "$name"
	has "$out" "problem  $name: " "${@:6}"
	sim_is tv 0 count writes
}

# evidence WAY NAME SCHEME STATUS 'PART|PART...' SIMULATOR OPTION...: on a cable if SCHEME is empty.
evidence() {
	local name=d-$2-${1:0:1} parts device

	IFS='|' read -ra parts <<<"$5"
	sim_start tv th-32ef1 ${3:+--tcp 0} "${@:6}"
	device=${3:+$3://}${SIM_LINE[tv]}
	configure "$name" "$device" 'model = th-32ef1'
	[[ $1 != attached ]] || attach "$name" "$device" --model th-32ef1
	doctor "$4" "$name"
	has "$out" "${parts[@]}"
	lacks "$out" baud mains cable
}

server_holds_a_dead_connection() {
	evidence "$1" held tcp 1 '"Port already in use; go away"|kickolduser|alive check' \
		--turn-away 'Port already in use; go away\r\n'
	[[ $1 != attached ]] || wait_log "$T/d-held-a.holder.log" '"Port already in use; go away"'
}

real_server_is_in_use() {
	local other

	"$BUILD/selftests/diagnose/loopback_alias" lo:1 127.0.0.2
	sim_start raw gpo-ts
	sim_start telnet gpo-ts --answer ''
	cat >"$T/ser2net.yaml" <<-EOF
		connection: &telnet
		  accepter: telnet(rfc2217),tcp,ipv4,127.0.0.1,24102
		  connector: serialdev,${SIM_LINE[telnet]},9600n81,local
		connection: &raw
		  accepter: tcp,ipv4,127.0.0.1,24101
		  connector: serialdev,${SIM_LINE[raw]},9600n81,local
	EOF
	spawn ser2net ser2net -d -u -P "$T/ser2net.pid" -c "$T/ser2net.yaml"
	defer kill -KILL "$pid"
	# Port 24101, listening.
	wait_log /proc/net/tcp ':5E25 0+:0+ 0A'
	exec {other}<>/dev/tcp/127.0.0.1/24101
	echo >&"$other"
	sim raw wait rx_bytes 1
	doctor 1 tcp://127.0.0.1:24101
	has "$out" '"Port already in use"' kickolduser
	doctor 1 tcp://127.0.0.1:24102
	has "$out" 'speaks telnet' 'raw TCP'
}

another_model_is_there() {
	sim_start tv gpo-ts --ids 4
	doctor 1 "${SIM_LINE[tv]}" --model th-55lfv5 --ids 1
	has "$out" 'nothing answers as given' 'gpo-ts answers to ID 4'
}

slow_to_start() {
	sim_start tv gpo-ts
	sim tv arm ignore 2
	doctor 0 "${SIM_LINE[tv]}" --model gpo-ts --ids 1
	has "$out" 'gpo-ts answers to ID 1'
}

attached_as_another_model() {
	sim_start tv th-55lfv9 --timing off
	attach d-twin "${SIM_LINE[tv]}" --model th-32ef1
	doctor 0 "${SIM_LINE[tv]}"
	has "$out" 'attached as th-32ef1, but says "QRV:1.0000 LFV9"'
}

iiyama_is_attached_as_its_elder() {
	sim_start tv iiyama
	attach d-elder "${SIM_LINE[tv]}" --model th-55lfv5
	doctor 0 "${SIM_LINE[tv]}"
	has "$out" 'attached as th-55lfv5, but says "45 14 1E"'
}

model_is_uncertain() {
	sim_start tv th-55lfv5 --set power=off
	doctor 1 --json "${SIM_LINE[tv]}"
	finds uncertain
}

model_file_is_not_installed() {
	cp /usr/share/panel/models/gpo-ts.model "$T/stray.model"
	sim_start tv gpo-ts
	attach d-stray "${SIM_LINE[tv]}" --model "$T/stray.model"
	has "$(<"$T/d-stray.holder.log")" 'copy it to /etc/panel/models/'
	file_is /run/panel/d-stray/volume 20
	doctor 1 --json d-stray
	finds model-error
}

links_are_missing() {
	panel_start d-links gpo-ts
	rm /dev/panel/d-links /run/panel/d-links
	doctor 1 d-links
	has "$out" 'udev has not made its links' 'udevadm trigger -s panel'
	succeeds udevadm trigger --settle "/sys/class/panel/$(grep -lx d-links /sys/class/panel/*/name | cut -d / -f 5)"
	doctor 0 d-links
}

# The real unit, which keeps the port while it looks for a display.
holder_is_searching() {
	sim_on usb4 tv gpo-ts --quirk loopback
	printf '%s\n' '[d-unit]' 'device = /dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_SEARCH-if00-port0' \
		'ids = 1' >/etc/panel.d/d-unit.conf
	defer rm /etc/panel.d/d-unit.conf
	usb_plug usb4 SEARCH
	sim tv wait rx_bytes 1
	doctor 1 d-unit
	has "$out" 'loopback plug'
	sim tv option quirk no-loopback
	wait_path /dev/panel/d-unit
	doctor 0 d-unit
}

# Reports

reports_a_port() {
	sim_start tv th-55lfv5
	doctor 0 --report "${SIM_LINE[tv]}"
	has "$out" 'sent      A6 01 00 00 00 03 01 45 E0' 'received  21 01 00 00 04 01 45 14 74' \
		'volume = 20' 'input = (refused)  [inferred]'
	sim_is tv 0 count writes
}

reports_an_attached_display() {
	panel_start d-report th-55lfv5
	doctor 0 --report --json d-report
	succeeds jq -r '.report[]' <<<"$out"
	has "$out" 'attached as th-55lfv5' 'A6 01 00 00 00 03 01 45 E0' 'volume = 20'
	sim_is d-report 0 count writes
}

keeps_passwords_out() {
	umask 077
	put "$T/right" admin1:hunter2
	put "$T/wrong" admin1:hunter3
	sim_start tv th-32ef1 --tcp 0 --lan 2 --credentials "$T/right" --challenge 04563b31
	configure d-lan "panasonic://${SIM_LINE[tv]}" "credentials = $T/right"
	doctor 1 --report d-lan
	has "$out" 'th-32ef1 answers, but is not attached' 'power = on'
	lacks "$out$err" hunter2 "$(printf admin1:hunter2:04563b31 | md5sum | cut -c 1-32)"

	doctor 1 --report "panasonic://${SIM_LINE[tv]}" --credentials "$T/wrong"
	has "$out" 'wrong password' "remedy: put the display's user:password"
	lacks "$out$err" hunter3

	configure d-slip /dev/ttyS9 'hunter2'
	doctor 1 --report d-slip
	has "$out" 'd-slip.conf:3: there is a mistake here'
	lacks "$out$err" hunter2
}

systemctl stop 'panel-*@*'
[[ ! -d /sys/module/n_panel ]] || rmmod n_panel
tap_spawn 'the module is missing' module_is_missing
tap_spawn 'the module is rejected' module_is_rejected
tap_spawn 'a rule keeps it from loading' module_is_barred
tap_spawn 'its signature is refused' key_is_named
tap_spawn 'the kernel is locked down' module_is_refused EPERM 'locked down'
tap_spawn 'its number is taken' number_is_taken
tap_case 'all is well, and nothing is configured' nothing_is_configured

for way in attached configured; do
	tap_spawn "$way: silent standby" on_the_line $way eco th-55lfv9 '--eco low --set power=off' 1 \
		'no display answers to ID 1' 'crossed (null modem) for th-55lfv9' 'the ID in' 'Eco mode'
	tap_spawn "$way: wrong baud rate" on_the_line $way baud th-32ef1 '--quirk wrong-baud' 1 \
		garbage '9600 baud'
	tap_spawn "$way: loopback plug" on_the_line $way loop th-55lfv5 '--quirk loopback' 1 \
		'loopback plug' 'pins 2 and 3'
	tap_spawn "$way: Serial ID function off" on_the_line $way sid th-32ef1 '' 1 \
		'answers without an ID, but not to ID 1' 'Serial ID function'
	tap_spawn "$way: a console" evidence $way tty '' 1 '"kiosk login:"|console' \
		--answer '\r\nkiosk login: '
	tap_spawn "$way: a projector" evidence $way pt '' 1 'sound stx frame|<001>' --quirk bare-values
	tap_spawn "$way: a device server holds a dead connection" server_holds_a_dead_connection $way
	tap_spawn "$way: part of a chain is dead" on_the_line $way gap gpo-ts '--ids 1,3' 1-3 \
		'answers to ID 1,3' 'no display answers to ID 2, though others'
done
# Not beside a case that replaces /etc/group, which would undo this one's mount.
tap_spawn 'the group is missing' group_is_missing
tap_wait

tap_spawn 'an unlisted power state is an answer' evidence attached odd '' 0 \
	'th-32ef1 answers|"QPW:7", which is not in the model file' --answer '\x02QPW:7\x03'
tap_spawn 'so is a refusal in standby' evidence attached no '' 0 'th-32ef1 answers|a refusal' \
	--quirk standby-refuses --set power=off
tap_spawn 'ser2net with another client, and in telnet mode' real_server_is_in_use
tap_spawn 'a unit that is searching steps aside, and goes on' holder_is_searching
tap_spawn 'the user is not in the group' user_is_not_in_the_group
tap_spawn 'another program, or ModemManager, holds the port' port_is_held
tap_spawn 'brltty has taken the adapter' brltty_takes_the_adapter
tap_spawn 'the adapter is absent, and another is left alone' adapter_is_absent
tap_spawn 'another model than the one given' another_model_is_there
tap_spawn 'a display that was starting up is no mismatch' slow_to_start
tap_spawn 'attached as another model' attached_as_another_model
tap_spawn 'an iiyama attached as a TH-55LFV5' iiyama_is_attached_as_its_elder
tap_spawn 'the model is uncertain' model_is_uncertain
tap_spawn 'the model was attached from a file that is not installed' model_file_is_not_installed
tap_spawn 'an unknown name, no serial port, and a network that is down' wrong_subject
tap_spawn 'the links are missing' links_are_missing
tap_spawn 'a report on a port' reports_a_port
tap_spawn 'a report on an attached display' reports_an_attached_display
tap_spawn 'a report holds no password' keeps_passwords_out
tap_done
