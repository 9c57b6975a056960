#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# panelctl keys through uinput, under the real udev and logind.

# shellcheck source=selftests/lib/panel.sh
. "${0%/*}/../lib/panel.sh"

LOGIND_LOG=/run/keys-logind.log
MEDIA=(KEY_VOLUMEUP KEY_VOLUMEDOWN KEY_MUTE KEY_BRIGHTNESSUP KEY_VIDEO_NEXT KEY_F1 KEY_F2 KEY_Q)
declare -A NODE DEVICE_PID DEVICE_IN DEVICE_OUT

# A power key makes logind lock the sessions, by the path that would power the guest off.
set_up() {
	local files=(/run/systemd/logind.conf.d/keys.conf /run/udev/rules.d/61-keys.rules
		/run/systemd/system/systemd-logind.service.d/keys.conf)

	mkdir -p "${files[@]%/*}"
	put "${files[0]}" $'[Login]\nHandlePowerKey=lock\nHandleSuspendKey=ignore'
	# shellcheck disable=SC2016
	put "${files[1]}" 'KERNEL=="event*", ATTRS{name}=="keys-*", SYMLINK+="input/$attr{name}"'
	put "${files[2]}" "[Service]
Environment=SYSTEMD_LOG_TARGET=console
StandardError=append:$LOGIND_LOG"
	: >"$LOGIND_LOG"
	defer rm "${files[@]}"
	udevadm control --reload
	[[ -d /sys/class/misc/uinput ]] || modprobe -a uinput evdev
}

# plug NAME CODE...: the device is /dev/input/keys-NAME, and ${NODE[NAME]}.
plug() {
	local in out

	[[ -p $T/$1.in ]] || mkfifo "$T/$1.in" "$T/$1.out"
	exec {in}<>"$T/$1.in" {out}<>"$T/$1.out"
	"$BUILD/selftests/keys/device" "keys-$1" "${@:2}" <&"$in" >&"$out" &
	DEVICE_PID[$1]=$! DEVICE_IN[$1]=$in DEVICE_OUT[$1]=$out
	defer stop "$!"
	read -r -t "$PATIENCE" -u "$out" "NODE[$1]"
	wait_path "/dev/input/keys-$1"
}

unplug() {
	stop "${DEVICE_PID[$1]}"
	wait_gone "/dev/input/keys-$1"
}

# tell NAME LINE...: see device.c. Sets $reply.
tell() {
	echo "${*:2}" >&"${DEVICE_IN[$1]}"
	read -r -t "$PATIENCE" -u "${DEVICE_OUT[$1]}" reply
}

tap() {
	tell "$1" "$2" 1 "$2" 0
}

grabbed() {
	tell "$1" grabbed
	is "$reply" "$2" "$1 is grabbed"
}

# keys PANEL ARGUMENT...: sets $keys_pid.
keys() {
	spawn keys panelctl keys "$@"
	keys_pid=$pid
	wait_ready "$T/keys.log" 'ready: '
}

# becomes NAME KEY VALUE [ID]
becomes() {
	sim "$1" await "${4:-1}" "$2" "$3"
}

# ramp NAME: holds volume up until the display has taken three steps.
ramp() {
	sim "$1" reset
	tell "$1" KEY_VOLUMEUP 1
	sim "$1" wait writes 3
}

# stopped NAME MOST SECONDS: at most MOST steps follow, in a time in which a ramp
# would make more. Keys keep their order, so a mute then flushes out any still queued.
stopped() {
	local before

	sim "$1" set 1 mute 0
	sim "$1" count writes
	before=$((reply + 1))
	sleep "$3"
	tap "$1" KEY_F1
	becomes "$1" mute 1
	sim "$1" count writes
	((reply - before <= $2)) || fail "$((reply - before)) steps after the release"
}

default_and_own_map() {
	local log

	panel_start k-map th-32ef1
	plug k-map "${MEDIA[@]}" KEY_A
	keys k-map "${NODE[k-map]}" --grab --map 'f1:input=vga, KEY_F2:picture_mode=cinema'
	grabbed k-map no
	slurp log "$T/keys.log"
	tap k-map KEY_Q
	tap k-map KEY_VOLUMEDOWN
	becomes k-map volume 19
	sim_got k-map '02 41 56 4C 3A 30 31 39 03'
	tap k-map KEY_BRIGHTNESSUP
	becomes k-map backlight 75
	tap k-map KEY_VIDEO_NEXT
	becomes k-map input hdmi2
	tap k-map KEY_F1
	becomes k-map input vga
	tap k-map KEY_F2
	becomes k-map VPC:MEN CNM
	is "$(<"$T/keys.log")" "$log" 'the log, after keys'

	unplug k-map
	wait_exit "$keys_pid"
	is "$status" 0
}

toggles_agree() {
	panel_start k-tog th-32ef1 --ids 1,2
	sim k-tog set 2 mute 1
	sim k-tog set 2 DGE:OVS 1
	plug k-tog "${MEDIA[@]}"
	keys k-tog /dev/input/keys-k-tog --map 'f1:overscan=toggle f2:input=HDMI 2'
	tap k-tog KEY_MUTE
	tap k-tog KEY_F1
	tap k-tog KEY_F2
	becomes k-tog input hdmi2 2
	for id in 1 2; do
		sim_is k-tog 1 get "$id" mute
		sim_is k-tog 1 get "$id" DGE:OVS
	done
}

slow_ramp() {
	panel_start k-slow th-55lfv9
	plug k-slow "${MEDIA[@]}"
	keys k-slow /dev/input/keys-k-slow --map f1:mute=1
	ramp k-slow
	tell k-slow KEY_VOLUMEUP 0
	stopped k-slow 1 2.5
	sim k-slow get 1 volume
	((reply >= 27)) || fail "the steps did not grow to suit the display: $reply"
	sim_is k-slow 0 count violations
}

lost_release() {
	panel_start k-drop th-32ef1 --set volume=0
	plug k-drop "${MEDIA[@]}"
	keys k-drop /dev/input/keys-k-drop --map f1:mute=1
	ramp k-drop
	kill -STOP "$keys_pid"
	wait_log "/proc/$keys_pid/status" 'State:.T'
	tell k-drop KEY_VOLUMEUP 0
	tell k-drop flood KEY_Q
	kill -CONT "$keys_pid"
	stopped k-drop 2 1.5

	ramp k-drop
	unplug k-drop
	wait_log "$T/keys.log" 'is gone'
	plug k-drop "${MEDIA[@]}"
	wait_log "$T/keys.log" 'is gone.*following'
	stopped k-drop 1 1
}

remote_on_a_chain() {
	panel_start k-gpo gpo-ts --ids 1,2
	plug k-gpo KEY_UP KEY_BACK KEY_MUTE KEY_VOLUMEUP
	keys k-gpo /dev/input/keys-k-gpo --remote --grab
	grabbed k-gpo yes
	tell k-gpo KEY_UP 1 KEY_UP 2 KEY_UP 0
	tap k-gpo KEY_BACK
	becomes k-gpo key EXI 2
	sim_got k-gpo '0F 30 30 31 52 4D 54 57 2D 55 50 30 0D'
	sim_is k-gpo 4 count toggles
}

idle_off() {
	panel_start k-idle "$@"
	plug k-touch BTN_TOUCH ABS_X ABS_Y
	plug k-any KEY_Q
	keys k-idle /dev/input/keys-k-touch /dev/input/keys-k-any --idle-off 2
	grabbed k-touch no
	becomes k-idle power off
	tell k-touch ABS_X 100 BTN_TOUCH 1 BTN_TOUCH 0
	becomes k-idle power on
	becomes k-idle power off
	tap k-any KEY_Q
	becomes k-idle power on
}

idle_within_hours() {
	local file=/etc/panel.d/k-open.conf

	panel_start k-open gpo-ts --set power=off -- --poll-ms 200
	defer rm -f "$file" /var/lib/panel-hours/k-open.overrides
	defer systemctl stop panel-hours.service
	put "$file" $'[k-open]\ndevice = /dev/k-open\nhours = 24/7'
	systemctl start panel-hours.service
	becomes k-open power on
	plug k-open KEY_Q
	keys k-open /dev/input/keys-k-open --idle-off 2
	wait_log /var/lib/panel-hours/k-open.overrides 'value = off'
	sim k-open reset
	sim k-open wait frames 20
	sim_is k-open 0 count writes
	tap k-open KEY_Q
	becomes k-open power on
}

mistakes() {
	panel_start k-bad th-55lfv5
	plug k-bad KEY_Q
	fails 1 'no such input device' panelctl keys k-bad /dev/input/nothing
	fails 1 'not an event device' panelctl keys k-bad /dev/null
	fails 1 k-none panelctl keys k-none "${NODE[k-bad]}"
	fails 1 hdmi1 panelctl keys k-bad "${NODE[k-bad]}" --map f1:input=hdmi9
	fails 2 'no such key' panelctl keys k-bad "${NODE[k-bad]}" --map KEY_NOPE:mute
	fails 2 'keys =' panelctl keys k-bad
	sim_is k-bad 0 count writes
}

# Plugs a device that logind is going to listen to.
plug_watched() {
	plug "$@"
	wait_log "$LOGIND_LOG" "Watching system buttons on [^ ]* .keys-$1"
}

# power_key DEVICE yes|no: presses it, and says whether logind must act.
power_key() {
	local log acted=no

	: >"$LOGIND_LOG"
	tap "$1" KEY_POWER
	# logind has read the first key by the time that it reports this one.
	tap k-mark KEY_SLEEP
	wait_log "$LOGIND_LOG" 'Suspend key pressed'
	[[ $2 == no ]] || wait_log "$LOGIND_LOG" 'Locking sessions'
	slurp log "$LOGIND_LOG"
	[[ $log != *'Locking sessions'* ]] || acted=yes
	is "$acted" "$2" "logind acted on $1"
}

power_by_command() {
	systemctl daemon-reload
	systemctl restart systemd-logind
	panel_start k-power th-55lfv5
	plug_watched k-mark KEY_SLEEP
	plug_watched k-board KEY_POWER KEY_A
	plug_watched k-box KEY_POWER
	power_key k-board yes
	# This user gets no lock, and the keyboard may not be grabbed.
	fails 1 'turn this computer off' timeout "$PATIENCE" setpriv --reuid=65534 --regid=65534 \
		--groups=input,panel panelctl keys k-power /dev/input/keys-k-board

	keys k-power /dev/input/keys-k-board /dev/input/keys-k-box
	grabbed k-board no
	grabbed k-box yes
	power_key k-board no
	becomes k-power power off
	power_key k-box no
	becomes k-power power on
	stop "${HOLDER_PID[k-power]}"
	power_key k-board no
	stop "$keys_pid"
	power_key k-box yes
}

has_no_lock() {
	[[ $(echo /run/systemd/inhibit/*) == *'*' ]]
}

# unit_has_open NODE
unit_has_open() {
	local fd main

	slurp main /sys/fs/cgroup/system.slice/*/panel-keys@k-unit.service/cgroup.procs \
		2>/dev/null || return
	for fd in "/proc/$main"/fd/*; do
		[[ $fd -ef $1 ]] && return
	done
	return 1
}

power_by_unit() {
	sim_start k-unit th-55lfv5
	plug_watched k-mark KEY_SLEEP
	plug_watched k-host KEY_POWER
	plug_watched k-unit KEY_POWER KEY_A KEY_F1
	put /etc/panel.d/k-unit.conf "[k-unit]
device = ${SIM_LINE[k-unit]}
model = th-55lfv5
keys = /dev/input/keys-k-unit
keymap = KEY_F1:volume=33"
	defer systemctl stop panel-keys@k-unit.service
	defer rm /etc/panel.d/k-unit.conf

	# The section is newer than the device, and the display is not there yet.
	systemctl start panel-keys@k-unit.service
	power_key k-unit no
	wait_for has_no_lock
	power_key k-host yes
	systemctl stop panel-keys@k-unit.service
	power_key k-unit no

	unplug k-unit
	plug k-unit KEY_POWER KEY_A KEY_F1
	power_key k-unit no
	wait_for unit_has_open "${NODE[k-unit]}"
	attach k-unit "${SIM_LINE[k-unit]}" --model th-55lfv5
	tap k-unit KEY_F1
	becomes k-unit volume 33
	grabbed k-unit no

	stop "${HOLDER_PID[k-unit]}"
	sim k-unit set 1 power on
	attach k-unit "${SIM_LINE[k-unit]}" --model th-55lfv5
	power_key k-unit no
	becomes k-unit power off
}

# Without the rule no event starts the unit, and up to systemd 251 none does with it.
apply_restarts() {
	local rule=/run/udev/rules.d/71-panel-keys.rules

	sim_start k-apply gpo-ts
	ln -s /dev/null "$rule"
	defer udevadm control --reload
	defer rm "$rule"
	udevadm control --reload
	plug k-apply KEY_F1
	put /etc/panel.d/k-apply.conf "[k-apply]
device = ${SIM_LINE[k-apply]}
model = gpo-ts
keys = /dev/input/keys-k-apply
keymap = KEY_F1:volume=34"
	defer panelctl unbind k-apply
	succeeds panelctl config --apply
	systemctl isolate multi-user.target
	prints active systemctl is-active panel-keys@k-apply.service
	tap k-apply KEY_F1
	becomes k-apply volume 34
}

power_despite_mistake() {
	put /etc/panel.d/k-typo.conf '[k-typo]
device = /dev/ttyS1
modle = th-55lfv5
keys = /dev/input/keys-k-typo, nonsense'
	defer rm /etc/panel.d/k-typo.conf
	defer systemctl reset-failed panel-keys@k-typo.service
	plug_watched k-mark KEY_SLEEP
	plug k-typo KEY_POWER KEY_A
	# logind takes devices in their order, so it has decided about the first by now.
	plug_watched k-host KEY_POWER
	power_key k-typo no
	power_key k-host yes
	wait_for unit_logged panel-keys@k-typo.service "k-typo.conf:3: unknown key 'modle'"
}

set_up
tap_spawn 'the default map and changes to it; no grab and no log of a keyboard' default_and_own_map
tap_spawn 'any switch can be toggled, and a wall ends in one state' toggles_agree
tap_spawn 'a held key ramps on a TH-55LFV9, and one step at most follows its release' slow_ramp
tap_spawn 'a ramp stops after SYN_DROPPED, and when the device is pulled' lost_release
tap_spawn 'the virtual remote, once to each display of a chain' remote_on_a_chain
tap_spawn 'idle off, and a touch or key wakes from silent standby' idle_off th-55lfv9 --eco low
tap_spawn 'mistakes are named' mistakes
tap_spawn 'logind acts on a power key, but not while panelctl keys has it' power_by_command
tap_case 'opening hours leave a display off that idle_off has switched off' idle_within_hours
tap_case 'keys = follows both devices, and shields its own power key alone' power_by_unit
tap_case 'a mistake in the section is logged, and leaves the shield in place' power_despite_mistake
tap_case 'config --apply starts the unit itself, and isolating a target leaves it' apply_restarts
tap_done
