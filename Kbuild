# SPDX-License-Identifier: GPL-2.0
obj-m := n_panel.o

n_panel-y := $(addprefix kmod/codec/,codec.o stx.o table.o table_check.o rules.o builtin.o word.o)
n_panel-y += $(addprefix kmod/sched/,props.o props_check.o job.o power.o display.o doubt.o \
	frames.o match.o exchange.o queue.o poll.o plan.o keep.o retry.o framing.o write.o step.o \
	turn.o scheduler.o)
n_panel-y += $(addprefix kmod/device/,ldisc.o line.o load.o node.o request.o events.o chardev.o sysfs.o \
	hwmon.o restart.o number.o)

# Before 5.18, the kernel is C89.
ccflags-y := -std=gnu11
