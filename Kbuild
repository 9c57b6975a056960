# SPDX-License-Identifier: GPL-2.0
obj-m := n_panel.o

# Codecs, properties and scheduler, which also compile in user space.
n_panel-y := $(addprefix kmod/,codec.o codec_stx.o codec_a6.o codec_gpo.o props.o props_check.o \
	display.o exchange.o job.o plan.o queue.o receive.o scheduler.o)
# Their surroundings in the kernel.
n_panel-y += $(addprefix kmod/,ldisc.o line.o node.o request.o events.o chardev.o sysfs.o hwmon.o)
