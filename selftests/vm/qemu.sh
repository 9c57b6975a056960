# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The guest's hardware.

# qemu_cable NAME WORK
# The character device NAME, joined through a socket to a port of that name in the guest.
qemu_cable() {
	QEMU+=(
		-chardev "socket,id=$1,path=$2/$1,server=on,wait=off"
		-chardev "socket,id=$1-far,path=$2/$1"
		-device "virtserialport,chardev=$1-far,name=$1"
	)
}

# qemu_pc LOG
qemu_pc() {
	QEMU=(
		qemu-system-x86_64
		# The less ACPI code there is to interpret, the sooner the debug kernel is up.
		-machine 'q35,sata=off,smbus=off,i8042=off,vmport=off,smm=off'
		-global ICH9-LPC.acpi-pci-hotplug-with-bridge-support=off
		-serial "file:$1" -serial chardev:uart1 -serial chardev:uart2
	)
	if [[ ${KVM:-0} != 0 ]]; then
		QEMU+=(-accel kvm -cpu host)
	else
		QEMU+=(-accel tcg -cpu 'qemu64,+rdrand')
	fi
}

# qemu_arm64 LOG: the processor of a Raspberry Pi 4. The machine's one PL011 is
# left for a display, and a card gives it the three ports of the PC.
qemu_arm64() {
	QEMU=(
		qemu-system-aarch64 -machine virt -accel tcg -cpu cortex-a72 -serial chardev:pl011
		-chardev "file,id=console,path=$1"
		-device 'pci-serial-4x,chardev1=console,chardev2=uart1,chardev3=uart2,addr=2'
	)
	cables+=(pl011)
}

# qemu_arguments NAME KERNEL ROOT WORK LOG SHELL: sets QEMU, the command.
qemu_arguments() {
	local name=$1 kernel=$2 root=$3 work=$4 log=$5 shell=$6
	local cable cables=(monitor usb{1..8} uart{1,2}) usb='qemu-xhci,p2=8,p3=0'
	local cmdline=(
		console=ttyS0 loglevel=5 panic=-1 printk.devkmsg=on
		systemd.unit=multi-user.target systemd.show_status=0
		# At fixed addresses, QEMU reuses its translations from one process to the next.
		norandmaps nokaslr
		mitigations=off audit=0 apparmor=0 lsm=capability init_on_alloc=0
		cryptomgr.notests
		# An emulated CPU can miss another's patching of the kernel, of which boot
		# does much, and crash. The agent starts the other CPUs.
		maxcpus=1
		# A busy host may stop the guest for any length of time.
		tsc=reliable no_timer_check nowatchdog rcupdate.rcu_cpu_stall_timeout=300
		sysctl.kernel.hung_task_timeout_secs=600 udev.event_timeout=600
	)

	[[ ${TRACEFS-} ]] || cmdline+=('initcall_blacklist=tracer_init_tracefs,trace_eval_init')
	# Under Linux 7.3, an adapter on QEMU's xHCI can stay deaf when it is opened again.
	[[ $name != newest* ]] || usb='pci-ohci,num-ports=8'
	if [[ $name == arm64* ]]; then
		qemu_arm64 "$log"
	else
		qemu_pc "$log"
	fi
	# While the guest works, its clock counts instructions, so a slow or busy host
	# makes nothing in it late. QEMU does this reliably for one CPU only.
	[[ ${CPUS-} != 1 || ${QEMU[*]} != *'-accel tcg'* ]] ||
		QEMU+=(-icount 'shift=0,sleep=on' -rtc clock=vm)
	QEMU+=(
		-nodefaults -no-user-config -display none -nic none -no-reboot
		-sandbox 'on,spawn=deny' -smp "${CPUS:-2}" -m "${MEMORY:-1G}"
		-kernel "$kernel/vmlinux" -initrd "$work/initramfs.cpio" -append "${cmdline[*]}"
		-drive "file=$root,format=raw,if=none,id=root,snapshot=on"
		-device 'virtio-blk-pci,drive=root,addr=3'
		-drive "file=$work/files.tar,format=raw,if=none,id=files,readonly=on"
		-device 'virtio-blk-pci,drive=files,addr=4'
		-device "$usb,addr=5"
		-device 'virtio-serial-pci,max_ports=15,addr=6'
		-chardev 'file,id=results,path=/dev/fd/5'
		-device 'virtserialport,chardev=results,name=results'
	)
	for cable in "${cables[@]}"; do
		qemu_cable "$cable" "$work"
	done
	QEMU+=(-mon 'monitor,mode=control')
	[[ -z $shell ]] || QEMU+=(-chardev 'stdio,id=shell,signal=off' -device 'virtconsole,chardev=shell')
}
