// SPDX-License-Identifier: GPL-2.0
/* No probe of one protocol is a command in another, or leaves its parser within a frame. */
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "kselftest_harness.h"

#include "cli/output.h"
#include "rig.h"

#define NONE (-1)

/*
 * The most stubborn parser that a vendor's description allows: it has no time-out,
 * believes every length, and does not start afresh at a start byte.
 */
static const struct protocol {
	const char *model;
	/* The power query as the vendor gives it, with ?? where the ID shows. */
	const char *query;
	/* The IDs that a search asks it for, and the chain that is simulated. */
	unsigned int n_ids;
	const char *chain;
	int start, end;
	/* It counts so many bytes, plus the one at @length_at, before it looks for @end. */
	int length_at;
	size_t counted;
} protocols[] = {
	{ "th-32ef1", "02 *51 50 57 03", 3, "1", 0x02, 0x03, NONE, 0 },
	{ "gpo-ts", "0F ?? ?? ?? 50 57 53 52 30 30 30 30 0D", 100, "1-100", 0x0f, 0x0d, NONE, 13 },
	{ "iiyama", "A6 ?? 00 00 00 03 01 19 ??", 255, "1-100", 0xa6, NONE, 5, 6 },
	{ "samsung-mdc", "AA 11 ?? 00 ??", 254, "0-99", 0xaa, NONE, 3, 5 },
	{ "lg-signage", "6B 61 20 ?? ?? 20 66 66 0D", 255, "1-100", NONE, 0x0d, NONE, 0 },
	{ "nec", "01 30 ?? 30 41 30 36 02 30 31 44 36 03 ?? 0D", 100, "1-100", 0x01, 0x0d, NONE,
	  9 },
	{ "philips-sicp", "0[45] ?? *19 ??", 2 * 255, "1-95", NONE, NONE, 0, 0 },
	{ "viewsonic", "38 ?? ?? 67 6C 30 30 30 0D", 98, "1-98", NONE, 0x0d, NONE, 0 },
	{ "sony-bravia", "83 00 00 FF FF 81", 1, NULL, 0x83, NONE, NONE, 6 },
	{ "sharp-pn", "50 4F 57 52 3F 3F 3F 3F 0D", 1, NULL, NONE, 0x0d, NONE, 0 },
	{ "sony-bravia-ip", "2A 53 45 50 4F 57 52 23*23 0A", 1, NULL, '*', 0x0a, NONE, 24 },
	{ "pjlink", "25 31 50 4F 57 52 20 3F 0D", 0, NULL, '%', 0x0d, NONE, 0 },
};

#define for_each_protocol(p) \
	for (const struct protocol *p = protocols; p < protocols + ARRAY_SIZE(protocols); p++)

static const unsigned int speeds[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };

/* The one accident that the manual lists: the key 0, on a Philips with ID 96 at 19200 baud. */
static const char known_accident[] = "06 60 FE 00 00 98";

struct bytes {
	uint8_t *data;
	size_t len;
};

/* Adds what a display at the speed @baud makes of @burst. */
static void add_heard(struct bytes *heard, const struct burst *burst, unsigned int baud)
{
	heard->data = xreallocarray(heard->data, heard->len + 10 * burst->len, 1);
	heard->len += resample(panel_span(burst->bytes, burst->len), burst->baud, baud,
			       heard->data + heard->len);
}

static struct bytes all_heard(const struct rig *rig, unsigned int baud)
{
	struct bytes heard = {};

	for (size_t i = 0; i < rig->n_bursts; i++)
		add_heard(&heard, &rig->bursts[i], baud);
	return heard;
}

/* Where nothing answers, the search sends all that it ever does: on a cable, then over TCP. */
static int search_silence(struct rig *rig, bool network)
{
	return rig_probe(rig,
			 (struct probe_request){ .other_speeds = !network, .latency_ms = network });
}

static bool is_query(const struct protocol *protocol, const struct burst *burst)
{
	char hex[3 * 24 + 1];

	if (burst->len > 24)
		return false;
	sim_hex(burst->bytes, burst->len, hex);
	return !fnmatch(protocol->query, hex, 0);
}

/* Counts the requests, at any offset, that would change a setting of @model. */
static size_t count_commands(const struct disp_model *model, const struct panel_codec *codec,
			     struct bytes heard)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	char hex[3 * 64 + 1];
	size_t count = 0;

	for (size_t at = 0; at < heard.len; at++) {
		const size_t len = min_t(size_t, heard.len - at, 64);
		const struct panel_frame frame =
			panel_codec_scan_sent(codec, panel_span(heard.data + at, len), room);
		const struct disp_setting *setting;
		uint32_t flags;

		if (frame.kind <= PANEL_FRAME_BAD)
			continue;
		setting = disp_model_match(model, frame.payload.data, frame.payload.len, &flags);
		sim_hex(heard.data + at, frame.len, hex);
		if (setting && !(flags & PANEL_CMD_QUERY) && strcmp(hex, known_accident) != 0) {
			printf("# %s would set %s: %s\n", model->name, setting->name, hex);
			count++;
		}
	}
	return count;
}

/* By our model files, and by the simulator, which shares nothing with them. */
static size_t count_harm(const struct protocol *victim, const struct disp_model *model,
			 struct bytes heard)
{
	const struct panel_codec *codec = model->protocol;
	size_t count = count_commands(model, codec, heard);
	struct rig rig = { .baud = 9600 };

	rig_add(&rig, victim->model, victim->chain, "timing=off");
	if (codec->other) {
		count += count_commands(model, codec->other, heard);
		rig_add(&rig, victim->model, victim->chain, "timing=off quirk=group-off");
	}
	for (size_t i = 0; i < rig.n_lines; i++)
		sim_line_input(rig.lines[i], 0, heard.data, heard.len);
	count += rig_count(&rig, SIM_WRITES);
	rig_free(&rig);
	return count;
}

/* How many bytes of a frame it holds after @heard. */
static size_t feed(const struct protocol *protocol, size_t *left, size_t held, struct bytes heard)
{
	for (size_t i = 0; i < heard.len; i++) {
		const uint8_t byte = heard.data[i];

		if (!held && protocol->start != NONE && byte != protocol->start)
			continue;
		if (!held)
			*left = protocol->counted;
		if ((int)held++ == protocol->length_at)
			*left += byte;
		if (held >= *left && (protocol->end == NONE || byte == protocol->end))
			held = 0;
	}
	return held;
}

TEST(every_protocol_is_listed_here)
{
	struct disp_model *model, *listed;
	char **names;

	ASSERT_LT(0, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		bool found = false;

		ASSERT_EQ(0, disp_model_load(*name, &model));
		for (size_t i = 0; !found && i < ARRAY_SIZE(protocols); i++) {
			ASSERT_EQ(0, disp_model_load(protocols[i].model, &listed));
			found = same_protocol(listed->protocol, model->protocol);
			disp_model_free(listed);
		}
		EXPECT_TRUE(found)
		TH_LOG("%s", *name);
		disp_model_free(model);
	}
	disp_model_list_free(names);
}

TEST(a_search_is_no_command_in_any_protocol_at_any_speed)
{
	struct rig rig = {};

	ASSERT_EQ(0, search_silence(&rig, false));
	ASSERT_EQ(0, search_silence(&rig, true));
	for_each_protocol(victim) {
		struct disp_model *model;

		ASSERT_EQ(0, disp_model_load(victim->model, &model));
		for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
			struct bytes heard = all_heard(&rig, speeds[i]);

			EXPECT_EQ(0U, count_harm(victim, model, heard))
			TH_LOG("%s at %u baud", victim->model, speeds[i]);
			free(heard.data);
		}
		disp_model_free(model);
	}
	rig_free(&rig);
}

/* A display knows commands that no model file lists, so a correct checksum is too much already. */
TEST(at_the_right_speed_a_search_holds_no_frame_by_accident)
{
	uint8_t room[PANEL_PAYLOAD_MAX];
	struct bytes heard;
	struct rig rig = {};

	ASSERT_EQ(0, search_silence(&rig, true));
	heard = all_heard(&rig, 9600);
	for_each_protocol(victim) {
		size_t sound = 0, meant = 0;
		struct disp_model *model;

		ASSERT_EQ(0, disp_model_load(victim->model, &model));
		for (size_t i = 0; i < rig.n_bursts; i++)
			meant += is_query(victim, &rig.bursts[i]);
		/* Of two forms, the one without the group byte takes the other's frames too. */
		for (size_t at = 0; at < heard.len; at++)
			sound += panel_codec_scan_sent(model->protocol->other ?
							       model->protocol->other :
							       model->protocol,
						       panel_span(heard.data + at, heard.len - at),
						       room)
					 .kind > PANEL_FRAME_BAD;
		if (model->protocol->checksummed) {
			EXPECT_EQ(meant, sound)
			TH_LOG("%s", victim->model);
		}
		disp_model_free(model);
	}
	free(heard.data);
	rig_free(&rig);
}

static size_t count_distinct_queries(const struct rig *rig, const struct protocol *protocol)
{
	const struct burst *seen[2 * UINT8_MAX + 1];
	size_t n = 0;

	for (const struct burst *b = rig->bursts; b < rig->bursts + rig->n_bursts; b++) {
		bool is_new = n < ARRAY_SIZE(seen) && is_query(protocol, b);

		for (size_t i = 0; is_new && i < n; i++)
			is_new = seen[i]->len != b->len || memcmp(seen[i]->bytes, b->bytes, b->len);
		if (is_new)
			seen[n++] = b;
	}
	return n;
}

TEST(every_id_is_asked_and_no_query_meets_a_parser_within_a_frame)
{
	static const unsigned int bauds[] = { 9600, 19200, 38400, 57600, 115200 };
	struct rig cable = {}, network = {};

	ASSERT_EQ(0, search_silence(&cable, false));
	ASSERT_EQ(0, search_silence(&network, true));
	for_each_protocol(victim) {
		EXPECT_EQ(victim->n_ids, count_distinct_queries(&network, victim))
		TH_LOG("%s", victim->model);
		for (size_t i = 0; i <= ARRAY_SIZE(bauds); i++) {
			const struct rig *rig = i ? &cable : &network;
			const unsigned int baud = i ? bauds[i - 1] : 9600;
			size_t left = 0, held = 0, blocked = 0;

			for (const struct burst *b = rig->bursts; b < rig->bursts + rig->n_bursts;
			     b++) {
				struct bytes heard = {};

				blocked += held && b->baud == baud && is_query(victim, b);
				add_heard(&heard, b, baud);
				held = feed(victim, &left, held, heard);
				free(heard.data);
			}
			/* What has no serial port is not tidied up after on one. */
			if (baud == 9600 && count_distinct_queries(rig, victim))
				blocked += held;
			EXPECT_EQ(0U, blocked)
			TH_LOG("%s at %u baud, search %zu", victim->model, baud, i);
		}
	}
	rig_free(&cable);
	rig_free(&network);
}

/* All that a model is ever asked by detection, for each of its IDs, back to back. */
static void add_questions(struct bytes *stream, const struct disp_model *model,
			  const struct panel_codec *codec)
{
	struct disp_payload power;

	disp_setting_encode_query(model->core[PANEL_PROP_POWER], &power);
	for (size_t i = 0; i <= model->n_idents; i++) {
		const struct disp_payload *query = i ? &model->idents[i - 1].query : &power;

		for (int id = codec->unaddressed ? PANEL_ID_NONE : codec->min_id;
		     id <= (codec->max_id ? (int)model->id_max : PANEL_ID_NONE); id++) {
			if (id != PANEL_ID_NONE && id < (int)model->id_min)
				continue;
			stream->data = xreallocarray(stream->data, stream->len + PANEL_FRAME_MAX,
						     1);
			stream->len += panel_codec_build(codec, stream->data + stream->len, id, 0,
							 panel_span(query->data, query->len))
					       .len;
		}
	}
}

/* With a model named wrongly, nothing stands between its queries and another make's display. */
TEST(for_every_pair_the_questions_of_one_leave_the_other_unchanged_and_able_to_answer)
{
	struct disp_model *victims[ARRAY_SIZE(protocols)], *model;
	struct bytes streams[ARRAY_SIZE(protocols)] = {};
	char **names;

	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++)
		ASSERT_EQ(0, disp_model_load(protocols[i].model, &victims[i]));
	ASSERT_LT(0, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		ASSERT_EQ(0, disp_model_load(*name, &model));
		for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
			if (!same_protocol(victims[i]->protocol, model->protocol))
				continue;
			add_questions(&streams[i], model, model->protocol);
			if (model->protocol->other)
				add_questions(&streams[i], model, model->protocol->other);
		}
		disp_model_free(model);
	}
	disp_model_list_free(names);

	for (size_t from = 0; from < ARRAY_SIZE(protocols); from++) {
		ASSERT_LT(0U, streams[from].len);
		for (size_t to = 0; to < ARRAY_SIZE(protocols); to++) {
			struct rig rig = { .baud = 9600 };
			uint8_t reply[64];

			if (to == from)
				continue;
			EXPECT_EQ(0U, count_harm(&protocols[to], victims[to], streams[from]))
			TH_LOG("%s to %s", protocols[from].model, protocols[to].model);
			rig_add(&rig, protocols[to].model, NULL, "");
			sim_line_input(rig.lines[0], 0, streams[from].data, streams[from].len);
			rig.now = 600 * SIM_SECOND;
			while (sim_line_output(rig.lines[0], rig.now, reply, sizeof(reply)))
				;
			ASSERT_EQ(0, rig_probe(&rig, (struct probe_request){
							     .model = protocols[to].model }));
			EXPECT_EQ(PROBE_FOUND, rig.result.outcome)
			TH_LOG("%s after %s", protocols[to].model, protocols[from].model);
			rig_free(&rig);
		}
		free(streams[from].data);
	}
	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++)
		disp_model_free(victims[i]);
}

TEST(a_wrong_speed_is_modelled_as_a_uart_sees_it)
{
	uint8_t out[20];

	ASSERT_EQ(2U, resample(PANEL_TEXT("U\r"), 9600, 9600, out));
	EXPECT_EQ(0, memcmp("U\r", out, 2));
	/* At twice the speed, each bit is seen twice, and the start bit gives the first. */
	ASSERT_EQ(2U, resample(PANEL_TEXT("U"), 9600, 19200, out));
	EXPECT_EQ(0x66, out[0]);
	/* A short low is over before the middle of the start bit. */
	EXPECT_EQ(0U, resample(PANEL_TEXT("\xff"), 115200, 9600, out));
}

TEST(a_hangup_and_a_cancellation_end_the_probe)
{
	struct probe_request request = {};
	struct probe_result result;
	int ends[2], cancel[2];

	signal(SIGPIPE, SIG_IGN);
	ASSERT_EQ(0, socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
	ASSERT_EQ(0, pipe(cancel));
	ASSERT_EQ(1, write(cancel[1], "", 1));
	request.cancel_fd = cancel[0];
	EXPECT_EQ(-ECANCELED, probe_line(ends[0], &request, &result));
	request.cancel_fd = 0;
	close(ends[1]);
	EXPECT_EQ(-ENODEV, probe_line(ends[0], &request, &result));
	request.model = "no-such-model";
	EXPECT_EQ(-ENOENT, probe_line(ends[0], &request, &result));
}

TEST_HARNESS_MAIN
