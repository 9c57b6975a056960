// SPDX-License-Identifier: GPL-2.0
/* panel-mqtt with 1,000 displays: the time from a message to its frame, and its memory. */
#include <fcntl.h>
#include <libdisp.h>
#include <mosquitto.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define LINES 10
#define PER_LINE 100
#define DISPLAYS (LINES * PER_LINE)
#define ROUNDS 300
#define PORT 1883

/* What the listener, a process of its own as the bridge is, has heard. */
struct heard {
	int online, read, written;
	int64_t hop_ns;
};

static volatile struct heard *heard;

static pid_t start(const char *program, const char *configuration)
{
	const pid_t pid = fork_tied();
	char path[64];
	FILE *file;

	if (pid)
		return pid;
	snprintf(path, sizeof(path), "/run/bench-%s.conf", program);
	file = fopen(path, "we");
	CHECK(file && fputs(configuration, file) >= 0 && !fclose(file));
	dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
	closefrom(STDERR_FILENO + 1);
	execlp(program, program, "-c", path, NULL);
	die("%s", program);
}

static struct mosquitto *client_new(void)
{
	struct mosquitto *client = mosquitto_new(NULL, true, NULL);

	CHECK(client && !mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1));
	CHECK(EVENTUALLY(!mosquitto_connect(client, "127.0.0.1", PORT, UINT16_MAX)));
	return client;
}

static void on_message(struct mosquitto *client, void *unused, const struct mosquitto_message *got)
{
	const int64_t now = now_ns();
	const char *leaf = strrchr(got->topic, '/');

	(void)client;
	(void)unused;
	if (!strcmp(leaf, "/set"))
		heard->hop_ns = now;
	heard->online += !strcmp(leaf, "/status");
	heard->written += !strcmp(leaf, "/volume");
	/* The last property that the bridge reads of this model. */
	heard->read += !strcmp(leaf, "/backlight");
}

static int listen_to_all(void)
{
	static const char *const filters[] = { "hop/+/+/+/set", "panel/bench/+/volume",
					       "panel/bench/+/backlight", "panel/bench/status" };
	struct mosquitto *client = client_new();

	mosquitto_message_callback_set(client, on_message);
	for (size_t i = 0; i < COUNT(filters); i++)
		CHECK(!mosquitto_subscribe(client, NULL, filters[i], 0));
	return mosquitto_loop_forever(client, -1, 1);
}

/* Milliseconds from @start to when the simulator got the one command for @volume. */
static double until_frame(struct sim *sim, int64_t start, int volume)
{
	char line[256], wanted[16];
	double at = 0;

	snprintf(wanted, sizeof(wanted), "AVL:%03d>", volume);
	sim_count(sim, "frames");
	clearerr(sim->log);
	while (fgets(line, sizeof(line), sim->log))
		if (!at && strstr(line, " rx ") && strstr(line, wanted))
			at = strtod(line, NULL) * 1000;
	CHECK(at > MS(start));
	return at - MS(start);
}

/* Returns when it was sent. Then it sleeps, so as not to take the processor. */
static int64_t send_volume(struct mosquitto *client, const char *root, const char *name, int volume)
{
	char topic[80], value[8];
	int64_t start;

	snprintf(topic, sizeof(topic), "%s/bench/%s/volume/set", root, name);
	snprintf(value, sizeof(value), "%d", volume);
	start = now_ns();
	CHECK(!mosquitto_publish(client, NULL, topic, (int)strlen(value), value, 0, false));
	nap_ms(30);
	return start;
}

static void time_writes(struct sim *sim)
{
	double ours[ROUNDS], direct[ROUNDS], hop[ROUNDS], base;
	struct mosquitto *client = client_new();

	CHECK(!fseek(sim->log, 0, SEEK_END));
	for (int round = 0; round < ROUNDS; round++) {
		const int which = round * 37 % DISPLAYS, written = heard->written;
		struct disp_panel *panel;
		int64_t start;
		char name[32];

		snprintf(name, sizeof(name), "fleet%d-%d", which / PER_LINE, which % PER_LINE + 1);
		start = send_volume(client, "panel", name, 31);
		CHECK(EVENTUALLY(heard->written == written + 1));
		ours[round] = until_frame(sim, start, 31);

		/* The display is open and its properties are known, as they are to the bridge. */
		CHECK(!disp_panel_open(name, DISP_OPEN_WRITE, &panel));
		CHECK(!disp_panel_check(panel, "volume", "32"));
		nap_ms(30);
		start = now_ns();
		CHECK(!disp_panel_set(panel, "volume", "32"));
		CHECK(EVENTUALLY(heard->written == written + 2));
		direct[round] = until_frame(sim, start, 32);
		disp_panel_close(panel);

		nap_ms(30);
		start = send_volume(client, "hop", name, 33);
		CHECK(EVENTUALLY(heard->hop_ns > start));
		hop[round] = MS(heard->hop_ns - start);
	}
	mosquitto_destroy(client);
	base = median(direct, ROUNDS) + median(hop, ROUNDS);
	report_ratio(&(struct row){ "MQTT message to its frame, 1,000 displays", "ms",
				    median(ours, ROUNDS), "libdisp and the broker's hop", base, 0,
				    1.5 });
	report_note("the broker's hop alone", median(hop, ROUNDS) * 1000, "us");
}

/* Attaches the lines from @first to @end. Returns the bridge's KiB once it has read them all. */
static double grow(struct sim *sim, int *ttys, int first, int end, pid_t bridge)
{
	struct model model;
	char path[32];

	model_shipped(&model, "th-32ef1");
	model_chain(&model, PER_LINE);
	/* After its first reading the bridge then leaves the lines to the writes. */
	model.attach.poll_ms = PANEL_INTERVAL_MAX_MS;
	for (int i = first; i < end; i++) {
		memset(model.attach.name, 0, sizeof(model.attach.name));
		snprintf(model.attach.name, sizeof(model.attach.name), "fleet%d", i);
		ttys[i] = line_attach(tty_open(sim_line(sim, i)), &model);
		CHECK(EVENTUALLY(heard->read >= (i + 1) * PER_LINE));
	}
	snprintf(path, sizeof(path), "/proc/%d/status", bridge);
	return (double)file_number(path, "RssAnon:");
}

static void finish(pid_t pid)
{
	kill(pid, SIGTERM);
	waitpid(pid, NULL, 0);
}

void bench_mqtt(void)
{
	const pid_t broker = start("mosquitto", "listener 1883 127.0.0.1\nallow_anonymous true\n"
						"set_tcp_nodelay true\nlog_type error\n");
	double none, hundred, thousand;
	struct call listener;
	int ttys[LINES];
	struct sim sim;
	pid_t bridge;

	heard = shared_alloc(sizeof(*heard));
	mosquitto_lib_init();
	CALL_START(&listener, listen_to_all());
	mosquitto_destroy(client_new());
	bridge = start("panel-mqtt", "[mqtt]\nhost = 127.0.0.1\nnode = bench\n");
	CHECK(EVENTUALLY(heard->online));
	sim_start(&sim, "--model th-32ef1 --ids 1-100 --count 10 --timing off " UNPACED);

	none = grow(&sim, ttys, 0, 0, bridge);
	hundred = grow(&sim, ttys, 0, 1, bridge) - none;
	thousand = grow(&sim, ttys, 1, LINES, bridge) - none;
	time_writes(&sim);
	report_ratio(&(struct row){ "memory of panel-mqtt for 1,000 displays", "KiB", thousand,
				    "10 times 100", 10 * hundred, 0, 1 });
	report_note("the same for each further display",
		    (thousand - hundred) / (DISPLAYS - PER_LINE), "KiB");

	finish(bridge);
	call_kill(&listener);
	finish(broker);
	for (int i = 0; i < LINES; i++)
		line_close(ttys[i]);
	sim_stop(&sim);
}
