// SPDX-License-Identifier: GPL-2.0
/* panel-sim: simulated displays on ptys, devices and sockets. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "args.h"
#include "control.h"

#define EXIT_USAGE 2

static const char help[] =
	"Usage: panel-sim [--control WHERE] [--log FILE] [--background] LINE [--next LINE]...\n"
	"       panel-sim --send CONTROL COMMAND...\n"
	"Simulates displays on serial lines. Prints 'ready PID CONTROL ADDRESS...' once open.\n"
	"\n"
	"  --control WHERE      a Unix socket's path, tcp:PORT, or - for standard input\n"
	"  --log FILE           append the traffic; - is standard error\n"
	"  --background         return once ready\n"
	"\n"
	"A LINE is a model, one endpoint and any options:\n"
	"  --model MODEL        one of those below\n"
	"  --replay FILE        answer the captured requests as FILE says\n"
	"  --pty PATH | --tty DEVICE | --unix PATH | --tcp [HOST:]PORT\n"
	"  --ids LIST           a chain, such as 1-9,12\n"
	"  --count N            N such lines; %d in the endpoint numbers them\n"
	"  --set KEY=VALUE      the starting state, such as power=off\n"
	"  --baud N             pace of the bytes (9600); 0 for none\n"
	"  --latency MS         delay of each reply (10)\n"
	"  --chunk N            bytes handed over at once (32)\n"
	"  --eco normal|low     low: standby answers nothing\n"
	"  --warmup MS          length of the warm-up after power-on (0)\n"
	"  --warmup-mode MODE   refuse, ignore, lose or mixed\n"
	"  --power-lag MS       the power query lags behind power-on (0)\n"
	"  --cooldown MS        after power-off, commands fare as in a warm-up (0)\n"
	"  --off-lag MS         the power query lags behind power-off (0)\n"
	"  --no-signal-off MS   without a signal, it switches itself off after MS (0: never)\n"
	"  --power-latency MS   the reply to a change of power takes this long (0)\n"
	"  --timing SCOPE       check the gap for the line or each display, or off\n"
	"  --slack MS           delay that the timing rules forgive (20)\n"
	"  --frame-timeout MS   forget an unfinished request after this silence (300)\n"
	"  --seed N             seed of the faults (1)\n"
	"  --fault NAME=RATE    split merge duplicate stale late junk echo silent ignore\n"
	"                       refuse lose drop-request drop-reply corrupt-request\n"
	"                       corrupt-reply wrong-id flood; RATE is 0 to 1\n"
	"  --late MS            longest delay of late and stale (1500)\n"
	"  --flood MS           length of a flood (0: endless)\n"
	"  --quirk NAME,...     power-junk silent-same silent-unknown loopback wrong-baud\n"
	"                       any-context busy-warmup standby-refuses\n"
	"                       deaf-warmup doubled own-baud, and the model's own\n"
	"  --lan 1|2            Panasonic's LAN protocol, on a socket\n"
	"  --login              the prompts Login: and Password:, on a socket\n"
	"  --digest KIND        of a pjlink on a socket: md5, md5-echo, md5-silent,\n"
	"                       sha256 or sha256-swap\n"
	"  --exclusive          turn a second client away\n"
	"  --credentials FILE   ask for the user:password in FILE; a samsung-mdc\n"
	"                       on a socket asks for TLS and the PIN in FILE\n"
	"  --challenge HEX      greet with these 8 characters\n"
	"  --lan-close WHEN     after each reply, or MS of idleness (30000)\n"
	"  --lan-replies FORM   short (001) or full (00QPW:1), in protocol 2\n"
	"  --serve N            hear only N commands on a connection, and leave it open\n"
	"  --away-on MS         leave the network for MS after acknowledging power-on\n"
	"  --away-off MS        the same after power-off\n"
	"  --mac ADDRESS        leave the network in standby, until a magic packet for it\n"
	"  --wake [HOST:]PORT   where that is heard, by UDP; 0.0.0.0:9 as on a display\n"
	"  --greeting TEXT      say this to each new client; it may hold \\r, \\n and \\xNN\n"
	"  --turn-away TEXT     say this to each new client, and close\n"
	"  --answer TEXT        say this to whatever comes, in place of the displays\n"
	"\n"
	"Commands, after @N for line N:\n"
	"  get ID KEY, set ID KEY VALUE, dead ID, alive ID, say ID PAYLOAD, emit HEX...,\n"
	"  skip SECONDS, arm FAULT [N], calm, hold, release, option NAME VALUE,\n"
	"  count COUNTER, counters, reset, last, wait COUNTER N [MS],\n"
	"  await ID KEY VALUE [MS], disconnect, stall, revoke, network down|up,\n"
	"  quit\n"
	"\n"
	"See panel-sim(1).\n";

static int print_ready(const struct args *args, pid_t pid)
{
	printf("ready %d %s", pid, control_name());
	for (size_t i = 0; i < args->port_count; i++)
		printf(" %s", args->ports[i].address.text);
	putchar('\n');
	return fflush(stdout) ? complain(-errno, "standard output") : 0;
}

static int go_background(const struct args *args)
{
	bool logs_to_stderr = args->log && !strcmp(args->log, "-");
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);
	pid_t pid = null < 0 ? -1 : fork();

	if (pid < 0)
		return complain(-errno, "cannot go into the background");
	if (pid)
		_exit(print_ready(args, pid) ? EXIT_FAILURE : EXIT_SUCCESS);
	setsid();
	/* Whoever reads our output through a pipe must see its end. */
	dup2(null, STDIN_FILENO);
	dup2(null, STDOUT_FILENO);
	if (!logs_to_stderr)
		dup2(null, STDERR_FILENO);
	close(null);
	return 0;
}

static int start(struct args *args)
{
	struct rlimit files;
	int err = loop_init();

	/* A line takes up to two descriptors. */
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
	if (!err && args->log)
		err = log_open(args->log);
	/* First, so that a second start with the same paths fails before it takes any link. */
	if (!err && args->control)
		err = control_open(args->control, args->ports, args->port_count);
	for (size_t i = 0; !err && i < args->port_count; i++)
		err = port_open(&args->ports[i]);
	if (err)
		return err;
	return args->background ? go_background(args) : print_ready(args, getpid());
}

static int run(struct args *args)
{
	int err = start(args), status = EXIT_SUCCESS;

	while (!err) {
		uint64_t now = loop_now(), deadline = SIM_NEVER;

		for (size_t i = 0; i < args->port_count; i++)
			deadline = sooner(deadline, port_serve(&args->ports[i], now));
		deadline = sooner(deadline, control_serve(now));
		log_flush();
		if (loop_stopped(&status))
			return status == EXIT_SUCCESS ? 0 : -EIO;
		err = loop_wait(deadline);
	}
	return err;
}

static void print_help(void)
{
	char quirks[SIM_VALUE_MAX];

	printf("%s\nModels, and their own quirks:\n", help);
	for (size_t i = 0; sim_model_name(i); i++) {
		sim_model_quirks(i, quirks);
		printf("  %-*s%s\n", *quirks ? 20 : 0, sim_model_name(i), quirks);
	}
}

int main(int argc, char **argv)
{
	struct args args = { 0 };
	int err = args_parse(&args, argc, argv);

	if (!err && args.help)
		print_help();
	else if (!err && args.version)
		puts("panel-sim " PANEL_VERSION);
	else if (!err)
		err = args.send ? send_command(args.control, args.send) : run(&args);

	for (size_t i = 0; i < args.port_count; i++)
		port_close(&args.ports[i]);
	free(args.ports);
	log_flush();
	control_close();
	if (err)
		return err == -EINVAL ? EXIT_USAGE : EXIT_FAILURE;
	return EXIT_SUCCESS;
}
