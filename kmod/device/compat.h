/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that the module builds for, from 5.15 on. */
#ifndef PANEL_COMPAT_H
#define PANEL_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/tty.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 15, 0)
#error "n_panel needs Linux 5.15 or later"
#endif

/* The number was free before it had a name. */
#ifndef N_DEVELOPMENT
#define N_DEVELOPMENT 29
#endif

/* The first parameters of a discipline's ioctl. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 17, 0)
#define PANEL_IOCTL_TTY struct tty_struct *tty, struct file *file
#else
#define PANEL_IOCTL_TTY struct tty_struct *tty
#endif

/* Only for a function with those parameters: the file must not be NULL. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 16, 0)
#define panel_tty_mode_ioctl(tty, cmd, arg) tty_mode_ioctl(tty, file, cmd, arg)
#else
#define panel_tty_mode_ioctl tty_mode_ioctl
#endif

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
