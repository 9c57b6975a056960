/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that the module builds for, from 6.1 on. */
#ifndef PANEL_COMPAT_H
#define PANEL_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define PANEL_UEVENT_DEVICE struct device
#else
#define PANEL_UEVENT_DEVICE const struct device
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define PANEL_RX_FLAG char
#define PANEL_RX_COUNT int
#else
#define PANEL_RX_FLAG u8
#define PANEL_RX_COUNT size_t
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void panel_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#else
#define panel_hrtimer_setup hrtimer_setup
#endif

#endif
