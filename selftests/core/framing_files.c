// SPDX-License-Identifier: GPL-2.0
/* Framing files: what is refused and in which words, and where they are found. */

#include "kselftest_harness.h"
#include <disp_framing.h>
#include <disp_model.h>

#define HEAD "[framing]\nformat = 1\npayload = binary\nids = 1-99\n"
/* The frame is on line 6, and a rule on line 9. */
#define REQUEST(frame) HEAD "[request]\nframe = " frame "\n[reply]\nframe = {payload 1}\nanswer = *"
#define REPLY(rule) HEAD "[request]\nframe = {id} {payload 1}\n[reply]\nframe = {payload 1}\n" rule

static struct disp_framing framing;

static int parse(const char *text)
{
	struct disp_ini *ini;
	int err = disp_ini_parse("acme.framing", text, strlen(text), &ini);

	if (err)
		return err;
	err = disp_read_framing(ini, &framing);
	disp_ini_free(ini);
	return err;
}

static const struct {
	const char *text, *error;
} broken[] = {
	{ "[model]\nformat = 1", "1: [framing] is missing" },
	{ "[framing]\nformat = 2\nnew = 1", "2: format 2 is newer" },
	{ "[framing]\nformat = 1\npayload = hex", "3: payload: 'hex' is not one of" },
	{ "[framing]\nformat = 1\nids = 1,3", "3: ids: give one range" },
	{ "[framing]\nformat = 1\nbroadcast = 0", "3: broadcast: it needs 'ids'" },
	{ HEAD "broadcast = FE", "5: broadcast: 'FE' is not" },
	{ HEAD
	  "alternatives = yes\n[request]\nframe = {id} {payload 1}\n[reply]\nframe = {payload 1}\nanswer = *",
	  "8: alternatives need two frames" },
	{ HEAD "[replies]", "5: unknown section [replies]" },
	{ HEAD "[request]\nframe = {id} {payload 1}", "1: [reply] is missing" },
	{ HEAD "[request]\n[reply]", "5: [request] lacks 'frame'" },
	{ REQUEST(""), "6: frame: it is empty" },
	{ REQUEST("x {id} {payload 1}"), "6: frame: 'x' is neither bytes in hex" },
	{ REQUEST("A {id} {payload 1}"), "6: frame: 'A' is neither bytes in hex" },
	{ REQUEST("{id} {payload 1} [ #]"), "6: frame: '[' lacks its ]" },
	{ REQUEST("{id} {paylod}"), "6: frame: unknown part {paylod}; use payload" },
	{ REQUEST("{id {payload 1}"), "6: frame: {id lacks its }" },
	{ REQUEST("{id octal} {payload 1}"), "6: frame: 'octal' is not a width" },
	{ REQUEST("{id} {payload 1} {end}"), "6: frame: {end} needs bytes" },
	{ REQUEST("{id} {payload 3-2} {end 0D}"),
	  "6: frame: {payload} has a range that runs back" },
	{ REQUEST("{id}"), "6: frame: the payload can be empty" },
	{ REQUEST("{payload 1}"), "6: frame: there are IDs, but this request has none" },
	{ REQUEST("{id} {id} {payload 1}"),
	  "6: frame: an ID, length, checksum or end is there tw" },
	{ REQUEST("{id decimal} {payload 1}"), "6: frame: the highest ID or the broadcast" },
	{ REQUEST("{id +200} {payload 1}"), "6: frame: the highest ID or the broadcast" },
	{ REQUEST("{id hex 1-2} {payload 1}"), "6: frame: an ID of varying width must be" },
	{ REQUEST("{id hex 5} {payload 1}"), "6: frame: a number has 1 to 4 digits" },
	{ REQUEST("{id} {payload}"), "6: frame: a payload that varies needs a length" },
	{ REQUEST("{id} {payload} {length}"), "6: frame: the length must stand before" },
	{ REQUEST("{id} {length +9} {payload 1-250}"),
	  "6: frame: the longest payload does not fit" },
	{ REQUEST("{id} {payload} {payload 1} {end 0D}"), "6: frame: only the last part" },
	{ REQUEST("{id} {payload 1-2} {payload 1} {end 0D}"), "6: frame: only the last part" },
	{ REQUEST("{id} {payload} {xor} {end 0D}"), "6: frame: a part after the payload may look" },
	{ REQUEST("{id} {payload 200} {payload 200}"), "6: frame: a payload has at most 272" },
	{ REQUEST("{id} {payload 1} {sum from 2}"), "6: frame: the checksum covers no bytes" },
	{ REQUEST("{id} {payload 1} {sum hex}"), "6: frame: the checksum has too few digits" },
	{ REQUEST("{id} {payload 1 upper}"), "6: frame: only a reply's payload can be upper" },
	{ REQUEST("{id} {payload 1}\nquery = $1"), "7: query: $1 can only stand in a reply" },
	{ REQUEST("{id} {payload 1}\nanswer = *"), "7: answer: unknown key; use" },
	{ REPLY(""), "7: no rule says what a reply means" },
	{ REPLY("refuse = 00"), "9: refuse: unknown key; use refused" },
	{ REPLY("done = * 00 *"), "9: done: a pattern can have only one *" },
	{ REPLY("done = 00 |"), "9: done: a pattern is empty" },
	{ REPLY("done = $0"), "9: done: " },
	{ REPLY("done = [ABCDEFGHIJKLMNOPQ]"), "9: done: a pattern has at most 16 places" },
	{ REPLY("done = 00 when 01 when 02"), "9: done: 'when' stands once" },
	{ REPLY("done = 00|01|02|03|04 when 00|01|02|03|04"),
	  "9: done: a file has at most 24 rules" },
};

TEST(a_broken_file_is_refused_with_file_line_and_cause)
{
	ASSERT_EQ(0, parse(REPLY("answer = *")));
	for (size_t i = 0; i < ARRAY_SIZE(broken); i++) {
		char wanted[DISP_MESSAGE_SIZE];

		snprintf(wanted, sizeof(wanted), "acme.framing:%s", broken[i].error);
		EXPECT_EQ(-EINVAL, parse(broken[i].text));
		EXPECT_EQ(0, strncmp(wanted, disp_error_message(), strlen(wanted)))
		TH_LOG("wanted '%s', got '%s'", wanted, disp_error_message());
	}
}

/* Both frames are from Samsung's document on Ex-Link, or the same in hex digits. */
TEST(a_checksum_may_be_negated_and_in_digits)
{
	static const char *const frames[] = { "{negated-sum}", "{negated-sum hex 2 lower}" };
	const struct panel_span wanted[] = { PANEL_TEXT("\x08\x22\x00\x00\x00\x01\xd5"),
					     PANEL_TEXT("\x08\x22\x00\x00\x00\001d5") };

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		u8 out[PANEL_FRAME_MAX];
		char text[256];
		size_t len;

		snprintf(text, sizeof(text),
			 "[framing]\nformat=1\npayload=binary\n[request]\nframe=0822{payload 4}%s\n"
			 "[reply]\nframe=030C{payload 1}\ndone=F1",
			 frames[i]);
		ASSERT_EQ(0, parse(text));
		len = panel_codec_build(&framing.loaded.codec, out, PANEL_ID_NONE, 0,
					PANEL_TEXT("\0\0\0\1"))
			      .len;
		EXPECT_TRUE(panel_span_equal(wanted[i], panel_span(out, len)));
	}
}

TEST(the_tables_that_are_built_in_are_those_of_the_files)
{
	for (size_t i = 0; i < PANEL_CODECS; i++) {
		const struct panel_codec *known = panel_codec_list[i], *read;

		if (!known->table)
			continue;
		ASSERT_EQ(0, disp_protocol_load(known->name, "any.model", &framing, &read));
		ASSERT_NE(known, read);
		EXPECT_EQ(0, memcmp(known->table, read->table, sizeof(*read->table)));
		EXPECT_EQ(NULL, disp_protocol_table(read));
#define SAME(member) (known->member == read->member)
		EXPECT_TRUE(SAME(min_id) && SAME(max_id) && SAME(shared_id) && SAME(unaddressed) &&
			    SAME(broadcasts) && SAME(binary) && SAME(any_case) &&
			    SAME(checksummed) && SAME(payload_len) && SAME(payload_max) &&
			    SAME(name_len));
	}
}

/* What a later version gives a meaning must be refused by this one. */
TEST(no_unused_byte_of_a_table_is_ignored)
{
	const struct panel_framing *good = panel_codec_gpo.table;
	const void *where;

	for (size_t i = 0; i < sizeof(*good); i++) {
		const bool is_used = (i >= offsetof(struct panel_framing, broadcast) &&
				      i < offsetof(struct panel_framing, reserved)) ||
				     (i >= offsetof(struct panel_framing, requests) &&
				      i < offsetof(struct panel_framing, requests[0].parts[4])) ||
				     (i >= offsetof(struct panel_framing, replies) &&
				      i < offsetof(struct panel_framing, replies[0].parts[4])) ||
				     (i >= offsetof(struct panel_framing, rules) &&
				      i < offsetof(struct panel_framing, rules[7]));

		framing.loaded.table = *good;
		((u8 *)&framing.loaded.table)[i] ^= 0x80;
		EXPECT_TRUE(panel_codec_from_table(&framing.loaded, &where) || is_used)
		TH_LOG("byte %zu", i);
	}
}

static void put(const char *path, const char *text)
{
	FILE *file = fopen(path, "w");

	if (!file || fputs(text, file) < 0 || fclose(file))
		abort();
}

#define MODEL(protocol)                                                   \
	"[model]\nformat = 1\nprotocol = " protocol "\n[setting power]\n" \
	"value = off=01, on=02\nset = 18 {value}\nget = 19\nreply = 19 {value}\n"

TEST(a_model_finds_its_framing_beside_it_on_the_path_or_built_in)
{
	char folder[] = "/tmp/framing-XXXXXX";
	struct disp_model *model;

	ASSERT_TRUE(mkdtemp(folder) && !chdir(folder));
	setenv("PANEL_MODEL_PATH", "/nonexistent", 1);
	put("old.model", MODEL("a6"));
	ASSERT_EQ(0, disp_model_load("./old.model", &model))
	TH_LOG("%s", disp_error_message());
	EXPECT_EQ(&panel_codec_a6, model->protocol);
	disp_model_free(model);

	put("new.model", MODEL("Acme"));
	EXPECT_EQ(-EINVAL, disp_model_load("./new.model", &model));
	EXPECT_TRUE(strstr(disp_error_message(), "./new.model:3: unknown protocol 'Acme'"));
	put("acme.framing", REPLY("answer = x"));
	EXPECT_EQ(-EINVAL, disp_model_load("./new.model", &model));
	EXPECT_EQ(0, strncmp(disp_error_message(), "./acme.framing:9: answer: ", 26));

	put("acme.framing", HEAD "[request]\nframe = {id} {length} {payload}\n"
				 "[reply]\nframe = {id} {length} {payload}\nanswer = $1 *");
	setenv("PANEL_MODEL_PATH", folder, 1);
	ASSERT_EQ(0, disp_model_load("new", &model));
	EXPECT_STREQ("acme", model->protocol->name);
	EXPECT_EQ(model->protocol->table, disp_protocol_table(model->protocol));
	disp_model_free(model);

	put("new.model", MODEL("../acme"));
	EXPECT_EQ(-EINVAL, disp_model_load("new", &model));
	EXPECT_FALSE(unlink("old.model") || unlink("new.model") || unlink("acme.framing") ||
		     rmdir(folder));
}

TEST_HARNESS_MAIN
