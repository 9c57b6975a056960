// SPDX-License-Identifier: GPL-2.0
/* The public interface of the shared library, on the real module. */
#include <poll.h>

#include "../stand/sim.h"
#include "../stand/util.h"
#include "check.h"

#define PATIENCE_S 300
#define FAST "--baud 0 --latency 0 "

static struct sim sim;
static struct disp_panel *panel;
static char text[DISP_VALUE_SIZE];

/* The stand's processes end with the test's own; the names keep the tests apart. */
static int start(const char *name, const char *model, const char *options)
{
	snprintf(text, sizeof(text), "--model %s %s", model, options);
	sim_start(&sim, text);
	snprintf(text, sizeof(text), "--model %s --name %s", model, name);
	sim_hold(&sim, text);
	return disp_panel_open(name, DISP_OPEN_WRITE, &panel);
}

static const char *get(const char *name)
{
	if (disp_panel_get(panel, name, DISP_GET_FRESH, text, sizeof(text)))
		return disp_error_message();
	return text;
}

static const char *simulated(const char *key)
{
	return sim_do(&sim, "get 1 %s", key);
}

/* Ends the test, as failed, if none comes. */
static const struct disp_event *await(enum disp_event_type type)
{
	const struct disp_event *event;

	do {
		if (disp_panel_read_event(panel, PATIENCE_S * 1000, &event) != 1)
			abort();
	} while (disp_event_get_type(event) != type);
	return event;
}

static int await_change(struct disp_finder *finder, const char *wanted)
{
	struct pollfd hotplug = { .fd = disp_finder_get_fd(finder), .events = POLLIN };

	for (;;) {
		const char *name = "";
		int change = disp_finder_next(finder, &name, NULL);

		if (change < 0 || !strcmp(name, wanted))
			return change;
		if (change == DISP_FINDER_NONE && poll(&hotplug, 1, PATIENCE_S * 1000) != 1)
			return -ETIMEDOUT;
	}
}

FIXTURE(display)
{
	char unused;
};

FIXTURE_SETUP(display)
{
}

FIXTURE_TEARDOWN(display)
{
	disp_panel_close(panel);
	if (sim.pid)
		sim_stop(&sim);
}

TEST_F(display, is_found_opened_and_lost)
{
	const struct disp_event *event;
	struct disp_finder *finder;
	struct disp_panel *again;

	ASSERT_OK(disp_finder_new(DISP_FINDER_FOLLOW, &finder));
	ASSERT_OK(start("found", "gpo-ts", FAST));
	EXPECT_EQ(DISP_FINDER_ADDED, await_change(finder, "found"));
	EXPECT_STREQ("gpo-ts", disp_panel_get_model_name(panel));
	EXPECT_EQ(1, disp_panel_get_id(panel));

	const char *path = disp_panel_get_path(panel);
	const char *const names[] = { "FOUND", path, strrchr(path, '/') + 1, "/dev/panel/found",
				      "/run/panel/found" };

	for (size_t i = 0; i < DISP_COUNT(names); i++) {
		ASSERT_OK(disp_panel_open(names[i], 0, &again));
		EXPECT_STREQ("found", disp_panel_get_name(again));
		EXPECT_FAILS(EBADF, "reading only", disp_panel_set(again, "volume", "1"));
		disp_panel_close(again);
	}
	EXPECT_FAILS(ENOENT, "use found", disp_panel_open("fuond", 0, &again));
	EXPECT_FAILS(ENOTTY, "not a display", disp_panel_open(sim.tty, 0, &again));
	EXPECT_FAILS(EINVAL, "flags", disp_panel_open("found", 2, &again));

	sim_unhold(&sim);
	EXPECT_EQ(DISP_FINDER_REMOVED, await_change(finder, "found"));
	EXPECT_FAILS(ENODEV, "unplugged", disp_panel_set(panel, "fan", "on"));
	EXPECT_FAILS(ENODEV, "unplugged", disp_panel_read_event(panel, -1, &event));
	disp_finder_free(finder);
}

TEST_F(display, core_properties_and_events)
{
	const struct disp_event *event;
	int32_t value, min, max;
	int ticket;

	ASSERT_OK(start("core", "th-32ef1", FAST));
	EXPECT_FAILS(ENODATA, "remembered",
		     disp_panel_get_prop(panel, DISP_PROP_VOLUME, DISP_GET_CACHED, &value, NULL));
	EXPECT_OK(disp_panel_get_range(panel, DISP_PROP_VOLUME, &min, &max));
	EXPECT_EQ(100, max);
	EXPECT_OK(disp_panel_find_value(panel, DISP_PROP_INPUT, "dvi", &value));
	EXPECT_OK(disp_panel_set_prop(panel, DISP_PROP_INPUT, 0, value));
	EXPECT_STREQ("dvi", simulated("input"));
	EXPECT_STREQ("dvi", disp_event_get_text(await(DISP_EVENT_PROP)));

	EXPECT_OK(disp_panel_set(panel, "volume", "+5"));
	EXPECT_STREQ("25", simulated("volume"));
	sim_do(&sim, "set 1 volume 98");
	EXPECT_OK(disp_panel_get_prop(panel, DISP_PROP_VOLUME, DISP_GET_CACHED, &value, NULL));
	EXPECT_EQ(25, value);
	EXPECT_STREQ("98", get("volume"));

	ticket = disp_panel_set_prop(panel, DISP_PROP_VOLUME, DISP_SET_STEP | DISP_SET_NOWAIT, 5);
	ASSERT_GT(ticket, 0);
	event = await(DISP_EVENT_RESULT);
	EXPECT_EQ(ticket, disp_event_get_ticket(event));
	EXPECT_EQ(0, disp_event_get_error(event));
	EXPECT_EQ(100, disp_event_get_value(event));
	EXPECT_EQ(0, disp_event_get_lost(event));
	EXPECT_EQ(DISP_LINK_OK, disp_panel_get_link(panel));

	EXPECT_OK(disp_panel_subscribe(panel, 1U << DISP_EVENT_TRAFFIC));
	while (disp_panel_read_event(panel, 0, &event) == 1)
		EXPECT_NE(DISP_EVENT_TRAFFIC, disp_event_get_type(event));
	EXPECT_EQ(0, disp_panel_read_event(panel, 0, &event));
	EXPECT_EQ(10, disp_panel_transact(panel, "QPC:PIC", 7, text, sizeof(text)));
	EXPECT_EQ(0, memcmp(text, "QPC:PIC050", 10));
	EXPECT_STREQ("get contrast", disp_event_get_text(await(DISP_EVENT_TRAFFIC)));
	EXPECT_STREQ("contrast=50", disp_event_get_text(await(DISP_EVENT_TRAFFIC)));
	for (int i = 0; i < 100; i++)
		get("bass");
	EXPECT_GT(disp_event_get_lost(await(DISP_EVENT_TRAFFIC)), 0);
}

TEST_F(display, text_cannot_start_a_second_command)
{
	static const char *const texts[] = { "\003\002POF", "a\002POF", "a\003", "a\rPOF",
					     "a\nPOF" };

	ASSERT_OK(start("text", "th-32ef1", FAST));
	for (size_t i = 0; i < DISP_COUNT(texts); i++) {
		int len = snprintf(text, sizeof(text), "SSU:LDN%s", texts[i]);

		EXPECT_FAILS(EINVAL, "printable", disp_panel_set(panel, "network_name", texts[i]));
		EXPECT_EQ(-EINVAL,
			  disp_panel_transact(panel, text, (size_t)len, text, sizeof(text)));
	}
	EXPECT_EQ(0, sim_count(&sim, "rx_bytes"));
	EXPECT_OK(disp_panel_set(panel, "memory_name_1", ";AD94;RAD:000;POF"));
	EXPECT_STREQ(";AD94;RAD:000;POF", get("memory_name_1"));
	EXPECT_STREQ("on", simulated("power"));
}

TEST_F(display, a_write_that_succeeds_is_in_force)
{
	ASSERT_OK(start("force", "th-32ef1",
			FAST "--warmup 700 --warmup-mode lose --quirk silent-same"));
	EXPECT_OK(disp_panel_set(panel, "bass", "0"));
	sim_do(&sim, "option quirk no-silent-same");

	EXPECT_OK(disp_panel_set(panel, "power", "off"));
	EXPECT_FAILS(EHOSTDOWN, "power=on", disp_panel_set(panel, "bass", "5"));
	EXPECT_STREQ("1.0000 EF1", get("firmware"));
	EXPECT_OK(disp_panel_set(panel, "power", "on"));
	EXPECT_OK(disp_panel_set(panel, "clock", "2030-05-06 07:08"));
	EXPECT_STREQ("2030-05-06 07:08", get("clock"));
	sim_do(&sim, "arm lose");
	EXPECT_OK(disp_panel_set(panel, "bass", "5"));
	EXPECT_STREQ("005", simulated("AAC:BAS"));
}

TEST_F(display, failures_say_what_to_do)
{
	ASSERT_OK(start("why", "th-32ef1", FAST));
	EXPECT_FAILS(EINVAL, "use hdmi2, ", disp_panel_set(panel, "input", "hdim2"));
	EXPECT_FAILS(ERANGE, "use 0 to 100", disp_panel_set(panel, "volume", "101"));
	EXPECT_FAILS(EOPNOTSUPP, "panelctl settings", disp_panel_get(panel, "signal", 0, text, 9));
	EXPECT_FAILS(EOPNOTSUPP, "panelctl do", disp_panel_get(panel, "recall", 0, text, 9));
	EXPECT_EQ(0, sim_count(&sim, "rx_bytes"));

	sim_do(&sim, "arm silent");
	EXPECT_FAILS(ETIMEDOUT, "cable is straight", disp_panel_do(panel, "volume_up", NULL));
	EXPECT_EQ(1, sim_count(&sim, "toggles"));
	EXPECT_FAILS(ENOBUFS, "6 bytes", disp_panel_get(panel, "input", DISP_GET_FRESH, text, 5));
	EXPECT_FAILS(EREMOTEIO, "needs input=vga", disp_panel_set(panel, "sync", "green"));
}

TEST_F(display, a_chain)
{
	sim_start(&sim, FAST "--model th-55lfv9 --ids 1,2");
	sim_hold(&sim, "--model th-55lfv9 --name chain --ids 1,2");
	ASSERT_OK(disp_panel_open("chain-2", DISP_OPEN_WRITE, &panel));
	EXPECT_OK(disp_panel_set(panel, "tiling", "on,2,1,off,2"));
	EXPECT_NE(NULL, strstr(sim_heard(&sim), "<RAD:002;MDC:EXQ102010002>"));
	disp_panel_close(panel);

	ASSERT_OK(disp_panel_open("chain-all", DISP_OPEN_WRITE, &panel));
	EXPECT_EQ(DISP_ID_ALL, disp_panel_get_id(panel));
	EXPECT_STREQ("chain", disp_panel_get_line(panel));
	EXPECT_FAILS(EOPNOTSUPP, "'chain-*'", disp_panel_get(panel, "tiling", 0, text, 9));
	EXPECT_OK(disp_panel_set(panel, "audio_out_volume", "7"));
	sim_do(&sim, "await 2 AAC:AOV 007");
	EXPECT_NE(NULL, strstr(sim_heard(&sim), "<AD94;RAD:000;AAC:AOV007>"));
	EXPECT_EQ(2, sim_count(&sim, "frames"));
}

TEST_F(display, describes_itself_and_shares_its_model)
{
	const struct disp_model *mine, *theirs;
	struct disp_panel *first, *third;

	ASSERT_OK(start("shared", "gpo-ts", FAST));
	EXPECT_EQ(DISP_SETTING_READ, disp_panel_get_access(panel, DISP_PROP_TEMPERATURE));
	EXPECT_EQ(DISP_SETTING_READ | DISP_SETTING_WRITE,
		  disp_panel_get_access(panel, DISP_PROP_VOLUME));
	EXPECT_EQ(0, disp_panel_get_access(panel, DISP_PROP_TEMPERATURE + 1));
	EXPECT_EQ(0, disp_panel_get_poll_ms(panel));
	EXPECT_STREQ("unknown", disp_link_get_name(disp_panel_get_link(panel)));

	ASSERT_OK(disp_panel_open("shared", 0, &first));
	ASSERT_OK(disp_panel_open("shared", 0, &third));
	ASSERT_OK(disp_panel_share_model(panel, first));
	ASSERT_OK(disp_panel_get_model(first, &theirs));
	ASSERT_OK(disp_panel_get_model(third, &mine));
	EXPECT_FAILS(EBUSY, "already", disp_panel_share_model(third, first));
	disp_panel_close(first);
	disp_panel_close(third);
	ASSERT_OK(disp_panel_get_model(panel, &mine));
	EXPECT_EQ(theirs, mine);
	EXPECT_OK(disp_panel_check(panel, "fan", "on"));
	EXPECT_FAILS(ERANGE, "101", disp_panel_check(panel, "volume", "101"));
	EXPECT_EQ(0, sim_count(&sim, "frames"));
}

TEST_HARNESS_MAIN
