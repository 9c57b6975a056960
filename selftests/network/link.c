// SPDX-License-Identifier: GPL-2.0
/* A link's connections, deadlines, passwords and PINs, against a scripted server. */
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <net/if.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>

#include <openssl/ssl.h>

#include "kselftest_harness.h"
#include "server.h"

/* After which the driver gives up on a reply. */
#define TIMEOUT_MS (NET_DELAY_MS + 1000)
#define HASH_2 "d114c8496af005e18654f0d2a4f9ba48"

static SSL *secured;

/* As a pulled cable: packets to this socket vanish. */
static void drop_packets(int fd)
{
	struct sock_filter drop = BPF_STMT(BPF_RET | BPF_K, 0);
	const struct sock_fprog program = { 1, &drop };

	setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof(program));
}

static void pass_packets(int fd)
{
	setsockopt(fd, SOL_SOCKET, SO_DETACH_FILTER, &(int){ 0 }, sizeof(int));
}

/* A link cannot take its old port again if another connection, even a closed one, shares it. */
static bool use_own_ports(void)
{
	const struct ifreq loopback = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	const int fd = unshare(CLONE_NEWNET) ? -1 : socket(AF_INET, SOCK_DGRAM, 0);

	return fd >= 0 && !ioctl(fd, SIOCSIFFLAGS, &loopback) && !close(fd);
}

TEST(bytes_pass_unchanged_and_only_the_second_request_waits)
{
	ASSERT_TRUE(start_raw());
	ASSERT_TRUE(exchange("\xa6\xff\r\n\003", "\xff\x11"));
	submit("two");
	advance(400);
	EXPECT_FALSE(readable(peer, 0));
	advance(100);
	ASSERT_STREQ("two", server_hears());
	server_says("2");
	ASSERT_TRUE(exchange("three", "3"));
	EXPECT_STREQ("\xff\02123", delivered);
}

TEST(server_that_closes_after_each_reply)
{
	ASSERT_TRUE(start_raw());
	submit("toggle");
	for (int i = 0; i < 5; i++) {
		settle();
		ASSERT_STREQ("toggle", server_hears());
		server_says("k");
		/* The next request is there before the close is. */
		submit("toggle");
		advance(30);
		EXPECT_FALSE(readable(peer, 0));
		server_closes();
		ASSERT_TRUE(server_accepts());
	}
	EXPECT_STREQ("kkkkk", delivered);
	EXPECT_EQ(0U, outages);
}

TEST(request_that_crosses_a_close_is_sent_again)
{
	ASSERT_TRUE(start_raw());
	server_closes();
	submit("toggle");
	link_run(&way, false, now);
	ASSERT_NE(0U, way.request.sent);
	ASSERT_TRUE(server_accepts());
	EXPECT_STREQ("toggle", server_hears());
	EXPECT_EQ(0U, outages);
}

TEST(request_that_arrived_is_never_sent_again)
{
	ASSERT_TRUE(start_raw());
	submit("toggle");
	settle();
	ASSERT_STREQ("toggle", server_hears());
	server_closes();
	ASSERT_TRUE(server_accepts());
	advance(3000);
	ASSERT_TRUE(exchange("next", "k"));
}

TEST(request_in_the_send_queue_dies_with_its_deadline)
{
	int old;

	ASSERT_TRUE(start_raw());
	old = peer;
	drop_packets(old);
	submit("toggle");
	advance(NET_DELAY_MS - 1);
	ASSERT_EQ(PANEL_CARRIER_UP, way.carrier);
	advance(1);
	ASSERT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	submit("while down");
	pass_packets(old);
	advance(1000);
	ASSERT_TRUE(server_accepts());
	ASSERT_TRUE(exchange("next", "k"));
	/* A socket that was merely closed would answer this, and send its queue after all. */
	peer = old;
	send(peer, "?", 1, MSG_NOSIGNAL);
	EXPECT_STREQ("", server_hears());
}

TEST(request_that_waits_for_a_greeting_dies_too)
{
	ASSERT_TRUE(start("panasonic", NULL));
	server_says("NTCONTROL 0\r");
	advance(30000);
	server_closes();
	ASSERT_TRUE(server_accepts());
	submit("\002IMS\003");
	advance(NET_DELAY_MS);
	server_says("NTCONTROL 0\r");
	submit("\002QPW\003");
	settle();
	EXPECT_STREQ("00QPW\r", server_hears());
	EXPECT_EQ(0U, outages);
}

TEST(request_that_waits_for_a_connection_dies_too)
{
	ASSERT_TRUE(start_raw());
	drop_packets(listener);
	server_closes();
	link_run(&way, true, now);
	submit("toggle");
	ASSERT_EQ(LINK_DIALING, way.state);
	now += NET_DELAY_MS;
	link_run(&way, false, now);
	ASSERT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	pass_packets(listener);
	advance(1000);
	ASSERT_TRUE(server_accepts());
	EXPECT_TRUE(exchange("next", "k"));
}

/* Says any @text on each connection and closes it after @life_ms, for ten minutes. */
static unsigned int count_connections(const char *text, int64_t life_ms)
{
	unsigned int count = 0;

	while (now < 600000 && count < 1000) {
		if (text)
			server_says(text);
		advance(life_ms);
		server_closes();
		settle();
		if (way.state == LINK_IDLE)
			advance(way.due_ms - now);
		if (!server_accepts())
			return 0;
		count++;
	}
	return count;
}

TEST(idle_closes_neither_flap_nor_spin)
{
	unsigned int count;

	ASSERT_TRUE(start_raw());
	count = count_connections(NULL, 200);
	EXPECT_LE(75U, count);
	EXPECT_GE(80U, count);
	EXPECT_EQ(0U, outages);
	advance(200);
	server_closes();
	settle();
	ASSERT_EQ(LINK_IDLE, way.state);
	submit("now");
	ASSERT_TRUE(server_accepts());
	EXPECT_STREQ("now", server_hears());
}

TEST(busy_device_server_is_down_and_backed_off)
{
	unsigned int count;

	ASSERT_TRUE(start("tcp", NULL));
	count = count_connections("Port already in use\r\n", 0);
	EXPECT_LE(75U, count);
	EXPECT_GE(80U, count);
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	EXPECT_EQ(1U, outages);
	EXPECT_STREQ("", delivered);
}

TEST(outage_shows_without_a_request)
{
	ASSERT_TRUE(start_raw());
	close(listener);
	server_closes();
	advance(1000);
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	EXPECT_STREQ("Connection refused", way.why);
}

/* A kind of peer: what the driver writes, what the peer hears of it, and what it says. */
FIXTURE(any)
{
	int old;
};

FIXTURE_VARIANT(any)
{
	const char *greeting, *query, *query_heard, *action, *action_heard, *reply, *frame;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(any, tcp) {
	.query = "query",
	.query_heard = "query",
	.action = "action",
	.action_heard = "action",
	.reply = "k",
	.frame = "k",
};

FIXTURE_VARIANT_ADD(any, lan_1) {
	.greeting = "PDPCONTROL 0\r",
	.query = "\002QPW\003",
	.query_heard = "\002QPW\003\r",
	.action = "\002AMT\003",
	.action_heard = "\002AMT\003\r",
	.reply = "\002ER401\003\r",
	.frame = "\002ER401\003",
};

FIXTURE_VARIANT_ADD(any, lan_2) {
	.greeting = "NTCONTROL 0\r",
	.query = "\002QPW\003",
	.query_heard = "00QPW\r",
	.action = "\002AMT\003",
	.action_heard = "00AMT\r",
	.reply = "ER401\r",
	.frame = "\002ER401\003",
};

/* clang-format on */

FIXTURE_SETUP(any)
{
	ASSERT_TRUE(use_own_ports());
	ASSERT_TRUE(variant->greeting ? start("panasonic", NULL) : start_raw());
	if (variant->greeting)
		server_says(variant->greeting);
	self->old = peer;
}

FIXTURE_TEARDOWN(any)
{
	link_stop(&way);
}

/* TCP's acknowledgment takes real time, which our clock must not outrun. */
static bool server_gets(const char *heard)
{
	if (strcmp(server_hears(), heard) != 0)
		return false;
	while (socket_unacknowledged(way.connection.fd))
		usleep(1000);
	return true;
}

/* Whether @request comes as @heard on this connection. In all, @ms pass. */
static bool comes_here(const char *request, const char *heard, int64_t ms)
{
	const int64_t end = now + ms;

	submit(request);
	advance(MIN(ms, 500));
	if (!server_gets(heard))
		return false;
	advance(end - now);
	return true;
}

static bool comes_anew(const char *greeting, const char *request, const char *heard)
{
	submit(request);
	settle();
	if (*server_hears() || !server_accepts())
		return false;
	if (greeting)
		server_says(greeting);
	advance(100);
	return server_gets(heard);
}

TEST_F(any, peer_that_serves_one_command_and_stays_is_learnt)
{
	ASSERT_TRUE(comes_here(variant->query, variant->query_heard, 0));
	server_says(variant->reply);
	ASSERT_TRUE(comes_here(variant->query, variant->query_heard, TIMEOUT_MS));
	ASSERT_TRUE(comes_anew(variant->greeting, variant->query, variant->query_heard));
	for (int i = 0; i < 5; i++) {
		server_says(variant->reply);
		ASSERT_TRUE(comes_anew(variant->greeting, variant->action, variant->action_heard));
	}
	/* One that gets no answer is not repeated, and has used up its connection too. */
	advance(TIMEOUT_MS);
	ASSERT_TRUE(comes_anew(variant->greeting, variant->query, variant->query_heard));
	EXPECT_EQ(0U, outages);
}

TEST_F(any, command_that_nobody_answers_teaches_nothing)
{
	ASSERT_TRUE(comes_here(variant->query, variant->query_heard, 0));
	server_says(variant->reply);
	ASSERT_TRUE(comes_here(variant->action, variant->action_heard, TIMEOUT_MS));
	ASSERT_TRUE(comes_anew(variant->greeting, variant->query, variant->query_heard));
	server_says(variant->reply);
	EXPECT_TRUE(comes_here(variant->query, variant->query_heard, 500));
}

TEST_F(any, connection_that_stalls_is_replaced_before_the_last_try)
{
	for (int i = 0; i < 3; i++) {
		ASSERT_TRUE(comes_here(variant->query, variant->query_heard, 500));
		server_says(variant->reply);
	}
	for (int i = variant->greeting ? 1 : 2; i; i--)
		ASSERT_TRUE(comes_here(variant->query, variant->query_heard, TIMEOUT_MS));
	ASSERT_TRUE(comes_anew(variant->greeting, variant->query, variant->query_heard));
	server_says(variant->reply);
	EXPECT_TRUE(comes_here(variant->action, variant->action_heard, 0));
	EXPECT_EQ(0U, outages);
}

TEST_F(any, reply_just_before_a_reset_is_delivered)
{
	ASSERT_TRUE(comes_here(variant->action, variant->action_heard, 0));
	close(listener);
	send(peer, variant->reply, strlen(variant->reply), MSG_NOSIGNAL);
	setsockopt(peer, SOL_SOCKET, SO_LINGER, &(struct linger){ 1, 0 }, sizeof(struct linger));
	close(peer);
	poll(&(struct pollfd){ .fd = way.connection.fd }, 1, PATIENCE_MS);
	settle();
	EXPECT_STREQ(variant->frame, delivered);
	EXPECT_EQ(0U, outages);
	advance(1000);
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
}

TEST_F(any, port_that_closes_for_a_warm_up_is_tried_every_second)
{
	close(listener);
	server_closes();
	advance(1000);
	while (now < 60000) {
		ASSERT_EQ(PANEL_CARRIER_DOWN, way.carrier);
		ASSERT_GE(1000, way.due_ms - now);
		advance(way.due_ms - now);
	}
	advance(600000);
	advance(way.due_ms - now);
	EXPECT_EQ(8000, way.due_ms - now);
}

TEST_F(any, server_is_rid_of_a_connection_whose_reset_was_lost)
{
	char byte;

	drop_packets(self->old);
	submit(variant->action);
	advance(NET_DELAY_MS);
	ASSERT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	pass_packets(self->old);
	advance(way.due_ms - now);
	ASSERT_TRUE(readable(self->old, PATIENCE_MS));
	EXPECT_EQ(-1, read(self->old, &byte, 1));
	EXPECT_EQ(ECONNRESET, errno);
	EXPECT_TRUE(server_accepts());
}

TEST(server_is_rid_of_a_connection_that_we_left_in_an_outage)
{
	ASSERT_TRUE(use_own_ports());
	ASSERT_TRUE(start_raw());
	ASSERT_TRUE(comes_here("query", "query", TIMEOUT_MS));
	/* With this unread, the socket is gone at once, and not after its FIN has timed out. */
	drop_packets(peer);
	send(peer, "?", 1, MSG_NOSIGNAL);
	ASSERT_TRUE(readable(way.connection.fd, PATIENCE_MS));
	submit("query");
	link_run(&way, false, now);
	ASSERT_EQ(LINK_DIALING, way.state);
	ASSERT_TRUE(way.dial.reclaiming);
	pass_packets(peer);
	EXPECT_STREQ("", server_hears());
	EXPECT_TRUE(server_accepts());
}

/* Runs an attempt to connect into its time-out. */
static void dial_in_vain(void)
{
	struct pollfd wait;

	now = way.due_ms;
	link_run(&way, false, now);
	link_poll(&way, &wait);
	link_run(&way, poll(&wait, 1, PATIENCE_MS) > 0, now);
	now = way.due_ms;
	link_run(&way, false, now);
}

TEST(server_that_ignores_the_old_port_is_reached_from_another)
{
	ASSERT_TRUE(use_own_ports());
	ASSERT_TRUE(start_raw());
	drop_packets(peer);
	submit("toggle");
	advance(NET_DELAY_MS);
	dial_in_vain();
	advance(way.due_ms - now);
	ASSERT_TRUE(server_accepts());
	advance(100);
	EXPECT_TRUE(exchange("next", "k"));
}

TEST(broadcasts_and_a_silent_display_keep_their_connection)
{
	ASSERT_TRUE(start_raw());
	for (int i = 0; i < 5; i++)
		ASSERT_TRUE(comes_here("all", "all", 100));
	for (int i = 0; i < 5; i++) {
		server_says("k");
		ASSERT_TRUE(comes_here("there", "there", 500));
		server_says("k");
		ASSERT_TRUE(comes_here("gone", "gone", TIMEOUT_MS));
	}
}

TEST(request_waits_out_a_server_that_is_slow_to_let_go)
{
	ASSERT_TRUE(start_raw());
	ASSERT_TRUE(comes_here("query", "query", TIMEOUT_MS));
	submit("toggle");
	ASSERT_TRUE(server_accepts());
	server_says("Port already in use\r\n");
	EXPECT_FALSE(readable(peer, 0));
	server_closes();
	advance(100);
	ASSERT_TRUE(server_accepts());
	advance(100);
	EXPECT_STREQ("toggle", server_hears());
	EXPECT_STREQ("", delivered);
	EXPECT_EQ(0U, outages);
}

FIXTURE(connected)
{
	int fd;
};

FIXTURE_SETUP(connected)
{
	ASSERT_TRUE(start_raw());
	self->fd = way.connection.fd;
}

FIXTURE_TEARDOWN(connected)
{
	link_stop(&way);
}

/* This takes real time, since it is TCP that counts it. */
TEST_F(connected, peer_that_vanishes_is_noticed_by_keep_alive)
{
	drop_packets(peer);
	close(listener);
	ASSERT_TRUE(readable(self->fd, PATIENCE_MS));
	pass_packets(peer);
	advance(1000);
	EXPECT_TRUE(readable(peer, PATIENCE_MS));
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
}

TEST(late_reply_cannot_answer_the_next_request)
{
	ASSERT_TRUE(start("panasonic", NULL));
	server_says("NTCONTROL 0\r");
	submit("\002QPW\003");
	settle();
	ASSERT_STREQ("00QPW\r", server_hears());
	submit("\002QAM\003");
	settle();
	send(peer, "001\r", 4, MSG_NOSIGNAL);
	ASSERT_TRUE(server_accepts());
	server_says("NTCONTROL 0\r");
	ASSERT_STREQ("00QAM\r", server_hears());
	server_says("000\r");
	EXPECT_STREQ("\002QAM:0\003", delivered);
	EXPECT_EQ(0U, outages);
}

/* A new connection gives the vendor's example password, and the link comes up. */
static void expect_login(struct __test_metadata *_metadata)
{
	ASSERT_TRUE(server_accepts());
	server_says("NTCONTROL 1 04563b31\r");
	ASSERT_STREQ(HASH_2 "00QPW\r", server_hears());
	server_says("001\r");
	EXPECT_EQ(PANEL_CARRIER_UP, way.carrier);
}

TEST(wrong_password_is_tried_once_until_the_file_changes)
{
	ASSERT_TRUE(start("panasonic", "admin1:wrong"));
	server_says("NTCONTROL 1 04563b31\r");
	ASSERT_EQ(strlen(HASH_2 "00QPW\r"), strlen(server_hears()));
	server_says("ERRA\r");
	ASSERT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	submit("\002PON\003");
	advance(600000);
	ASSERT_FALSE(readable(listener, 0));

	write_credentials("admin1:panasonic");
	advance(1000);
	expect_login(_metadata);
	EXPECT_STREQ("", delivered);
}

TEST(wrong_password_is_tried_again_after_15_minutes)
{
	ASSERT_TRUE(start("panasonic", "admin1:panasonic"));
	server_says("NTCONTROL 1 04563b31\r");
	ASSERT_STREQ(HASH_2 "00QPW\r", server_hears());
	server_says("ERRA\r");
	advance(15 * 60 * 1000 - 1);
	ASSERT_FALSE(readable(listener, 0));

	/* Meanwhile the display has been given this password. */
	advance(1);
	expect_login(_metadata);
}

TEST(without_credentials_nothing_is_guessed)
{
	ASSERT_TRUE(start("panasonic", NULL));
	server_says("PDPCONTROL 1 0174735b\r");
	EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	EXPECT_STREQ("", server_hears());
}

#define CALL_FOR_TLS "MDCSTART<<TLS>>"

/* Lets the link take what the server has sent, until the server can read or the link has left. */
static const char *secured_hears(void)
{
	static char text[64];
	int len;

	while ((len = SSL_read(secured, text, sizeof(text) - 1)) <= 0 &&
	       SSL_get_error(secured, len) == SSL_ERROR_WANT_READ) {
		poll((struct pollfd[]){ { peer, POLLIN, 0 }, { way.connection.fd, POLLIN, 0 } }, 2,
		     PATIENCE_MS);
		settle();
	}
	text[MAX(len, 0)] = '\0';
	return text;
}

static void secured_says(const char *text)
{
	SSL_write(secured, text, (int)strlen(text));
	readable(way.connection.fd, PATIENCE_MS);
	settle();
}

/* After the greeting: speaks TLS of just this @version, and returns the PIN. */
static const char *server_secures(int version)
{
	SSL_CTX *context = SSL_CTX_new(TLS_server_method());
	EVP_PKEY *key = EVP_EC_gen("P-256");
	X509 *expired = X509_new();

	X509_gmtime_adj(X509_getm_notBefore(expired), -2);
	X509_gmtime_adj(X509_getm_notAfter(expired), -1);
	X509_set_pubkey(expired, key);
	X509_sign(expired, key, EVP_sha256());
	SSL_CTX_set_security_level(context, 0);
	SSL_CTX_set_min_proto_version(context, version);
	SSL_CTX_set_max_proto_version(context, version);
	SSL_CTX_use_certificate(context, expired);
	SSL_CTX_use_PrivateKey(context, key);
	SSL_free(secured);
	secured = SSL_new(context);
	SSL_CTX_free(context);
	EVP_PKEY_free(key);
	X509_free(expired);

	setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	fcntl(peer, F_SETFL, O_NONBLOCK);
	SSL_set_fd(secured, peer);
	SSL_set_accept_state(secured);
	return secured_hears();
}

static const char *server_asks_for_pin(void)
{
	server_says(CALL_FOR_TLS);
	return server_secures(TLS1_3_VERSION);
}

TEST(greeting_and_verdict_may_be_split_and_tls_may_be_old)
{
	ASSERT_TRUE(start("tcp", "0042"));
	server_says("MDCST");
	advance(1000);
	server_says("ART<<TLS>>");
	ASSERT_STREQ("0042", server_secures(TLS1_VERSION));
	secured_says("MDCAUTH<<PA");
	ASSERT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	secured_says("SS>>");
	ASSERT_EQ(PANEL_CARRIER_UP, way.carrier);
	submit("ask");
	settle();
	ASSERT_STREQ("ask", secured_hears());
	secured_says("answer");
	EXPECT_STREQ("answer", delivered);
}

TEST(request_that_went_ahead_of_the_greeting_is_sent_within_tls)
{
	ASSERT_TRUE(start("tcp", "0042"));
	advance(2000);
	submit("toggle");
	settle();
	ASSERT_STREQ("toggle", server_hears());
	server_says(CALL_FOR_TLS);
	ASSERT_TRUE(server_accepts());
	advance(500);
	ASSERT_FALSE(readable(peer, 0));
	ASSERT_STREQ("0042", server_asks_for_pin());
	secured_says("MDCAUTH<<PASS>>");
	EXPECT_STREQ("toggle", secured_hears());
	EXPECT_STREQ("", delivered);
	EXPECT_EQ(0U, outages);
}

TEST(plain_peer_is_awaited_once_and_loses_no_byte)
{
	ASSERT_TRUE(start("tcp", "0042"));
	advance(2000);
	ASSERT_TRUE(exchange("one", "MDC"));
	server_says("!" CALL_FOR_TLS);
	EXPECT_STREQ("MDC!" CALL_FOR_TLS, delivered);
	server_closes();
	ASSERT_TRUE(server_accepts());
	EXPECT_EQ(LINK_OPEN, way.state);
}

TEST(no_pin_is_guessed_however_late_the_greeting)
{
	ASSERT_TRUE(start_raw());
	server_says(CALL_FOR_TLS);
	EXPECT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	EXPECT_NE(NULL, strstr(way.why, "wants a PIN"));
	EXPECT_STREQ("", server_hears());
}

TEST(refused_pin_is_never_sent_again)
{
	ASSERT_TRUE(start("tcp", "1111"));
	ASSERT_STREQ("1111", server_asks_for_pin());
	secured_says("MDCAUTH<<FAIL:0x01>>");
	ASSERT_EQ(PANEL_CARRIER_DENIED, way.carrier);
	EXPECT_NE(NULL, strstr(way.why, "wrong PIN:"));
	write_credentials("# saved anew\n1111\n");
	advance(15 * 60 * 1000 - 1);
	ASSERT_FALSE(readable(listener, 0));

	/* It looks whether the display still wants one. */
	advance(1);
	ASSERT_TRUE(server_accepts());
	server_says(CALL_FOR_TLS);
	ASSERT_STREQ("", server_hears());

	write_credentials("0042");
	advance(1000);
	ASSERT_TRUE(server_accepts());
	ASSERT_STREQ("0042", server_asks_for_pin());
	secured_says("MDCAUTH<<PASS>>");
	EXPECT_EQ(PANEL_CARRIER_UP, way.carrier);
}

TEST(locked_display_is_left_alone_until_the_file_is_touched)
{
	const struct timespec long_ago[2] = {};

	ASSERT_TRUE(start("tcp", "0042"));
	ASSERT_STREQ("0042", server_asks_for_pin());
	secured_says("MDCAUTH<<FAIL:0x0");
	secured_says("2>>");
	EXPECT_NE(NULL, strstr(way.why, "is locked"));
	advance(600000);
	ASSERT_FALSE(readable(listener, 0));
	ASSERT_EQ(0, utimensat(AT_FDCWD, credentials_path, long_ago, 0));
	advance(1000);
	ASSERT_TRUE(server_accepts());
	EXPECT_STREQ("0042", server_asks_for_pin());
}

TEST(pin_without_a_verdict_is_not_repeated_at_length)
{
	ASSERT_TRUE(start("tcp", "0042"));
	for (int i = 0; i < 3; i++) {
		if (i) {
			advance(way.due_ms - now);
			ASSERT_TRUE(server_accepts());
		}
		ASSERT_STREQ("0042", server_asks_for_pin());
		server_closes();
		while (way.connection.fd >= 0 && readable(way.connection.fd, PATIENCE_MS))
			settle();
	}
	advance(600000);
	EXPECT_FALSE(readable(listener, 0));
	EXPECT_NE(NULL, strstr(way.why, "whether the PIN is right"));
}

TEST(greeting_without_tls_is_an_outage)
{
	ASSERT_TRUE(start("tcp", "0042"));
	server_says(CALL_FOR_TLS);
	server_says("this is no handshake");
	EXPECT_EQ(PANEL_CARRIER_DOWN, way.carrier);
	EXPECT_NE(NULL, strstr(way.why, "TLS fails"));
}

TEST_HARNESS_MAIN
