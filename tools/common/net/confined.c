// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <grp.h>
#include <linux/capability.h>
#include <pwd.h>
#include <signal.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "confined.h"

/* From sysusers.conf. Until that is installed, nobody stands in. */
#define USER "panel-net"
#define NOBODY 65534

static int drop_privileges(void)
{
	const struct passwd *user = geteuid() ? NULL : getpwnam(USER);
	const uid_t uid = user ? user->pw_uid : NOBODY;
	const gid_t gid = user ? user->pw_gid : NOBODY;
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	const struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {};

	for (unsigned long cap = 0; !prctl(PR_CAPBSET_DROP, cap, 0UL, 0UL, 0UL); cap++)
		;
	/* In a container, root may have no other user to become, or no right to. */
	if (!geteuid() && (setgroups(0, NULL) || setgid(gid) || setuid(uid)) && errno != EPERM &&
	    errno != EINVAL)
		return -errno;
	if (syscall(SYS_capset, &header, none) || prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL))
		return -errno;
	return 0;
}

static int confine(int fd, int channel)
{
	const int last = MAX(MAX(fd, channel), STDERR_FILENO), err = drop_privileges();
	sigset_t none;

	for (int other = 0; other < last; other++)
		if (other != fd && other != channel && other != STDERR_FILENO)
			close(other);
	closefrom(last + 1);
	/* The terminal's signals are for the parent, and the child cannot type into it. */
	setsid();
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	return err;
}

int confined_start(struct confined *child, int fd, void (*run)(void *arg, int channel), void *arg)
{
	int ends[2], err = -ECHILD;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return -errno;
	*child = (struct confined){ .pid = fork(), .channel = ends[0] };
	if (!child->pid) {
		err = confine(fd, ends[1]);
		if (send(ends[1], &err, sizeof(err), MSG_NOSIGNAL) > 0 && !err)
			run(arg, ends[1]);
		_exit(0);
	}
	if (child->pid < 0)
		err = -errno;
	close(ends[1]);
	TEMP_FAILURE_RETRY(recv(ends[0], &err, sizeof(err), 0));
	if (err && child->pid > 0)
		confined_stop(child);
	if (err)
		close(ends[0]);
	return err;
}

void confined_stop(const struct confined *child)
{
	/* Not a signal: a unit may not send one to another user's process. */
	shutdown(child->channel, SHUT_RDWR);
	TEMP_FAILURE_RETRY(waitpid(child->pid, NULL, 0));
}
