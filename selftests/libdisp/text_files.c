// SPDX-License-Identifier: GPL-2.0
/* The reader of INI files, and the helpers for text. */
#include <iconv.h>
#include <stdlib.h>

#include "check.h"
#include "disp_ini.h"

#define PLAIN "[lobby]\ndevice = /dev/tty S0\npoll_ms = 5\n[empty]\n"
#define UNDERSTOOD "[lobby]device=/dev/tty S0|poll_ms=5|[empty]"

static char text[2 * DISP_INI_LINE_MAX];

/* The file as understood, or the message. */
static const char *parse_bytes(const void *data, size_t len)
{
	struct disp_buf buf = disp_buf_on(text, sizeof(text));
	struct disp_ini *ini;

	if (disp_ini_parse("f", data, len, &ini))
		return disp_error_message();
	for (struct disp_ini_section *s = ini->sections; s < ini->sections + ini->n_sections; s++) {
		disp_buf_add(&buf, "[%s]", s->name);
		for (size_t i = 0; i < s->n_entries; i++)
			disp_buf_add(&buf, "%s=%s|", s->entries[i].key, s->entries[i].value);
	}
	disp_ini_free(ini);
	return text;
}

static const char *parse(const char *file)
{
	return parse_bytes(file, strlen(file));
}

static const char *parse_as(const char *encoding, const char *file)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char bytes[512], *out = bytes, *in = (char *)file;
	size_t left = strlen(file), room = sizeof(bytes);

	iconv(converter, &in, &left, &out, &room);
	iconv_close(converter);
	return parse_bytes(bytes, sizeof(bytes) - room);
}

TEST(however_it_is_saved)
{
	static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };

	for (size_t i = 0; i < DISP_COUNT(encodings); i++) {
		EXPECT_STREQ(UNDERSTOOD, parse_as(encodings[i], PLAIN));
		EXPECT_STREQ(UNDERSTOOD, parse_as(encodings[i], "\ufeff" PLAIN));
		EXPECT_STREQ("[a]b=\u00e9\U0001f4fa|",
			     parse_as(encodings[i], "[a]\nb=\u00e9\U0001f4fa"));
	}
	EXPECT_STREQ(UNDERSTOOD,
		     parse("[lobby]\r\ndevice=/dev/tty S0\r\npoll_ms=5\r\n[empty]\r\n\032"));
	EXPECT_STREQ(UNDERSTOOD, parse("[lobby]\rdevice=/dev/tty S0\rpoll_ms=5\r[empty]"));
	EXPECT_STREQ("[a]b=1-9|",
		     parse_as("CP1252",
			      "# caf\u00e9\n[a]\nb\u00a0= \u201c1\u20139\u201d ; \u00e9"));
	EXPECT_STREQ("", parse(""));
}

TEST(however_it_is_typed)
{
	EXPECT_STREQ(UNDERSTOOD, parse("  [ Lobby ] # c\n\tDEVICE : '/dev/tty S0' ; c\n"
				       "    Poll-ms=\"5\"\n\n ; c\n#c\n[\"empty\"]"));
	EXPECT_STREQ("[a]b=x y|c=1-9|",
		     parse("[a]\nb =\u00a0\u2018x\u00a0y\u2019\n\u200bc=1\u20139"));
	EXPECT_STREQ("[a b]c=VOS#1#|d=x;y|e=|f=#1 ;|",
		     parse("[a   b]\nc=VOS#1#\nd=x;y\ne= # c\nf='#1 ;'"));
	EXPECT_STREQ("[a]b=tcp://h:1=2|", parse("[a]\nb = tcp://h:1=2"));
}

TEST(a_mistake_gets_file_line_and_cause)
{
	static const char *const cases[][2] = {
		{ "a=1", "f:1: 'a' comes before any [section]" },
		{ "[a]\r\n\r\nb=1\r\nB=2", "f:4: 'b' is already set on line 3" },
		{ "[a]\r[A]", "f:2: [a] is already on line 1" },
		{ "[a]\nb", "f:2: 'b' is neither" },
		{ "[a]\nb # c=d", "f:2: 'b # c=d' is neither" },
		{ "[a]\n=1", "f:2: a name is missing" },
		{ "\n[a", "f:2: the ] that closes" },
		{ "[]", "f:1: a name is missing" },
		{ "[a] b=1", "f:1: 'b=1' follows" },
		{ "[a]\nb='1", "f:2: the closing ' is missing" },
		{ "[a]\nb=\"1\"2", "f:2: '2' follows the closing quote" },
		{ "[a]\nb=caf\xe9", "f:2: 'caf\\xe9' is not UTF-8" },
		{ "[a]\nb=\033[2J", "f:2: '\\x1b[2J' holds a control character" },
		{ "[a123456789b123456789c123456789d123456789e123456789]", "f:1: the name" },
	};

	for (size_t i = 0; i < DISP_COUNT(cases); i++) {
		disp_set_error("taken");
		parse(cases[i][0]);
		EXPECT_SAYS(cases[i][1]);
	}
	parse_bytes("[a]\nb=1\0\n", 9);
	EXPECT_SAYS("f:2: a NUL byte");
}

TEST(limits)
{
	static char file[DISP_INI_FILE_MAX + 1];
	size_t head = (size_t)sprintf(file, "[a]\nb=");
	struct disp_ini *ini;

	memset(file + head, 'x', sizeof(file) - head);
	EXPECT_EQ(strlen("[a]|") + DISP_INI_LINE_MAX,
		  strlen(parse_bytes(file, strlen("[a]\n") + DISP_INI_LINE_MAX)));
	parse_bytes(file, strlen("[a]\n") + DISP_INI_LINE_MAX + 1);
	EXPECT_SAYS("f:2: the line is longer than");
	EXPECT_FAILS(EFBIG, "/dev/zero: the file is larger", disp_ini_read("/dev/zero", &ini));
	EXPECT_FAILS(EISDIR, "selftests: ", disp_ini_read("selftests", &ini));
	EXPECT_FAILS(ENOENT, "nothing.conf: ", disp_ini_read("nothing.conf", &ini));
}

TEST(a_quoted_value_comes_back_unchanged)
{
	static const char alphabet[] = "a #;\"'\\=[";
	const size_t n = strlen(alphabet);
	char quoted[32], file[64], wanted[64];

	for (size_t i = 0; i < (n + 1) * n * n; i++) {
		const char value[] = { alphabet[i / n / n], alphabet[i / n % n], alphabet[i % n],
				       0 };

		snprintf(file, sizeof(file), "[a]\nb = %s # c\n",
			 disp_ini_quote(value, quoted, sizeof(quoted)));
		snprintf(wanted, sizeof(wanted), "[a]b=%s|", value);
		ASSERT_STREQ(wanted, parse(file));
	}
}

TEST(lists_of_ids)
{
	static const char *const same[] = { "1-3,7", "7, 1 - 3", "[1 2 3 7]", "01..03; 7," };
	uint8_t ids[4];

	for (size_t i = 0; i < DISP_COUNT(same); i++) {
		ASSERT_EQ(4, disp_parse_ids(same[i], 1, 100, ids, sizeof(ids)));
		EXPECT_EQ(0, memcmp(ids, "\1\2\3\7", sizeof(ids)));
	}
	EXPECT_FAILS(EINVAL, "not a list", disp_parse_ids("", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(EINVAL, "not a list", disp_parse_ids("1-", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(EINVAL, "backwards", disp_parse_ids("3-1", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(EINVAL, "2 is listed twice",
		     disp_parse_ids("1-2,2", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(ERANGE, "ID 0", disp_parse_ids("0", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(ERANGE, "ID 101", disp_parse_ids("99-101", 1, 100, ids, sizeof(ids)));
	EXPECT_FAILS(ERANGE, "too many", disp_parse_ids("1-5", 1, 100, ids, sizeof(ids)));
}

TEST(escaping_keeps_text_and_nothing_that_steers_a_terminal)
{
	static const char raw[] = "\xc3\xa9\033\n\xc2\x9b\xff";

	EXPECT_STREQ("\xc3\xa9\\x1b\\x0a\\xc2\\x9b\\xff", disp_escape(raw, strlen(raw), text, 64));
	EXPECT_STREQ("a", disp_escape("a\xc3\xa9", 3, text, 3));
}

TEST_HARNESS_MAIN
