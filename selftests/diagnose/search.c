// SPDX-License-Identifier: GPL-2.0
/* What detection finds, and how long it takes in virtual time. */
#include <stdlib.h>

#include "kselftest_harness.h"

#include "cli/output.h"
#include "rig.h"

#define DELIVERED_MS 6000
#define ANY_ID_MS 20000
#define ANY_SPEED_MS 60000
/* What systemd allows a unit for its start. */
#define WALL_MS 90000

/* From the vendors' documents. */
static const struct display {
	const char *model, *options;
	/* The highest ID; 0 if it has none, or needs none when alone. */
	int id_max;
	/* The speeds that it is delivered with, and those that its menu has besides. */
	unsigned int delivered[2], others[6];
} displays[] = {
	{ "th-55lfv9", .options = "" },
	{ "th-32ef1", .options = "" },
	{ "th-32ef1", .options = "quirk=silent-unknown" },
	{ "panasonic-th", .options = "" },
	{ "panasonic-th", .options = "quirk=plasma" },
	{ "panasonic-th", .options = "quirk=cq1" },
	{ "panasonic-th-lfv8", .options = "" },
	{ "th-55lfv5", .options = "", 26 },
	{ "th-55lfv5", .options = "quirk=silent-unknown", 26 },
	{ "th-55lfv5", .options = "quirk=wide-volume", 26 },
	{ "th-55lfv5", .options = "quirk=input-query", 26 },
	{ "th-55lfv5", .options = "quirk=ascii-error", 26 },
	{ "iiyama", .options = "", 255, { 9600, 115200 } },
	{ "gpo-ts", .options = "", 100 },
	{ "samsung-mdc", .options = "", 253 },
	{ "lg-signage", .options = "", 255 },
	{ "lg-tv", .options = "", 99 },
	{ "lg-tv", .options = "quirk=silent-unknown", 99 },
	{ "nec", .options = "", 100 },
	{ "philips-sicp", .options = "", 255, { 9600 }, { 1200, 2400, 4800, 19200, 38400, 57600 } },
	{ "philips-sicp", .options = "quirk=group-off", 255, { 9600 }, { 1200, 4800, 57600 } },
	{ "philips-sicp", .options = "quirk=group-off,silent-unknown", 255 },
	{ "philips-zero-bezel", .options = "", 255 },
	{ "viewsonic", .options = "", 98 },
	{ "sony-bravia", .options = "" },
	{ "sony-bravia", .options = "quirk=drowsy" },
	{ "sharp-pn", .options = "", 0, { 38400, 9600 }, { 19200 } },
};

static const struct probe_request everything = { .other_speeds = true };

/* Whatever it finds, it has changed nothing. */
#define PROBE(rig, request)                                \
	do {                                               \
		ASSERT_EQ(0, rig_probe(rig, request));     \
		EXPECT_EQ(0U, rig_count(rig, SIM_WRITES)); \
	} while (0)

static unsigned int find(struct __test_metadata *_metadata, const struct display *display, int id,
			 unsigned int baud, unsigned int latency_ms, unsigned int within_ms)
{
	char *options __free(free) = xasprintf("latency=%u %s", latency_ms, display->options);
	char *ids __free(free) = xasprintf("%d", id);
	struct rig rig = { .baud = baud ? baud : 9600 };
	const struct probe_result *result = &rig.result;
	bool right;

	rig_add(&rig, display->model, id < 0 ? NULL : ids, options);
	PROBE(&rig, everything);
	right = result->outcome == PROBE_FOUND && !strcmp(result->model, display->model) &&
		result->baud == rig.baud && result->n_ids == !!display->id_max &&
		(id < 0 || !result->n_ids || result->ids[0] == id);
	/* To a Sharp, whatever ends in CR is a command, and so are the queries of others. */
	right &= !rig_count(&rig, SIM_GAP_VIOLATIONS) || !strcmp(display->model, "sharp-pn");
	EXPECT_TRUE(right && rig.took_ms <= within_ms)
	TH_LOG("%s %s, ID %d, %u baud: '%s' with %zu IDs after %u ms, %d gaps missed. %s",
	       display->model, options, id, rig.baud, result->model, result->n_ids, rig.took_ms,
	       (int)rig_count(&rig, SIM_GAP_VIOLATIONS), result->cause);
	rig_free(&rig);
	return rig.took_ms;
}

#define for_each_display(d) \
	for (const struct display *d = displays; d < displays + ARRAY_SIZE(displays); d++)
#define SLOWEST(...) (slowest = max_t(unsigned int, slowest, find(_metadata, __VA_ARGS__)))

TEST(every_model_that_has_a_serial_port_is_listed_here)
{
	char **names;

	ASSERT_LT(0, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		struct disp_model *model;
		bool listed = false;

		ASSERT_EQ(0, disp_model_load(*name, &model));
		for_each_display(d)
			listed |= !strcmp(d->model, *name);
		EXPECT_NE(listed, model->network_only)
		TH_LOG("%s", *name);
		disp_model_free(model);
	}
	disp_model_list_free(names);
}

TEST(a_display_as_delivered_is_found_within_6_s)
{
	unsigned int slowest = 0;

	for_each_display(d) {
		SLOWEST(d, -1, d->delivered[0], 10, DELIVERED_MS);
		SLOWEST(d, -1, d->delivered[1], 100, DELIVERED_MS);
	}
	TH_LOG("the slowest took %u ms", slowest);
}

TEST(a_display_at_any_id_is_found_within_20_s)
{
	unsigned int slowest = 0;

	for_each_display(d) {
		if (!d->id_max)
			continue;
		SLOWEST(d, 2, 0, 10, ANY_ID_MS);
		SLOWEST(d, 15, 0, 100, ANY_ID_MS);
		SLOWEST(d, d->id_max - 10, 0, 100, ANY_ID_MS);
		SLOWEST(d, d->id_max, 0, 10, ANY_ID_MS);
	}
	for (size_t i = 0; i < 2; i++)
		SLOWEST(&displays[i], 77, 0, 100, DELIVERED_MS);
	TH_LOG("the slowest took %u ms", slowest);
}

TEST(a_display_at_another_speed_is_found_within_60_s)
{
	static const unsigned int common[] = { 19200, 38400, 57600, 115200 };
	unsigned int slowest = 0;

	for_each_display(d) {
		SLOWEST(d, d->id_max ? 7 : -1, common[(d - displays) % ARRAY_SIZE(common)], 50,
			ANY_SPEED_MS);
		if (d->delivered[1] && d->id_max)
			SLOWEST(d, d->id_max, d->delivered[1], 50, ANY_SPEED_MS);
		for (size_t i = 0; i < ARRAY_SIZE(d->others) && d->others[i]; i++)
			SLOWEST(d,
				d->others[i] < 4800 ? 10 :
				d->id_max	    ? d->id_max :
						      -1,
				d->others[i], 50, ANY_SPEED_MS);
	}
	TH_LOG("the slowest took %u ms", slowest);
}

TEST(a_slow_display_is_found_too)
{
	for_each_display(d)
		find(_metadata, d, d->id_max ? d->id_max : -1, 0, 450, ANY_SPEED_MS);
	find(_metadata, displays + ARRAY_SIZE(displays) - 1, -1, 38400, 450, ANY_SPEED_MS);
}

TEST(silence_is_reported_within_60_s_at_the_first_speed)
{
	struct rig rig = {};

	PROBE(&rig, everything);
	EXPECT_EQ(PROBE_SILENT, rig.result.outcome);
	EXPECT_GE(ANY_SPEED_MS, rig.took_ms);
	EXPECT_EQ(9600U, rig.bursts[rig.n_bursts - 1].baud);
	TH_LOG("it took %u ms", rig.took_ms);
	PROBE(&rig, ((struct probe_request){ .other_speeds = true, .quick = true }));
	EXPECT_GE(DELIVERED_MS, rig.took_ms);
	rig_free(&rig);
}

TEST(a_speed_that_is_given_is_the_only_one)
{
	struct rig rig = { .baud = 38400 };

	rig_add(&rig, "gpo-ts", NULL, "");
	PROBE(&rig, ((struct probe_request){ .baud = 19200 }));
	EXPECT_EQ(PROBE_SILENT, rig.result.outcome);
	for (size_t i = 0; i < rig.n_bursts; i++)
		ASSERT_EQ(19200U, rig.bursts[i].baud);
	rig_free(&rig);
}

TEST(a_model_or_ids_that_are_given_are_sought_at_other_speeds)
{
	struct rig rig = { .baud = 19200 };

	rig_add(&rig, "nec", "40", "");
	PROBE(&rig, ((struct probe_request){
			    .other_speeds = true, .ids = (uint8_t[]){ 40 }, .n_ids = 1 }));
	EXPECT_STREQ("nec", rig.result.model);
	EXPECT_EQ(19200U, rig.result.baud);
	rig_free(&rig);
	rig_add(&rig, "sharp-pn", NULL, "");
	PROBE(&rig,
	      ((struct probe_request){ .other_speeds = true, .baud = 38400, .model = "sharp-pn" }));
	EXPECT_EQ(PROBE_FOUND, rig.result.outcome);
	EXPECT_EQ(19200U, rig.result.baud);
	rig_free(&rig);
}

TEST(on_its_own_tcp_port_a_display_gets_no_stray_bytes)
{
	static const struct {
		const char *model;
		unsigned int port;
	} cases[] = { { "nec", 7142 },
		      { "lg-signage", 9761 },
		      { "sony-bravia-ip", 20060 },
		      { "sony-bravia-ip", 4001 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig rig = { .baud = 9600 };

		rig_add(&rig, cases[i].model, NULL, "");
		PROBE(&rig, ((struct probe_request){ .latency_ms = 1500, .port = cases[i].port }));
		EXPECT_STREQ(cases[i].model, rig.result.model);
		EXPECT_EQ(0U, rig_count(&rig, SIM_STRAY))
		TH_LOG("%s on port %u", cases[i].model, cases[i].port);
		rig_free(&rig);
	}
}

/* A6 ID 00 00 00 LENGTH 01 COMMAND */
static bool is_a6(struct panel_span bytes, uint8_t command)
{
	return bytes.len > 8 && bytes.data[0] == 0xa6 && bytes.data[7] == command;
}

static bool asks_a6_name(struct panel_span bytes)
{
	return is_a6(bytes, 0xa1);
}

static bool asks_a6_name_or_input(struct panel_span bytes)
{
	return is_a6(bytes, 0xa1) || is_a6(bytes, 0xad);
}

static bool asks_stx_version(struct panel_span bytes)
{
	return memmem(bytes.data, bytes.len, "QRV", 3);
}

static bool is_first_of_stx_version(struct panel_span bytes)
{
	static unsigned int seen;

	return asks_stx_version(bytes) && !seen++;
}

TEST(a_display_is_named_on_evidence_or_not_at_all)
{
	static const struct {
		const char *simulated, *options;
		bool (*loses)(struct panel_span bytes);
		enum probe_outcome outcome;
		/* The model, or else a part of the cause. */
		const char *text;
	} cases[] = {
		{ "iiyama", "", asks_a6_name, PROBE_FOUND, "iiyama" },
		{ "iiyama", "", asks_a6_name_or_input, PROBE_UNCERTAIN, "A1 00 is ignored" },
		{ "iiyama", "power=off", asks_a6_name, PROBE_UNCERTAIN, "while it is off" },
		{ "iiyama", "power=off quirk=standby-refuses", NULL, PROBE_UNCERTAIN,
		  "19 is refused" },
		{ "th-55lfv5", "power=off", NULL, PROBE_UNCERTAIN, "while it is off" },
		{ "th-32ef1", "", asks_stx_version, PROBE_UNCERTAIN, "QRV is ignored" },
		{ "th-32ef1", "", is_first_of_stx_version, PROBE_FOUND, "th-32ef1" },
		{ "th-32ef1", "power=off", NULL, PROBE_FOUND, "th-32ef1" },
		{ "th-55lfv9", "power=off", NULL, PROBE_FOUND, "th-55lfv9" },
		{ "th-32ef1", "QRV=2.0000SQ1", NULL, PROBE_FOUND, "panasonic-th" },
		{ "th-32ef1", "quirk=bare-values", NULL, PROBE_NO_MODEL, "<001>" },
		{ "lg-signage", "power=off", NULL, PROBE_UNCERTAIN, "while it is off" },
		{ "nec", "power=off", NULL, PROBE_FOUND, "nec" },
		{ "philips-sicp", "power=off", NULL, PROBE_FOUND, "philips-sicp" },
		{ "philips-sicp", "power=off quirk=standby-refuses", NULL, PROBE_FOUND,
		  "philips-sicp" },
		{ "sony-bravia", "power=off", NULL, PROBE_UNCERTAIN, "while it is off" },
		{ "sony-bravia", "quirk=fwd", NULL, PROBE_UNCERTAIN, "6E is refused" },
		{ "sharp-pn", "power=off", NULL, PROBE_FOUND, "sharp-pn" },
		{ "sharp-pn", "quirk=id-suffix", NULL, PROBE_FOUND, "sharp-pn" },
		{ "sharp-pn", "quirk=locked", NULL, PROBE_UNCERTAIN, "operation lock" },
		{ "sharp-pn", "quirk=aquos", NULL, PROBE_FOREIGN, "\"ERR\"" },
		{ "viewsonic", "power=off", NULL, PROBE_FOUND, "viewsonic" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig rig = { .baud = 9600, .loses = cases[i].loses };
		const struct probe_result *result = &rig.result;
		bool right;

		rig_add(&rig, cases[i].simulated, NULL, cases[i].options);
		PROBE(&rig, everything);
		if (result->outcome == PROBE_FOUND)
			right = !strcmp(result->model, cases[i].text);
		else
			right = strstr(result->cause, cases[i].text);
		EXPECT_TRUE(right && result->outcome == cases[i].outcome)
		TH_LOG("%s %s: %s%s", cases[i].simulated, cases[i].options, result->model,
		       result->cause);
		if (result->outcome != PROBE_FOUND && !result->standby) {
			EXPECT_NE(NULL, strstr(result->remedy, "doctor --report"))
			TH_LOG("%s", result->remedy);
		}
		rig_free(&rig);
	}
}

/* It has ViewSonic's frames, and its HDMI 1 is that vendor's composite video. */
TEST(a_benq_is_no_viewsonic)
{
	static const char *const powers[] = { "30", "31", "32" };

	for (size_t i = 0; i < ARRAY_SIZE(powers); i++) {
		char *power __free(free) = xasprintf("received 38 30 31 72 6C 30 30 %s 0D",
						     powers[i]);
		struct rig rig = { .baud = 9600 };

		rig_add(&rig, "viewsonic", NULL, "");
		ASSERT_EQ(0, sim_replay_add(rig.lines[0], "sent 38 30 31 67 6C 30 30 30 0D"));
		ASSERT_EQ(0, sim_replay_add(rig.lines[0], power));
		ASSERT_EQ(0, sim_replay_add(rig.lines[0], "sent 38 30 31 67 6A 30 30 30 0D"));
		ASSERT_EQ(0, sim_replay_add(rig.lines[0], "received 38 30 31 72 6A 30 30 31 0D"));
		PROBE(&rig, everything);
		EXPECT_EQ(PROBE_UNCERTAIN, rig.result.outcome);
		EXPECT_NE(NULL, strstr(rig.result.cause, "gj000 gives \"rj001\""));
		rig_free(&rig);
	}
}

/* It reads as on and refuses all else, until a moment that falls between any two questions. */
TEST(a_warm_up_leads_to_no_wrong_name)
{
	static const struct {
		const char *model;
		struct panel_bytes on;
	} cases[] = {
		{ "iiyama", { 10, "\xa6\x01\x00\x00\x00\x04\x01\x18\x02\xb8" } },
		{ "th-32ef1", { 5, "\002PON\003" } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		unsigned int named = 0, doubted = 0;

		for (unsigned int ms = 100; ms < 9000; ms += ms < 1500 ? 30 : 400) {
			char *options __free(free) =
				xasprintf("power=off warmup-mode=refuse warmup=%u", ms);
			struct rig rig = { .baud = 9600 };
			uint8_t reply[64];

			rig_add(&rig, cases[i].model, NULL, options);
			sim_line_input(rig.lines[0], 0, cases[i].on.data, cases[i].on.len);
			rig.now = 90 * SIM_MS;
			while (sim_line_output(rig.lines[0], rig.now, reply, sizeof(reply)))
				;
			ASSERT_EQ(0, rig_probe(&rig, everything));
			named += !strcmp(rig.result.model, cases[i].model);
			doubted += rig.result.outcome == PROBE_UNCERTAIN;
			EXPECT_TRUE(rig.result.outcome == PROBE_UNCERTAIN ||
				    !strcmp(rig.result.model, cases[i].model))
			TH_LOG("%s after %u ms: %s", cases[i].model, ms, rig.result.model);
			rig_free(&rig);
		}
		EXPECT_TRUE(named && doubted);
	}
}

TEST(a_wall_of_64_slow_displays_is_found_within_90_s)
{
	static const char *const states[] = { "power=on", "power=off" };

	for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
		struct rig rig = { .baud = 9600 };

		rig_add(&rig, "th-55lfv9", "1-64", states[i]);
		PROBE(&rig, everything);
		EXPECT_STREQ("th-55lfv9", rig.result.model);
		EXPECT_EQ(64U, rig.result.n_ids);
		EXPECT_EQ(i, rig.result.standby);
		EXPECT_EQ(0U, rig_count(&rig, SIM_GAP_VIOLATIONS));
		EXPECT_GE(WALL_MS, rig.took_ms);
		TH_LOG("it took %u ms", rig.took_ms);

		ASSERT_EQ(0, sim_set(rig.lines[0], rig.now, 40, "QRV", "1.0000 EF1"));
		PROBE(&rig, everything);
		EXPECT_NE(NULL, strstr(rig.result.cause, "ID 40 is th-32ef1"));
		rig_free(&rig);
	}
}

TEST(a_chain_is_found_wherever_it_starts_though_its_answers_collide)
{
	for_each_display(d) {
		for (int first = 1; d->id_max && first < 25; first += first < 2 ? 1 : 19) {
			char *options __free(free) = xasprintf("chunk=1 %s", d->options);
			struct rig rig = { .baud = 9600 };
			char id[12];

			for (int i = 0; i < 3; i++) {
				snprintf(id, sizeof(id), "%d", first + i);
				rig_add(&rig, d->model, id, options);
			}
			PROBE(&rig, everything);
			EXPECT_TRUE(!strcmp(d->model, rig.result.model) && rig.result.n_ids == 3)
			TH_LOG("%s %s from %d: %zu IDs. %s", d->model, d->options, first,
			       rig.result.n_ids, rig.result.cause);
			rig_free(&rig);
		}
	}
}

TEST(neither_an_echo_nor_a_banner_hides_a_display)
{
	for_each_display(d) {
		for (int echoes = 0; echoes <= 1; echoes++) {
			struct rig rig = {
				.baud = 9600,
				.echoes = echoes,
				.prelude = echoes ? NULL : "\r\nser2net port 4001\r\n",
			};
			char id[12];

			snprintf(id, sizeof(id), "%d", d->id_max);
			rig_add(&rig, d->model, d->id_max ? id : NULL, d->options);
			PROBE(&rig, everything);
			EXPECT_STREQ(d->model, rig.result.model)
			TH_LOG("%s, echo %d: %s", d->options, echoes, rig.result.cause);
			rig_free(&rig);
		}
	}
}

TEST(a_greeting_that_comes_by_two_ways_is_quoted_once)
{
	static const char greeting[] = "Welcome> ";
	struct rig rig = { .prelude = greeting };

	PROBE(&rig, ((struct probe_request){ .greeting = (const uint8_t *)greeting,
					     .greeting_len = strlen(greeting),
					     .quick = true }));
	EXPECT_STREQ("no display answers, but the other end says \"Welcome>\"", rig.result.cause);
	rig_free(&rig);
}

TEST_HARNESS_MAIN
