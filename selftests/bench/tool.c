// SPDX-License-Identifier: GPL-2.0
/* With udev and panelctl, as on an installed machine. */
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define NAME "bench"
#define ROUNDS 41
#define IDLE_MS 10000
#define AGE_DAY "86400000"
#define AGE_DEFAULT "1000"
#define WALL 9

static pid_t spawn(const char *const *argv)
{
	posix_spawn_file_actions_t actions;
	pid_t pid;

	CHECK(!posix_spawn_file_actions_init(&actions));
	CHECK(!posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0));
	CHECK(!posix_spawn(&pid, argv[0], &actions, NULL, (char *const *)argv, environ));
	posix_spawn_file_actions_destroy(&actions);
	return pid;
}

#define SPAWN(...) spawn((const char *const[]){ __VA_ARGS__, NULL })

static void finish(pid_t pid)
{
	int status;

	CHECK(waitpid(pid, &status, 0) == pid && !status);
}

/* Returns the holder, once udev is done with the node @last and all before it. */
static pid_t hold(const struct sim *sim, const char *model, const char *ids, const char *max_age_ms,
		  const char *last)
{
	const pid_t holder = SPAWN("/usr/bin/panelctl", "attach", sim->tty, "--model", model,
				   "--name", NAME, "--ids", ids, "--max-age-ms", max_age_ms);

	CHECK(EVENTUALLY(!access(last, F_OK)));
	finish(SPAWN("/bin/udevadm", "settle"));
	return holder;
}

static void release(pid_t holder, struct sim *sim)
{
	kill(holder, SIGTERM);
	finish(holder);
	sim_stop(sim);
	finish(SPAWN("/bin/udevadm", "settle"));
}

void bench_get(void)
{
	double ours[ROUNDS], cat[ROUNDS];
	struct sim sim;
	pid_t holder;

	sim_start(&sim, "--model th-32ef1 --ids 1");
	holder = hold(&sim, "th-32ef1", "1", AGE_DAY, "/run/panel/" NAME);
	for (int round = 0; round < ROUNDS; round++) {
		cat[round] = TIMED(finish(SPAWN("/bin/cat", "/run/panel/" NAME "/volume")));
		ours[round] = TIMED(finish(SPAWN("/usr/bin/panelctl", "get", NAME, "volume")));
	}
	CHECK(sim_count(&sim, "frames") == 1);
	report_ratio(&(struct row){ "`panelctl get` of a cached value", "ms", median(ours, ROUNDS),
				    "`cat`", median(cat, ROUNDS), 0, 3 });
	release(holder, &sim);
}

void bench_status(void)
{
	struct row row = { "`panelctl status` of 25 TH-32EF1", "ms", 0, "wire time", 0, 0, 1.10 };
	struct sim sim;
	pid_t holder;

	sim_start(&sim, "--model th-32ef1 --ids 1-25 --latency 0");
	holder = hold(&sim, "th-32ef1", "1-25", AGE_DAY, "/run/panel/" NAME "-all");
	sim_do(&sim, "reset");
	row.ours = TIMED(finish(SPAWN("/usr/bin/panelctl", "status", NAME "-*")));
	CHECK(sim_count(&sim, "queries") >= 3L * CHAIN);
	row.base = wire_ms(&sim);
	report_ratio(&row);
	release(holder, &sim);
}

/* Power, input, volume, mute, video mute, backlight, aspect, signal and temperature. */
static void bare_status(int tty)
{
	static const uint8_t commands[] = { 0x11, 0x14, 0x12, 0x13, 0xF9, 0x58, 0x15, 0x0D, 0x0D };

	for (uint8_t id = 1; id <= CHAIN; id++)
		for (size_t i = 0; i < COUNT(commands); i++)
			bare_mdc(tty, id, commands[i], -1);
}

/* One that asked less would be quicker. */
static void check_all_read(const char *name)
{
	struct node node;

	CHECK(!node_find(&node, name));
	for (enum panel_prop prop = 0; prop < N_PROPS; prop++)
		CHECK(node_get(&node, prop, PANEL_GET_CACHED) >= 0);
	node_close(&node);
}

void bench_samsung(void)
{
	struct row row = { "`panelctl status` of 25 Samsung", "ms", 0, "bare loop", 0, 0, 0.6 };
	struct sim sim;
	pid_t holder;
	int tty;

	sim_start(&sim, "--model samsung-mdc --ids 1");
	holder = hold(&sim, "samsung-mdc", "1", AGE_DEFAULT, "/run/panel/" NAME);
	sim_do(&sim, "reset");
	finish(SPAWN("/usr/bin/panelctl", "status", NAME));
	check_all_read(NAME);
	report_amount("`panelctl status` of a Samsung", (double)sim_count(&sim, "frames"), "frames",
		      4, "nine properties");
	release(holder, &sim);

	sim_start(&sim, "--model samsung-mdc --ids 1-25 --count 2");
	holder = hold(&sim, "samsung-mdc", "1-25", AGE_DEFAULT, "/run/panel/" NAME "-all");
	tty = tty_open(sim_line(&sim, 1));
	row.base = TIMED(bare_status(tty));
	row.ours = TIMED(finish(SPAWN("/usr/bin/panelctl", "status", NAME "-*")));
	check_all_read(NAME "-25");
	report_ratio(&row);
	close(tty);
	release(holder, &sim);
}

void bench_confirm(void)
{
	static const char all[] = NAME "-all";
	struct sim sim;
	pid_t holder;

	sim_start(&sim, "--model th-55lfv9 --ids 1-9");
	holder = hold(&sim, "th-55lfv9", "1-9", AGE_DEFAULT, "/run/panel/" NAME "-all");
	sim_do(&sim, "reset");
	finish(SPAWN("/usr/bin/panelctl", "set", all, "volume=9", "--confirm"));
	for (int id = 1; id <= WALL; id++)
		CHECK(sim_volume(&sim, id) == 9);
	CHECK(sim_count(&sim, "queries") >= WALL && !sim_count(&sim, "violations"));
	report_amount("`panelctl set --confirm` of nine TH-55LFV9",
		      (double)sim_count(&sim, "frames"), "frames", WALL + 1, "");
	release(holder, &sim);
}

static long switches(pid_t pid)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/status", pid);
	return file_number(path, "\nvoluntary_ctxt_switches:");
}

void bench_idle(void)
{
	static const char *const events[] = {
		"timer/hrtimer_expire_entry",
		"timer/timer_expire_entry",
		"workqueue/workqueue_execute_start",
		NULL,
	};
	char control[64];
	struct node node;
	struct sim sim;
	pid_t holder;
	long count;

	sim_start(&sim, "--model th-32ef1 --ids 1");
	holder = hold(&sim, "th-32ef1", "1", AGE_DAY, "/run/panel/" NAME);
	CHECK(!node_find(&node, NAME));

	trace_mount();

	/* With polling on, to show that wake-ups would be seen. */
	trace_start(events);
	CHECK(!attr_write(&node, "poll_ms", "500"));
	nap_ms(1000);
	CHECK(!attr_write(&node, "poll_ms", "0"));
	CHECK(!attr_write(&node, "volume", "5"));
	count = trace_stop(events, NULL);
	CHECK(count > 0);
	snprintf(control, sizeof(control), "polling for 1 s: %ld", count);

	count = -switches(holder);
	trace_start(events);
	nap_ms(IDLE_MS);
	count += trace_stop(events, NULL) + switches(holder);
	report_amount("10 s idle, module and holder", (double)count, "wake-ups", 0, control);
	node_close(&node);
	release(holder, &sim);
}
