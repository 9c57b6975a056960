// SPDX-License-Identifier: GPL-2.0
/* The reader of model files. */
#include <stdlib.h>
#include <unistd.h>

#include "check.h"
#include "kernel_check.h"

/* Nine lines, so that what a case adds starts on line 10. */
#define STX                                                                                  \
	"[model]\nformat = 1\nprotocol = stx\n[setting power]\nset = PO{value}\nget = QPW\n" \
	"reply = QPW:{value}\nvalue = off=F>0, on=N>1\n\n"
#define GPO                                                                          \
	"[model]\nformat = 1\nprotocol = gpo\n[setting power]\nset = PWRW{value}0\n" \
	"get = PWSR0000\nreply = PWS#{value}#\nvalue = off=OFF, on=-ON\n\n"
#define A6                                                                                  \
	"[model]\nformat = 1\nprotocol = a6\n[setting power]\nset = 18 {value}\nget = 19\n" \
	"value = off=01, on=02\n\n\n"
#define X "[setting x]\nset = ABC:{value}\n"

static struct disp_model *model;
static char text[DISP_VALUE_SIZE];

static int parse(const char *file)
{
	disp_model_free(model);
	model = NULL;
	return disp_model_parse("dir/m.model", file, strlen(file), &model);
}

static const char *wire(const char *name, const char *value)
{
	const struct disp_setting *setting;
	struct disp_payload payload;

	if (disp_model_find_setting(model, name, &setting) ||
	    disp_setting_encode(setting, value, &payload))
		return disp_error_message();
	return disp_payload_format(model->protocol, payload.data, payload.len, text, sizeof(text));
}

static const char *const broken[][2] = {
	{ "", "1: [model] is missing" },
	{ "[model]\nprotocol = stx", "1: [model] lacks 'format'" },
	{ "[model]\nformat = 3\nnovelty = 1", "2: format 3 is newer" },
	{ "[model]\nformat = 1\nprotocol = sxt", "3: unknown protocol 'sxt'; use stx" },
	{ "[model]\nformat = 1\ngap = 1", "3: unknown key 'gap' in [model]; use gap_ms" },
	{ "[model]\nformat = 1\nprotocol = a6\ngap_ms = 1s", "4: gap_ms: '1s' is not" },
	{ "[model]\nformat = 1\nprotocol = a6\ntimeout_ms = 0", "4: timeout_ms: 0 is out" },
	{ "[model]\nformat = 1\nprotocol = a6\ncable = long", "4: cable: 'long' is not one" },
	{ "[model]\nformat = 1\nprotocol = stx\nids = 1-101", "4: ids: ID 101 is out" },
	{ "[model]\nformat = 1\nprotocol = a6", "1: [setting power] is missing" },
	{ STX "[seting x]", "10: unknown section [seting x]; use setting NAME" },
	{ STX "[action power]\nset = PON", "10: 'power' is already on line 4" },
	{ STX "[setting a/b]\nset = ABC{value}\nvalue = 0..1", "10: 'a/b' is not a name" },
	{ STX "[action x]\nset = ABC\nget = QBC", "12: unknown key 'get'" },
	{ STX "[action x]\nhelp = h", "10: [action x] lacks 'set'" },
	{ STX "[action x]\nset = ABC\\x03\\x02POF", "11: set: 'ABC\\x03\\x02POF' holds a byte" },
	{ STX "[action x]\nset = QAB", "11: set: 'QAB' is not a command" },
	{ STX "[action x]\nset = RAD:002;POF", "11: set: 'RAD:002;POF' is not a command" },
	{ STX "[setting x]\nget = POF\nvalue = text", "11: get: 'POF' is not a query" },
	{ STX X, "10: [setting x] lacks 'value'" },
	{ STX X "value = 9..1", "12: value: the range runs backwards" },
	{ STX X "value = 0-100", "12: value: '0-100' is none of" },
	{ STX X "value = 0..100, width 2", "12: value: the range needs a width of 3" },
	{ STX X "value = 0..9, step 0", "12: value: a step must be above 0" },
	{ STX X "value = step 2, 0..9", "12: value: 'step' must follow a range" },
	{ STX X "value = 0..9, time", "12: value: it has two types" },
	{ STX X "value = a=1, A=2", "12: value: 'a' is given twice" },
	{ STX X "value = a=1, b=1", "12: value: 'a' and 'b' are the same on the wire" },
	{ STX X "value = a=", "12: value: 'a' lacks its bytes" },
	{ STX X "value = a=>1", "11: set: {value} has no value that can be sent" },
	{ STX X "value = @a", "12: value: [lists] has no 'a'" },
	{ STX X "value = @a\n[lists]\na = @a", "12: value: @a on line 14: a list cannot hold" },
	{ STX X "field.a = 0..1", "11: set: {value} stands where {a} should" },
	{ STX X "value = 0..1\nfield.b = 0..1", "11: set: {b} is missing" },
	{ STX X "value = text\nfield.b = 0..1", "13: field.b: a text must be the last" },
	{ STX X "value = 0..1\nreply = QBC{value}", "10: [setting x] lacks 'get'" },
	{ STX X "value = 0..1\nget = QBC{value}", "13: get: a query can hold {index}" },
	{ STX X "value = 0..1\nget = QBC{index}", "13: get: {index} needs the key" },
	{ STX X "value = 0..1\nget = QBC\nreply = QBC{value", "14: reply: { lacks its partner" },
	{ STX X "value = 0..1\nindex = 1..2", "11: set: {index} is missing" },
	{ STX X "value = 0..1\nindex = 1..999", "13: index: use words or up to" },
	{ STX X "value = 0..1\ntail_when = 1", "13: tail_when: 'set' has no [...] tail" },
	{ STX X "value = 0..1\ndump = yes", "10: 'dump' needs both" },
	{ STX X "value = 0..1\nneeds = power=maybe", "13: needs: power: 'maybe' is not" },
	{ STX X "value = 0..1\n[identify]\nx = *", "14: x: x: the display has no query" },
	{ STX "[identify]\npower.falback = *", "11: power.falback: use power, or power.fallback" },
	{ STX "[identify]\npower.fallback = *", "11: power.fallback: it needs 'format = 2'" },
	{ STX X "value = 0..1\n[wall]\nsetting = x\nvalue = {colums}", "15: value: " },
	{ STX "[setting x]\nget = QBC\nvalue = 0..1\nshow = {y}", "13: show: there is no field" },
	{ STX "[setting volume]\nset = AVL{value}\nvalue = a=1", "10: volume is a core property" },
	{ STX "[setting mute]\nset = AMT{value}\nvalue = a=1, b=0", "10: mute is a core property" },
	{ STX "[setting signal]\nset = SIG{value}\nvalue = a=1", "10: signal is a core property" },
	{ STX "[defaults]\nstandby = never", "11: standby: 'never' is not one of" },
	{ STX "[notices]\nhot =", "11: hot: say how it starts" },
	{ GPO "[action x]\nset = RMTWMEN", "11: set: it can have 7 characters" },
	{ GPO "[setting x]\nget = LUXR0000\nvalue = 0..9", "11: 'reply' is needed" },
	{ A6 "[action x]\nset = PON", "11: set: 'PON' is not bytes in hex" },
	{ A6 "[action x]\nset = 01 {value}\nvalue = -1..1", "12: value: a number in hex or bytes" },
	{ A6 "[action x]\nset = 01 {value}\nvalue = text 0..40",
	  "11: set: it can be longer than 37" },
};

TEST(a_broken_file_is_refused_with_file_line_and_cause)
{
	for (size_t i = 0; i < DISP_COUNT(broken); i++) {
		snprintf(text, sizeof(text), "dir/m.model:%s", broken[i][1]);
		EXPECT_FAILS(EINVAL, text, parse(broken[i][0]));
	}
}

TEST(fields_that_no_shipped_model_has)
{
	ASSERT_OK(parse(
		STX
		"[setting a]\nset = AAA{value}\nvalue = 0..300, hex, width 4\n"
		"[setting b]\nset = BBB\\x20{value}\nvalue = -1.0..9.5, step 0.5, width 5\n"
		"[setting c]\nset = CC\\x63{value}\nvalue = text 1..4, characters a-f0-9\\x2c"));
	EXPECT_STREQ("AAA012C", wire("a", "300"));
	EXPECT_STREQ("BBB -00.5", wire("b", "-0.5"));
	EXPECT_STREQ("BBB 002.0", wire("b", "2"));
	EXPECT_STREQ("CCca,9", wire("c", "a,9"));
	EXPECT_STREQ("c: 'ag' holds 'g'; use only a-f0-9,", wire("c", "ag"));
	ASSERT_OK(parse(A6 "[setting a]\nset = 0x30 {value} 00\nvalue = 0..1000"));
	EXPECT_STREQ("30 03 E8 00", wire("a", "1000"));
	EXPECT_STREQ("30 00 00 00", wire("a", "0"));
	EXPECT_STREQ("0x30", disp_setting_get_command(disp_model_get_setting(model, 1)));
}

TEST(letter_case_and_blanks_do_not_matter)
{
	ASSERT_OK(parse(STX "[Setting Picture-Mode]\n  SET = \"vpc:men { Value }\"\n"
			    "  Value = Cinema = cnm , @MORE,\n[LISTS]\nMore = 0 .. 9 , WIDTH 3"));
	EXPECT_STREQ("VPC:MENCNM", wire("picture_mode", "cinema"));
	EXPECT_STREQ("VPC:MEN007", wire("picture_mode", "7"));
}

TEST(the_kernel_takes_the_shipped_models)
{
	char **names;

	ASSERT_LE(4, disp_model_list(&names));
	for (char **name = names; *name; name++) {
		ASSERT_OK(disp_model_load(*name, &model));
		EXPECT_STREQ("", kernel_objection(model));
		disp_model_free(model);
	}
	disp_model_list_free(names);
}

TEST(the_kernel_is_told_the_manuals_timing)
{
	struct disp_setup setup;

	ASSERT_OK(disp_model_load("th-55lfv9", &model));
	disp_model_fill_setup(model, &setup);
	EXPECT_EQ(750, setup.call.line.gap_ms);
	EXPECT_EQ(750, setup.call.line.timeout_ms);
	EXPECT_EQ(1200, setup.call.line.settle_ms);
	EXPECT_EQ(15000, setup.call.line.cooldown_ms);
	EXPECT_EQ(PANEL_LINE_SILENT_STANDBY, setup.call.line.flags);
	EXPECT_EQ(8, setup.call.line.n_props);
}

static long cooldown_of(const char *keys)
{
	struct disp_setup setup;

	snprintf(text, sizeof(text), "[model]\n%s%s", keys, strchr(STX, '\n'));
	if (parse(text))
		return -1;
	disp_model_fill_setup(model, &setup);
	return setup.call.line.cooldown_ms;
}

TEST(a_cool_down_that_is_not_given_follows_the_warm_up)
{
	EXPECT_EQ(0, cooldown_of(""));
	EXPECT_EQ(4000, cooldown_of("warmup_ms = 4000"));
	EXPECT_EQ(15000, cooldown_of("warmup_ms = 30000"));
	EXPECT_EQ(0, cooldown_of("warmup_ms = 30000\ncooldown_ms = 0"));
	EXPECT_EQ(40000, cooldown_of("cooldown_ms = 40000"));
	EXPECT_EQ(-1, cooldown_of("cooldown_ms = -1"));
	EXPECT_SAYS("2: cooldown_ms: -1 is out of range");
}

static void write_file(const char *path, const char *content)
{
	FILE *file = fopen(path, "we");

	if (!file || fputs(content, file) < 0 || fclose(file))
		abort();
}

TEST(the_first_folder_wins_even_with_a_broken_file)
{
	char folder[] = "/tmp/models.XXXXXX", path[64], **names;

	ASSERT_NE(NULL, mkdtemp(folder));
	snprintf(text, sizeof(text), "%s:/nowhere:libdisp/models", folder);
	setenv("PANEL_MODEL_PATH", text, 1);
	snprintf(path, sizeof(path), "%s/gpo-ts.model", folder);
	write_file(path, "[model]\nformat = 0");
	EXPECT_FAILS(EINVAL, path, disp_model_load("gpo-ts", &model));
	write_file(path, GPO);
	EXPECT_OK(disp_model_load("gpo-ts", &model));
	EXPECT_LE(4, disp_model_list(&names));
	unlink(path);
	rmdir(folder);

	EXPECT_STREQ(path, model->path);
	for (char **name = names; name[0] && name[1]; name++)
		EXPECT_GT(0, strcmp(name[0], name[1]));
	disp_model_list_free(names);
	EXPECT_FAILS(ENOENT, "use th-32ef1, ", disp_model_load("th32ef1", &model));
}

TEST_HARNESS_MAIN
