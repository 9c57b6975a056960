// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "line.h"
#include "util.h"

int ldisc_number(void)
{
	return (int)file_number("/proc/tty/ldiscs", PANEL_LDISC_NAME);
}

int ldisc_set(int tty, int number)
{
	return xioctl(tty, TIOCSETD, &number);
}

int tty_open(const char *path)
{
	const int tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct termios mode;

	if (tty < 0 || ldisc_set(tty, N_TTY) || tcgetattr(tty, &mode))
		die("%s", path);
	cfmakeraw(&mode);
	cfsetspeed(&mode, B9600);
	mode.c_cflag |= CLOCAL | CREAD;
	if (tcsetattr(tty, TCSANOW, &mode) || fcntl(tty, F_SETFL, 0))
		die("%s", path);
	return tty;
}

int pty_open(int *master)
{
	*master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (*master < 0 || unlockpt(*master))
		die("opening a pty");
	return tty_open(ptsname(*master));
}

int line_try(int tty, struct model *model)
{
	if (model->setup) {
		model->setup->line = model->attach;
		return xioctl(tty, PANEL_IOC_SETUP, model->setup);
	}
	model->attach.props = (uintptr_t)model->props;
	return xioctl(tty, PANEL_IOC_ATTACH, &model->attach);
}

int line_attach(int tty, struct model *model)
{
	if (ldisc_set(tty, ldisc_number()) || line_try(tty, model))
		die("attaching %s", model->attach.name);
	return tty;
}

void line_close(int tty)
{
	/* A pty keeps its discipline for as long as its master is open. */
	ldisc_set(tty, N_TTY);
	close(tty);
}

int line_set_carrier(int tty, enum panel_carrier carrier)
{
	struct panel_set_carrier request = { .carrier = carrier };

	return xioctl(tty, PANEL_IOC_SET_CARRIER, &request);
}
