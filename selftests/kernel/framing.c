// SPDX-License-Identifier: GPL-2.0
/* A protocol that is loaded as a table. The test plays the display, with captured bytes. */
#include <fcntl.h>
#include <linux/panel_framing.h>
#include <pthread.h>

#include "harness.h"

struct script {
	int master;
	const char *request, *reply;
	size_t request_len, reply_len;
	bool as_captured;
	pthread_t thread;
};

static void *play(void *context)
{
	struct script *script = context;
	char got[PANEL_EVENT_DATA_MAX];

	for (size_t len = 0; len < script->request_len; len++)
		if (read(script->master, got + len, 1) != 1)
			return NULL;
	script->as_captured = !memcmp(got, script->request, script->request_len);
	script->as_captured &= write(script->master, script->reply, script->reply_len) > 0;
	return NULL;
}

FIXTURE(framing)
{
	struct model model;
	struct node node;
	struct script script;
	int tty;
};

FIXTURE_SETUP(framing)
{
	self->tty = pty_open(&self->script.master);
	fcntl(self->script.master, F_SETFL, 0);
}

FIXTURE_TEARDOWN(framing)
{
	line_close(self->tty);
}

static void load(struct model *model, const char *name, int id)
{
	model_shipped(model, name);
	model->attach.ids[0] = id;
	model->attach.timeout_ms = SLOW_TIMEOUT_MS;
	model->attach.baud = 0;
}

/* @call must send just @sent, and give @wanted on the reply @received. */
#define EXPECT_EXCHANGE(wanted, call, sent, received)                              \
	do {                                                                       \
		struct script *script = &self->script;                             \
		script->request = sent;                                            \
		script->request_len = sizeof(sent) - 1;                            \
		script->reply = received;                                          \
		script->reply_len = sizeof(received) - 1;                          \
		ASSERT_EQ(0, pthread_create(&script->thread, NULL, play, script)); \
		EXPECT_EQ(wanted, call);                                           \
		pthread_join(script->thread, NULL);                                \
		EXPECT_TRUE(script->as_captured);                                  \
	} while (0)

TEST_F(framing, a_samsung_with_id_0)
{
	struct panel_transact hours = { .len = 1, .payload = { 0x83 } };
	struct panel_event event;
	struct panel_info info;

	load(&self->model, "samsung-mdc", 0);
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 0);
	ASSERT_EQ(0, xioctl(self->node.fd, PANEL_IOC_INFO, &info));
	EXPECT_STREQ("mdc", info.protocol);
	ASSERT_EQ(0, node_subscribe(&self->node, 1U << PANEL_EVENT_TRAFFIC));
	EXPECT_EXCHANGE(0, xioctl(self->node.fd, PANEL_IOC_TRANSACT, &hours),
			"\xaa\x83\x00\x00\x83", "\xaa\xff\x00\x05\x41\x83\x00\x06\x86\x54");
	EXPECT_EQ(5, hours.reply_len);
	EXPECT_EQ(0, memcmp(hours.reply, "\x41\x83\x00\x06\x86", 5));

	ASSERT_EQ(0, node_await(&self->node, PANEL_EVENT_TRAFFIC, &event));
	EXPECT_TRUE(event.id == 0 && event.payload_at == 1 && event.payload_len <= 3);
	ASSERT_EQ(0, node_await(&self->node, PANEL_EVENT_TRAFFIC, &event));
	EXPECT_TRUE(event.id == 0 && event.payload_at == 4 && event.payload_len == 5);
}

TEST_F(framing, an_lg_through_a_read_only_descriptor)
{
	struct node reader;

	load(&self->model, "lg-signage", 1);
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 1);
	reader = self->node;
	reader.fd = open(self->node.path, O_RDONLY);
	EXPECT_EQ(-EBADF, node_send(&reader, PANEL_CMD_QUERY, "dd ff"));
	EXPECT_EQ(-EINVAL, node_send(&self->node, 0, "ka 01\rka 02 00"));
	EXPECT_EXCHANGE(0, node_send(&reader, PANEL_CMD_VOLATILE, "dx ff"), "dx 01 ff\r",
			"x 01 OK01x");
	EXPECT_STREQ("x OK01", reader.text);
}

#define EXPECT_REFUSED(error, place, value)                             \
	do {                                                            \
		const typeof(place) good = place;                       \
		place = value;                                          \
		EXPECT_EQ(-(error), line_try(self->tty, &self->model)); \
		place = good;                                           \
	} while (0)

TEST_F(framing, the_table_and_the_queries_are_checked)
{
	struct {
		struct panel_framing table;
		char extra[8];
	} grown = {};
	struct panel_part *parts = grown.table.replies[0].parts;
	struct panel_bytes *queries;
	struct panel_setup *call;

	load(&self->model, "samsung-mdc", 0);
	call = self->model.setup;
	queries = (struct panel_bytes *)(uintptr_t)call->queries;
	grown.table = *(struct panel_framing *)(uintptr_t)call->framing;
	call->framing = (uintptr_t)&grown;
	call->framing_size = sizeof(grown);
	ASSERT_EQ(0, ldisc_set(self->tty, ldisc_number()));

	EXPECT_REFUSED(E2BIG, grown.extra[7], 1);
	EXPECT_REFUSED(E2BIG, call->framing_size, UINT32_MAX);
	EXPECT_REFUSED(EINVAL, call->framing_size, sizeof(grown.table) - 1);
	EXPECT_REFUSED(EINVAL, call->framing, 0);
	EXPECT_REFUSED(EFAULT, call->framing, 8);
	EXPECT_REFUSED(EINVAL, grown.table.flags, UINT32_MAX);
	EXPECT_REFUSED(EINVAL, parts[0].bytes.len, UINT8_MAX);
	EXPECT_REFUSED(EINVAL, parts[3].max, UINT16_MAX);
	EXPECT_REFUSED(EINVAL, parts[4].offset, 200);
	EXPECT_REFUSED(EINVAL, grown.table.rules[0].kind, 99);
	EXPECT_REFUSED(EINVAL, self->model.attach.protocol[0], '/');
	EXPECT_REFUSED(EINVAL, self->model.attach.ids[0], 254);
	EXPECT_REFUSED(EINVAL, call->n_queries, PANEL_QUERIES_MAX + 1);
	EXPECT_REFUSED(EFAULT, call->queries, 8);
	EXPECT_REFUSED(EINVAL, queries[0].len, UINT8_MAX);
	EXPECT_REFUSED(EINVAL, queries[0].data[0], 0xff);
	EXPECT_EQ(0, line_try(self->tty, &self->model));
}

/* As a program built on the first header does it. */
TEST_F(framing, a6_and_gpo_are_known_by_name)
{
	const struct panel_prop_desc a6 = {
		.n_choices = 2,
		.query = BYTES("\x19"),
		.reply_head = BYTES("\x19"),
		.choices = { { "off", .reply = BYTES("\x01") }, { "on", .reply = BYTES("\x02") } },
	};
	const struct panel_prop_desc gpo = {
		.n_choices = 2,
		.query = BYTES("PWSR0000"),
		.reply_head = BYTES("PWS#"),
		.choices = { { "off", .reply = BYTES("OFF#") }, { "on", .reply = BYTES("-ON#") } },
	};

	model_plain(&self->model);
	model_chain(&self->model, 1);
	self->model.attach.n_props = 1;
	self->model.props[0] = a6;
	strcpy(self->model.attach.protocol, "a6");
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 1);
	EXPECT_EXCHANGE(PANEL_POWER_ON, node_get(&self->node, PANEL_PROP_POWER, 0),
			"\xa6\x01\x00\x00\x00\x03\x01\x19\xbc",
			"\x21\x01\x00\x00\x04\x01\x19\x02\x3e");

	ASSERT_EQ(0, ldisc_set(self->tty, 0));
	self->model.props[0] = gpo;
	strcpy(self->model.attach.protocol, "gpo");
	line_attach(self->tty, &self->model);
	node_open(&self->node, &self->model, 1);
	EXPECT_EXCHANGE(PANEL_POWER_ON, node_get(&self->node, PANEL_PROP_POWER, 0),
			"\017001PWSR0000\r", "\017001PWS#-ON#\r");
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 2);
}
