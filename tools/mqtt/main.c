// SPDX-License-Identifier: GPL-2.0
/* panel-mqtt: options, privileges, and the thread that waits for displays' news. */
#include <errno.h>
#include <getopt.h>
#include <grp.h>
#include <pwd.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <systemd/sd-daemon.h>

#include "config.h"
#include "display.h"
#include "topics.h"

/* Of wrong usage and of a bad configuration. The unit does not start again after it. */
#define EXIT_USAGE 2
/* From sysusers.conf. Until that is installed, nobody stands in. */
#define USER "panel-mqtt"
#define NOBODY 65534

static const char usage[] =
	"Usage: panel-mqtt [--config FILE] [--check]\n"
	"Connects this computer's displays to an MQTT broker and Home Assistant.\n\n"
	"  -c, --config FILE  Read FILE in place of " CONFIG_PATH "\n"
	"      --check        Only check the file, and print what it means\n"
	"  -h, --help         Show this help\n"
	"      --version      Show the version\n";

/* Root is needed only to read the credentials. */
static int drop_privileges(void)
{
	const struct group *panel = getgrnam("panel");
	const struct passwd *user = getpwnam(USER);

	for (unsigned long cap = 0; !prctl(PR_CAPBSET_DROP, cap, 0UL, 0UL, 0UL); cap++)
		;
	if (!geteuid() &&
	    (setgroups(panel ? 1 : 0, panel ? &panel->gr_gid : NULL) ||
	     setgid(user ? user->pw_gid : NOBODY) || setuid(user ? user->pw_uid : NOBODY)))
		return -1;
	return prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL);
}

/* Each display takes two descriptors. */
static void allow_many_files(void)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files))
		return;
	files.rlim_cur = files.rlim_max;
	setrlimit(RLIMIT_NOFILE, &files);
}

static int watch(int epoll, int fd, void *tag)
{
	return epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){ EPOLLIN, { tag } });
}

static int watch_signals(int epoll)
{
	sigset_t ending;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&ending);
	sigaddset(&ending, SIGTERM);
	sigaddset(&ending, SIGINT);
	sigprocmask(SIG_BLOCK, &ending, NULL);
	return watch(epoll, signalfd(-1, &ending, SFD_CLOEXEC), NULL);
}

/* A removal shows on the display's own descriptor. */
static int take_hotplug(struct disp_finder *finder, int epoll)
{
	const char *path;
	int change;

	while ((change = disp_finder_next(finder, NULL, &path)) > 0)
		if (change == DISP_FINDER_ADDED)
			display_add(path, epoll);
	return change;
}

static int serve(void)
{
	const int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct disp_finder *finder;
	int err = disp_finder_new(DISP_FINDER_FOLLOW, &finder);

	if (!err && (watch_signals(epoll) || watch(epoll, disp_finder_get_fd(finder), finder))) {
		say("cannot wait for events: %m");
		return EXIT_FAILURE;
	}
	/* Before the broker, which would else be told that they are gone. */
	if (!err)
		err = take_hotplug(finder, epoll);
	if (!err) {
		broker_start(&topics_ops);
		sd_notify(0, "READY=1");
	}
	while (!err) {
		struct epoll_event ready;

		/* One at a time, since each may free a display. */
		if (UNLOCKED(epoll_wait(epoll, &ready, 1, -1)) < 1)
			continue;
		if (!ready.data.ptr) {
			broker_stop();
			return EXIT_SUCCESS;
		}
		if (ready.data.ptr == finder)
			err = take_hotplug(finder, epoll);
		else
			display_take_events(ready.data.ptr, epoll);
	}
	say("%s", disp_error_message());
	return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, 'k' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{},
	};
	const char *path = CONFIG_PATH;
	bool only_check = false;
	int option;

	while ((option = getopt_long(argc, argv, "c:h", options, NULL)) == 'c' || option == 'k') {
		path = option == 'c' ? optarg : path;
		only_check |= option == 'k';
	}
	if (option == 'h' || option == 'V')
		return fputs(option == 'h' ? usage : "panel-mqtt " PANEL_VERSION "\n", stdout) < 0;
	if (option != -1 || optind < argc) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	if (!config_load(path))
		return EXIT_USAGE;
	config_print();
	if (only_check)
		return EXIT_SUCCESS;
	fflush(stdout);
	allow_many_files();
	if (drop_privileges()) {
		say("cannot give up root's privileges: %m");
		return EXIT_FAILURE;
	}
	pthread_mutex_lock(&big_lock);
	/* Not exit(): other threads may be waiting inside the libraries that it would shut down. */
	_exit(serve());
}
