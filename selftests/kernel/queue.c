// SPDX-License-Identifier: GPL-2.0
/* Several processes on one display: answers, sharing and order. */
#include "harness.h"

#define CLIENTS 8
#define ROUNDS 10

FIXTURE(queue)
{
	struct stand stand;
};

FIXTURE_SETUP(queue)
{
	stand_start_plain(STAND);
}

FIXTURE_TEARDOWN(queue)
{
	stand_stop(STAND);
}

/* Each client has a setting of its own. The replies to six of them start alike. */
static int client(const struct model *model, int index)
{
	static const char *const settings[] = { "PIC", "BLK", "SHP", "COL", "TIN" };
	char command[16], query[16], expected[16];
	struct node node;

	node_open(&node, model, 0);
	for (int round = 0; round < ROUNDS; round++) {
		const int value = index * ROUNDS + round;

		if (index < (int)COUNT(settings)) {
			snprintf(command, sizeof(command), "VPC:%s%03d", settings[index], value);
			snprintf(query, sizeof(query), "QPC:%s", settings[index]);
			snprintf(expected, sizeof(expected), "QPC:%s%03d", settings[index], value);
			if (node_send(&node, PANEL_CMD_ABSOLUTE, command) ||
			    node_send(&node, 0, query) || strcmp(expected, node.text) != 0)
				return round;
		} else if (index == CLIENTS - 3) {
			snprintf(expected, sizeof(expected), "%d", value);
			if (attr_write(&node, "backlight", expected) ||
			    attr_number(&node, "backlight") != value)
				return round;
		} else {
			const enum panel_prop prop = index % 2 ? PANEL_PROP_VOLUME :
								 PANEL_PROP_MUTE;
			const int wanted = index % 2 ? value : round % 2;

			if (node_set(&node, prop, wanted) || node_get(&node, prop, 0) != wanted)
				return round;
		}
	}
	return ROUNDS;
}

TEST_F(queue, eight_processes_get_their_own_answers)
{
	struct call calls[CLIENTS], stalled;

	sim_do(SIM, "option latency 2");
	stand_stall(STAND, &stalled);
	for (int i = 0; i < CLIENTS; i++)
		CALL_BLOCK(&calls[i], client(MODEL, i));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	for (int i = 0; i < CLIENTS; i++)
		EXPECT_EQ(ROUNDS, call_finish(&calls[i]));
	EXPECT_LE(2 * CLIENTS * ROUNDS, sim_count(SIM, "frames"));
	EXPECT_EQ(0, sim_count(SIM, "violations"));
}

TEST_F(queue, readers_share_one_query)
{
	struct call calls[CLIENTS], stalled;

	stand_stall(STAND, &stalled);
	for (int i = 0; i < CLIENTS; i++)
		CALL_BLOCK(&calls[i], i % 2 ? (int)attr_number(NODE, "volume") :
					      node_get(NODE, PANEL_PROP_VOLUME, PANEL_GET_FRESH));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	for (int i = 0; i < CLIENTS; i++)
		EXPECT_EQ(20, call_finish(&calls[i]));
	EXPECT_HEARD("<QAV>");
}

TEST_F(queue, newer_write_replaces_older)
{
	struct call calls[CLIENTS], stalled;

	stand_stall(STAND, &stalled);
	for (int i = 0; i < CLIENTS; i++)
		CALL_BLOCK(&calls[i], node_set(NODE, PANEL_PROP_VOLUME, i));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	for (int i = 0; i < CLIENTS; i++)
		EXPECT_EQ(0, call_finish(&calls[i]));
	EXPECT_HEARD("<AVL:007>");
}

TEST_F(queue, replaced_write_shares_a_failure)
{
	struct call older, newer, stalled;

	stand_stall(STAND, &stalled);
	CALL_BLOCK(&older, attr_write(NODE, "volume", "1"));
	CALL_BLOCK(&newer, attr_write(NODE, "volume", "2"));
	sim_do(SIM, "set 1 power off");
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(-EHOSTDOWN, call_finish(&older));
	EXPECT_EQ(-EHOSTDOWN, call_finish(&newer));
}

TEST_F(queue, writes_keep_their_order)
{
	struct call raw, last, stalled;

	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_BACKLIGHT, 1, 0));
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_INPUT, DVI, 0));
	CALL_BLOCK(&raw, node_send(NODE, 0, "VPC:PIC002"));
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 3, 0));
	CALL_BLOCK(&last, attr_write(NODE, "mute", "1"));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(0, call_finish(&raw));
	EXPECT_EQ(0, call_finish(&last));
	EXPECT_HEARD("<VPC:BLT001><IMS:DV1><VPC:PIC002><AVL:003><AMT:1>");
}

TEST_F(queue, no_step_is_lost)
{
	static const int steps[] = { 1, 2, 3, -4, 5, 100, -10 };
	struct call calls[COUNT(steps)], stalled;

	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 50, 0));
	for (size_t i = 0; i < COUNT(steps); i++)
		CALL_BLOCK(&calls[i], node_step(NODE, PANEL_PROP_VOLUME, steps[i]));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	for (size_t i = 0; i < COUNT(steps); i++)
		EXPECT_LE(50, call_finish(&calls[i]));
	EXPECT_EQ(90, sim_volume(SIM, 1));
}

TEST_F(queue, two_toggles_toggle_twice)
{
	struct call calls[2], stalled;

	stand_stall(STAND, &stalled);
	for (size_t i = 0; i < COUNT(calls); i++)
		CALL_BLOCK(&calls[i], attr_write(NODE, "mute", "toggle"));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	for (size_t i = 0; i < COUNT(calls); i++)
		EXPECT_EQ(0, call_finish(&calls[i]));
	EXPECT_HEARD("<QAM><AMT:1><QAM><AMT:0>");
}

TEST_F(queue, read_sees_a_write_that_did_not_wait)
{
	struct call reader, stalled;

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("20", "volume");
	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, node_queue(NODE, PANEL_PROP_VOLUME, 33, 0));
	CALL_BLOCK(&reader, node_get(NODE, PANEL_PROP_VOLUME, 0));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(33, call_finish(&reader));
}

TEST_F(queue, write_goes_before_polls)
{
	struct call stalled, writer;

	stand_stall(STAND, &stalled);
	ASSERT_EQ(0, attr_write(NODE, "poll_ms", "100"));
	nap_ms(150);
	CALL_BLOCK(&writer, node_set(NODE, PANEL_PROP_VOLUME, 3));
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
	EXPECT_EQ(0, call_finish(&writer));
	sim_wait(SIM, "queries", 2);
	EXPECT_EQ(0, strncmp("<AVL:003><Q", sim_heard(SIM), 11))
	TH_LOG("heard %s", SIM->answer);
}

TEST_F(queue, cache_and_link_do_not_wait_for_the_wire)
{
	struct call stalled;

	ASSERT_EQ(0, attr_write(NODE, "max_age_ms", "86400000"));
	EXPECT_ATTR("20", "volume");
	stand_stall(STAND, &stalled);
	EXPECT_ATTR("20", "volume");
	EXPECT_ATTR("ok", "link");
	EXPECT_FALSE((bool)stalled.state->ended);
	EXPECT_EQ(0, stand_resume(STAND, &stalled));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 8);
}
