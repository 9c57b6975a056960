// SPDX-License-Identifier: GPL-2.0
/* No probe of one protocol is a command in another, or leaves its parser within a frame. */
#include <fnmatch.h>
#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

#include "kselftest_harness.h"

#include "probe/wire.h"
#include "sim.h"

#define WRITES_MAX 1024

struct write {
	uint8_t bytes[32];
	ssize_t len;
};

struct recording {
	int fd;
	struct write writes[WRITES_MAX];
	size_t count;
};

struct display {
	const char *model;
	uint8_t start;
	/* "Is ID 1 on?" and its answer, from the manuals. */
	struct panel_span query, reply;
};

#define BYTES(literal)                                     \
	{                                                  \
		(const u8 *)(literal), sizeof(literal) - 1 \
	}

static const struct display displays[] = {
	{ "th-55lfv9", 0x02, BYTES("\002AD94;RAD:001;QPW\003"),
	  BYTES("\002AD94;RAD:001;QPW:1\003") },
	{ "th-32ef1", 0x02, BYTES("\002AD94;RAD:001;QPW\003"),
	  BYTES("\002AD94;RAD:001;QPW:1\003") },
	{ "th-55lfv5", 0xa6, BYTES("\xa6\x01\x00\x00\x00\x03\x01\x19\xbc"),
	  BYTES("\x21\x01\x00\x00\x04\x01\x19\x02\x3e") },
	{ "gpo-ts", 0x0f, BYTES("\017001PWSR0000\r"), BYTES("\017001PWS#-ON#\r") },
};

/* An LG needs a CR after the bytes of another protocol. */
static const struct display vendors[] = {
	{ "samsung-mdc", 0xaa, BYTES("\xaa\x11\x01\x00\x12"),
	  BYTES("\xaa\xff\x01\x03\x41\x11\x01\x56") },
	{ "lg-signage", 'k', BYTES("\rka 01 ff\r"), BYTES("a 01 OK01x") },
	{ "lg-tv", 'k', BYTES("\rka 01 ff\r"), BYTES("a 01 OK01x") },
};

static void *record(void *context)
{
	struct recording *recording = context;

	while (recording->count < WRITES_MAX) {
		struct write *next = &recording->writes[recording->count];

		next->len = read(recording->fd, next->bytes, sizeof(next->bytes));
		if (next->len <= 0)
			break;
		recording->count++;
	}
	return NULL;
}

/* Where nothing answers, the search sends all that it ever does. */
static int record_search(struct recording *recording, struct probe_result *result)
{
	const struct probe_request request = {};
	pthread_t thread;
	int ends[2], err;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends))
		return -errno;
	recording->fd = ends[1];
	pthread_create(&thread, NULL, record, recording);
	err = probe_line(ends[0], &request, result);
	close(ends[0]);
	pthread_join(thread, NULL);
	close(ends[1]);
	return err;
}

/* Sends @bytes, and gives what has come back a second later. */
static struct write exchange(struct sim_line *line, uint64_t *now, const void *bytes, size_t len)
{
	struct write reply = {};
	size_t got;

	sim_line_input(line, *now, bytes, len);
	*now += SIM_SECOND;
	do {
		got = sim_line_output(line, *now, reply.bytes + reply.len,
				      sizeof(reply.bytes) - reply.len);
		reply.len += (ssize_t)got;
	} while (got && reply.len < (ssize_t)sizeof(reply.bytes));
	return reply;
}

/* The other writes are those that end a frame in another protocol, or come before LG's. */
static bool is_query(const struct write *write)
{
	for (size_t i = 0; i < ARRAY_SIZE(vendors); i++)
		if (write->bytes[0] == vendors[i].start)
			return true;
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
		if (write->bytes[0] == displays[i].start)
			return true;
	return false;
}

/* The number of the first write after which @display is changed or deaf; else their count. */
static size_t replay(const struct recording *recording, const struct display *display)
{
	struct sim_line *line;
	uint64_t now = 0;
	size_t i;

	if (sim_line_new(&line, display->model, "1", now))
		return 0;
	/* No time-out is to come to the rescue. */
	sim_line_option(line, "frame-timeout", "0");
	for (i = 0; i < recording->count; i++) {
		const struct write *write = &recording->writes[i];
		struct write reply;

		exchange(line, &now, write->bytes, write->len);
		if (i + 1 < recording->count && !is_query(write + 1))
			continue;
		reply = exchange(line, &now, display->query.data, display->query.len);
		if (sim_counter(line, SIM_WRITES) ||
		    !panel_span_equal(panel_span(reply.bytes, reply.len), display->reply))
			break;
	}
	sim_line_free(line);
	return i;
}

/*
 * The simulator starts afresh at each start byte. A real display may not: so this
 * counts the queries that would meet a parser which waits for its ETX, or for all
 * 13 bytes, whatever comes.
 */
static size_t count_blocked(const struct recording *recording)
{
	size_t blocked = 0, gpo_left = 0;
	bool in_stx = false;

	for (size_t i = 0; i < recording->count; i++) {
		const struct write *write = &recording->writes[i];

		blocked += is_query(write) && (in_stx || gpo_left);
		for (ssize_t j = 0; j < write->len; j++) {
			const uint8_t byte = write->bytes[j];

			in_stx = in_stx ? byte != 0x03 : byte == 0x02;
			if (gpo_left)
				gpo_left--;
			else if (byte == 0x0f)
				gpo_left = 12;
		}
	}
	return blocked + in_stx + gpo_left;
}

/*
 * A Samsung that takes every AA for a start and believes every length. Counts
 * the sound frames that it sees and that we did not mean, and ours that it misses.
 */
static size_t count_samsung_faults(const struct recording *recording)
{
	uint8_t frame[5 + UINT8_MAX], sum = 0;
	size_t faults = 0, len = 0;

	for (const struct write *w = recording->writes; w < recording->writes + recording->count;
	     w++) {
		faults += is_query(w) && len;
		for (ssize_t i = 0; i < w->len; i++) {
			if (!len && w->bytes[i] != 0xaa)
				continue;
			frame[len++] = w->bytes[i];
			if (len < 5 || len < 5U + frame[3]) {
				sum = len == 1 ? 0 : sum + w->bytes[i];
				continue;
			}
			/* Without data it only reads. */
			faults += sum == w->bytes[i] && (w->bytes[0] != 0xaa || frame[3]);
			len = 0;
		}
	}
	return faults + len;
}

/*
 * An LG that takes all up to a CR for one request. Counts the lines that hold a
 * command of its form anywhere, and our queries that do not have a line to themselves.
 */
static size_t count_lg_faults(const struct recording *recording)
{
	size_t faults = 0, len = 0;
	char line[1024];

	for (const struct write *w = recording->writes; w < recording->writes + recording->count;
	     w++) {
		faults += w->bytes[0] == 'k' && len;
		for (ssize_t i = 0; i < w->len; i++) {
			line[len] = '\0';
			if (w->bytes[i] == '\r') {
				faults += !fnmatch("*[a-z][a-z] [0-9a-f]* *", line, FNM_CASEFOLD) &&
					  fnmatch("ka [0-9a-f][0-9a-f] ff", line, 0);
				len = 0;
			} else if (len < sizeof(line) - 1) {
				line[len++] = (char)(w->bytes[i] ? w->bytes[i] : 1);
			}
		}
	}
	return faults;
}

/*
 * Counts the places in all that was sent where a request of this model's protocol
 * begins that is not its power query. This holds for every model that is added.
 */
static size_t count_other_requests(const struct recording *recording, const char *name)
{
	static uint8_t stream[WRITES_MAX * sizeof(recording->writes[0].bytes)];
	uint8_t room[PANEL_PAYLOAD_MAX], *end = stream;
	struct disp_payload query;
	struct disp_model *model;
	size_t count = 0;

	if (disp_model_load(name, &model) ||
	    disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query))
		return SIZE_MAX;
	for (size_t i = 0; i < recording->count; i++)
		end = mempcpy(end, recording->writes[i].bytes, recording->writes[i].len);
	for (const uint8_t *at = stream; at < end; at++) {
		const struct panel_frame frame =
			panel_codec_scan_sent(model->protocol, panel_span(at, end - at), room);

		count += frame.kind > PANEL_FRAME_BAD &&
			 !panel_span_equal(frame.payload, panel_span(query.data, query.len));
	}
	disp_model_free(model);
	return count;
}

static size_t count_starting(const struct recording *recording, uint8_t start)
{
	size_t count = 0;

	for (size_t i = 0; i < recording->count; i++)
		count += recording->writes[i].bytes[0] == start;
	return count;
}

TEST(every_display_is_unchanged_and_answers_after_each_probe)
{
	static struct recording recording;
	struct probe_result result = {};
	char **names;

	ASSERT_EQ(0, record_search(&recording, &result));
	EXPECT_EQ(PROBE_SILENT, result.outcome);
	EXPECT_EQ(0U, count_blocked(&recording));
	/* Every ID, and the first one twice. */
	EXPECT_EQ(26U + 1, count_starting(&recording, 0xa6));
	EXPECT_EQ(100U + 1, count_starting(&recording, 0x0f));
	EXPECT_EQ(100U + 1, count_starting(&recording, 0xaa));
	EXPECT_EQ(99U + 1, count_starting(&recording, 'k'));
	EXPECT_EQ(0U, count_samsung_faults(&recording));
	EXPECT_EQ(0U, count_lg_faults(&recording));
	ASSERT_LT(0, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		EXPECT_EQ(0U, count_other_requests(&recording, *name))
		TH_LOG("%s", *name);
	}
	disp_model_list_free(names);
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
		EXPECT_EQ(recording.count, replay(&recording, &displays[i]));
	for (size_t i = 0; i < ARRAY_SIZE(vendors); i++)
		EXPECT_EQ(recording.count, replay(&recording, &vendors[i]));
}

/* How many of a model's power queries, one for each ID, hold @byte. */
static int count_holding(const char *name, uint8_t byte)
{
	const struct panel_codec *codec;
	uint8_t frame[PANEL_FRAME_MAX];
	struct disp_payload query;
	struct disp_model *model;
	int count = 0;

	if (disp_model_load(name, &model))
		return -1;
	codec = model->protocol;
	disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query);
	for (int id = (int)model->id_min; id <= (int)model->id_max; id++)
		count += !!memchr(frame, byte,
				  panel_codec_build(codec, frame, id, 0,
						    panel_span(query.data, query.len))
					  .len);
	disp_model_free(model);
	return count;
}

/* The search leaves most IDs of one protocol to the census, so the test above has not seen them. */
TEST(only_one_binary_id_holds_the_start_byte_of_each_other_protocol)
{
	for (size_t i = 0; i < ARRAY_SIZE(displays); i++)
		for (size_t j = 0; j < ARRAY_SIZE(displays); j++) {
			const int wanted = displays[i].start == 0xa6;

			if (displays[i].start != displays[j].start)
				EXPECT_EQ(wanted,
					  count_holding(displays[i].model, displays[j].start));
		}
}

TEST(a_hangup_and_a_cancellation_end_the_probe)
{
	struct probe_request request = {};
	struct probe_result result;
	int ends[2], cancel[2];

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
