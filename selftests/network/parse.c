// SPDX-License-Identifier: GPL-2.0
/* The LAN protocols, addresses and credentials. The hashes are Panasonic's own examples. */
#include <errno.h>
#include <sys/stat.h>

#include "kselftest_harness.h"
#include "net/lan.h"

static const struct credentials vendor = { "admin1", "panasonic" };

static enum session_event feed(struct lan *lan, const char *text)
{
	enum session_event last = SESSION_NOTHING;

	for (; *text; text++) {
		enum session_event event = lan_receive(lan, (uint8_t)*text);

		if (event != SESSION_NOTHING)
			last = event;
	}
	return last;
}

static int request(struct lan *lan, const char *payload, char line[LAN_LINE_SIZE])
{
	char frame[2 * LAN_LINE_SIZE];
	int len = snprintf(frame, sizeof(frame), "\002%s\003", payload);

	return lan_request(lan, &vendor, (uint8_t *)frame, (size_t)len, (uint8_t *)line);
}

TEST(greeting_chooses_the_request)
{
	static const char *const cases[][2] = {
		{ "PDPCONTROL 1 0174735b\r", "ea7ea31e57f4515bc11a25ea23b1e7a5\002QPW\003\r" },
		{ "NTCONTROL 1 04563b31\r", "d114c8496af005e18654f0d2a4f9ba4800QPW\r" },
		{ "PDPCONTROL 0\r", "\002QPW\003\r" },
		{ "NTCONTROL 0\r\n", "00QPW\r" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char line[LAN_LINE_SIZE];
		struct lan lan = { 0 };

		ASSERT_EQ(-ENOTCONN, request(&lan, "QPW", line));
		ASSERT_EQ(SESSION_GREETED, feed(&lan, cases[i][0]));
		ASSERT_EQ((int)strlen(cases[i][1]), request(&lan, "QPW", line));
		EXPECT_STREQ(cases[i][1], line);
		EXPECT_EQ(-EBUSY, request(&lan, "QAV", line));
	}
}

TEST(replies_become_serial_frames)
{
	static const struct {
		const char *greeting, *request, *reply;
		enum session_event event;
		const char *frame;
	} cases[] = {
		{ "PDP", "IMS:HM1", "\002IMS\003\r", SESSION_REPLY, "\002IMS\003" },
		{ "PDP", "QPC:PIC", "\002QPC:PIC100\003\r", SESSION_REPLY, "\002QPC:PIC100\003" },
		{ "PDP", "QPW", "\002ER401\003\r", SESSION_REPLY, "\002ER401\003" },
		{ "PDP", "QPW", "ERR3\r", SESSION_REPLY, "\002ER401\003" },
		{ "PDP", "QPW", "\002QST:NSW1\003\r", SESSION_UNASKED, "\002QST:NSW1\003" },
		{ "PDP", "QST:NSW", "\002QST:NSW1\003\r", SESSION_REPLY, "\002QST:NSW1\003" },
		{ "PDP", "QPW", "PDPCONTROL ERRA\r", SESSION_WRONG_PASSWORD, "" },
		{ "NT", "IMS:HM1", "00IMS\r", SESSION_REPLY, "\002IMS\003" },
		{ "NT", "QPW", "001\r", SESSION_REPLY, "\002QPW:1\003" },
		{ "NT", "QAV", "00000\r", SESSION_REPLY, "\002QAV:000\003" },
		{ "NT", "QPC:PIC", "00PIC100\r", SESSION_REPLY, "\002QPC:PIC100\003" },
		{ "NT", "QSS:STS", "00STSERR\r", SESSION_REPLY, "\002QSS:STSERR\003" },
		{ "NT", "QPW", "00QPW:1\r", SESSION_REPLY, "\002QPW:1\003" },
		{ "NT", "QPC:PIC", "00QPC:PIC100\r", SESSION_REPLY, "\002QPC:PIC100\003" },
		{ "NT", "QSS:STS", "00QSS:STSERR\r", SESSION_REPLY, "\002QSS:STSERR\003" },
		{ "NT", "QSN", "00QSN:\r", SESSION_REPLY, "\002QSN:\003" },
		{ "NT", "IMS:HM1", "00IMS:HM1\r", SESSION_REPLY, "\002IMS:HM1\003" },
		/* Values that look like a name. */
		{ "NT", "QSN", "00QSN4711\r", SESSION_REPLY, "\002QSN:QSN4711\003" },
		{ "NT", "QSN", "00QSN\r", SESSION_REPLY, "\002QSN:QSN\003" },
		{ "NT", "QSN", "00QAV:020\r", SESSION_REPLY, "\002QSN:QAV:020\003" },
		{ "NT", "QSN", "00QSN:QSN:1\r", SESSION_REPLY, "\002QSN:QSN:1\003" },
		{ "NT", "QSN", "00ER4XY\r", SESSION_REPLY, "\002QSN:ER4XY\003" },
		{ "NT", "QPF:NAM01", "00NAM01QPF:\r", SESSION_REPLY, "\002QPF:NAM01QPF:\003" },
		/* A notice of the same family is not the reply. */
		{ "NT", "QST:NSW", "00QST:NSE1\r", SESSION_UNASKED, "\002QST:NSE1\003" },
		{ "PDP", "QST:NSW", "\002QST:NSE1\003\r", SESSION_UNASKED, "\002QST:NSE1\003" },
		{ "NT", "QPW", "00ER401\r", SESSION_REPLY, "\002ER401\003" },
		{ "NT", "QPW", "ER401\r", SESSION_REPLY, "\002ER401\003" },
		{ "NT", "QPW", "00ERR1\r", SESSION_REPLY, "\002ER401\003" },
		{ "NT", "QPW", "ERR5\r", SESSION_REPLY, "\002ER401\003" },
		{ "NT", "QPW", "00QST:NSW1\r", SESSION_UNASKED, "\002QST:NSW1\003" },
		{ "NT", "QPW", "ERRA\r", SESSION_WRONG_PASSWORD, "" },
		{ "NT", "QPW", "junk\r", SESSION_NOTHING, "" },
		{ "NT", "QPW", "001\003\002QAV:100\r", SESSION_NOTHING, "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char line[LAN_LINE_SIZE];
		struct lan lan = { 0 };

		feed(&lan, cases[i].greeting);
		ASSERT_EQ(SESSION_GREETED, feed(&lan, "CONTROL 0\r"));
		ASSERT_LT(0, request(&lan, cases[i].request, line));
		EXPECT_EQ(cases[i].event, feed(&lan, cases[i].reply));
		EXPECT_STREQ(cases[i].frame, (char *)lan.frame);
	}
}

TEST(only_one_reply_counts)
{
	char line[LAN_LINE_SIZE];
	struct lan lan = { 0 };

	feed(&lan, "NTCONTROL 0\r");
	EXPECT_EQ(SESSION_NOTHING, feed(&lan, "001\r"));
	EXPECT_EQ(-EINVAL, request(&lan, "QPW\r00POF", line));
	ASSERT_LT(0, request(&lan, "QPW", line));
	for (int i = 0; i < LAN_LINE_SIZE; i++)
		EXPECT_EQ(SESSION_NOTHING, feed(&lan, "00"));
	EXPECT_EQ(SESSION_NOTHING, feed(&lan, "\r"));
	EXPECT_EQ(SESSION_REPLY, feed(&lan, "001\r"));
	EXPECT_EQ(SESSION_NOTHING, feed(&lan, "001\r"));
}

TEST(other_services_are_told_apart)
{
	static const char *const greetings[] = { "PJLINK 0\r", "SSH-2.0-x\r\n", "NTCONTROL 1 123\r",
						 "NTCONTROL 2 04563b31\r" };

	for (size_t i = 0; i < ARRAY_SIZE(greetings); i++)
		EXPECT_EQ(SESSION_FOREIGN, feed(&(struct lan){ 0 }, greetings[i]));
}

TEST(addresses)
{
	static const char *const good[][2] = {
		{ "tcp://10.0.0.5:4001", "tcp://10.0.0.5:4001" },
		{ "TCP://Moxa-1.Example:04001/", "tcp://moxa-1.example:4001" },
		{ "tcp://Lobby/", "tcp://lobby" },
		{ "panasonic://192.168.000.010", "panasonic://192.168.0.10:1024" },
		{ "panasonic://[FD00:0::5]", "panasonic://[fd00::5]:1024" },
		{ "tcp://[fe80::1%eth0]:65535", "tcp://[fe80::1%eth0]:65535" },
	};
	static const char *const bad[][2] = {
		{ "tcp://lobby:", "1 to 65535" },
		{ "tcp://lobby:65536", "1 to 65535" },
		{ "tcp://:1", "missing" },
		{ "tcp://10.0.5:1", "four numbers" },
		{ "tcp://10.0.0.256:1", "four numbers" },
		{ "tcp://fd00::5:1", "brackets" },
		{ "tcp://[fd00::5:1", "brackets" },
		{ "tcp://[::1%]:1", "interface" },
		{ "tcp://a b:1", "only letters" },
		{ "tcp://a:1/x", "nothing may follow" },
		{ "http://lobby", "tcp://HOST:PORT" },
		{ "panasonic://admin1:secret@lobby", "credentials file" },
	};
	struct net_address address;
	const char *why;

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		EXPECT_TRUE(net_is_address(good[i][0]));
		ASSERT_EQ(0, net_address_parse(good[i][0], &address, &why));
		EXPECT_STREQ(good[i][1], address.url);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		ASSERT_EQ(-EINVAL, net_address_parse(bad[i][0], &address, &why));
		EXPECT_STREQ(why, strstr(why, bad[i][1]) ? why : bad[i][1]);
	}
	EXPECT_FALSE(net_is_address("/dev/serial/by-path/pci-0000:00:14.0"));
}

TEST(credentials_as_people_save_them)
{
	static const char *const good[] = { "me:a:#b", "me:a:#b\r\n", "\xef\xbb\xbfme:a:#b\n",
					    "# lobby\n\n  me : a:#b\t\n\n" };
	static const char *const bad[] = { "", "me secret\n", "a:b\nc:d\n", "me:caf\xc3\xa9" };
	struct credentials got;
	const char *why;

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		ASSERT_EQ(0, credentials_parse(good[i], strlen(good[i]), &got, &why));
		EXPECT_STREQ("me", got.user);
		EXPECT_STREQ("a:#b", got.password);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, credentials_parse(bad[i], strlen(bad[i]), &got, &why));
}

TEST(one_word_is_a_password_or_pin)
{
	struct credentials got;
	const char *why;

	ASSERT_EQ(0, credentials_parse("# hall\n 0042\r\n", 14, &got, &why));
	EXPECT_STREQ("", got.user);
	EXPECT_STREQ("0042", got.password);
}

TEST(credentials_must_be_private)
{
	char path[] = "/tmp/credentials.XXXXXX", why[NET_WHY_SIZE];
	int fd = mkstemp(path);
	struct credentials got;

	ASSERT_EQ(9, dprintf(fd, "me:secret"));
	EXPECT_EQ(0, credentials_load(path, &got, why));
	fchmod(fd, 0640);
	EXPECT_EQ(-EPERM, credentials_load(path, &got, why));
	fchmod(fd, 0604);
	EXPECT_EQ(-EPERM, credentials_load(path, &got, why));
	EXPECT_NE(NULL, strstr(why, "chmod 600"));
	unlink(path);
	EXPECT_EQ(-ENOENT, credentials_load(path, &got, why));
	EXPECT_EQ(-ENOENT, credentials_load("me:secret", &got, why));
	EXPECT_EQ(NULL, strstr(why, "secret"));
	EXPECT_EQ(-ENOENT, credentials_load("4711", &got, why));
	EXPECT_EQ(NULL, strstr(why, "4711"));
	close(fd);
}

TEST_HARNESS_MAIN
