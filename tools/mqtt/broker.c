// SPDX-License-Identifier: GPL-2.0
/*
 * libmosquitto's own loop gives up after a failed name lookup or TLS handshake,
 * and cannot wait on a descriptor past 1023. So this file has its own.
 */
#include <errno.h>
#include <json.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/param.h>
#include <unistd.h>

#include <systemd/sd-daemon.h>

#include "broker.h"
#include "config.h"

/* Also the limit for a broker that takes the connection and then says nothing. */
#define KEEPALIVE_S 30
#define PAUSE_MAX_S 8U
/* A connection that ends sooner than this does not count as a success. */
#define STEADY_MS 20000
#define CAUSE_SIZE 256

static const struct broker_ops *ops;
static char *status_topic;
/* Wakes the broker's thread when another has left it something to send. */
static int wake_fd;

static struct {
	struct mosquitto *client;
	bool v5;
	/* The broker's answer to the login; negative until it comes. */
	int verdict;
	/* Others may use @client. */
	bool up;
	/* The first error that the library has logged. */
	char logged[CAUSE_SIZE];
} session;

static void after_sending(void)
{
	if (mosquitto_want_write(session.client))
		eventfd_write(wake_fd, 1);
}

/* QoS 0 keeps no queue, and never repeats a toggle. A failure shows in the broker's thread. */
static void publish(const char *topic, const char *payload, bool retain)
{
	if (!session.up)
		return;
	mosquitto_publish(session.client, NULL, topic, (int)strlen(payload), payload, 0, retain);
	after_sending();
}

void broker_retain(const char *topic, const char *payload)
{
	publish(topic, payload, true);
}

void broker_publish_json(const char *topic, struct json_object *object, bool retain)
{
	const char *text = json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE);

	publish(topic, checked((void *)text), retain);
	json_object_put(object);
}

void broker_subscribe(const char *filter, bool as_published)
{
	const int options = MQTT_SUB_OPT_NO_LOCAL |
			    (as_published ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0);

	if (!session.up)
		return;
	mosquitto_subscribe_v5(session.client, NULL, filter, 0, session.v5 ? options : 0, NULL);
	after_sending();
}

void broker_fetch(const char *topic)
{
	if (!session.up)
		return;
	broker_subscribe(topic, false);
	mosquitto_unsubscribe(session.client, NULL, topic);
	after_sending();
}

static void on_connect(struct mosquitto *client, void *unused, int verdict)
{
	(void)client;
	(void)unused;
	session.verdict = verdict;
}

static void on_message(struct mosquitto *client, void *unused, const struct mosquitto_message *got)
{
	char empty[] = "";
	struct message message = { got->topic, got->payload ?: empty, got->payloadlen,
				   got->retain };

	(void)client;
	(void)unused;
	/* MQTT 3.1.1 cannot tell an empty command from the erasing of a retained one. */
	if (!session.v5 && !message.len)
		message.retained = true;
	if (session.up)
		ops->received(&message);
	/* After an EAGAIN of ours, the library would leave the rest of a TLS record unread. */
	errno = 0;
}

static void on_subscribe(struct mosquitto *client, void *unused, int id, int n, const int *granted)
{
	(void)client;
	(void)unused;
	(void)id;
	if (n && *granted >= MQTT_RC_UNSPECIFIED && !session.logged[0]) {
		snprintf(session.logged, sizeof(session.logged), "a subscription was refused");
		say("%s; check the broker's access list", session.logged);
	}
}

static void on_log(struct mosquitto *client, void *unused, int level, const char *text)
{
	(void)client;
	(void)unused;
	if (level == MOSQ_LOG_ERR && !session.up && !session.logged[0])
		snprintf(session.logged, sizeof(session.logged), "%s", text);
}

static int dial(void)
{
	/* With one ID, a new connection ends a dead one, whose will cannot then come late. */
	char *id TEMPORARY = text_of("panel-mqtt-%s", config.node);
	struct mosquitto *client = checked(mosquitto_new(id, true, NULL));
	int rc = mosquitto_will_set(client, status_topic, strlen("offline"), "offline", 1, true);

	session.client = client;
	session.verdict = -1;
	session.logged[0] = '\0';
	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
			     session.v5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_message_callback_set(client, on_message);
	mosquitto_subscribe_callback_set(client, on_subscribe);
	mosquitto_log_callback_set(client, on_log);
	if (!rc && config.login.user[0])
		rc = mosquitto_username_pw_set(client, config.login.user,
					       config.login.password[0] ? config.login.password :
									  NULL);
	if (!rc && config.ca_path)
		rc = mosquitto_tls_set(client, config.ca_path, NULL, NULL, NULL, NULL);
	return rc    ?:
		       UNLOCKED(mosquitto_connect(client, config.broker.host, config.broker.port,
						  KEEPALIVE_S));
}

static int take_turn(void)
{
	/* Nothing is read while answers wait to go out, so a flood cannot pile them up. */
	const bool sending = mosquitto_want_write(session.client);
	struct pollfd fds[] = {
		{ mosquitto_socket(session.client), (sending ? POLLOUT : POLLIN) | POLLRDHUP, 0 },
		{ wake_fd, POLLIN, 0 },
	};
	bool ended;
	int rc = 0;

	if (fds->fd < 0)
		return MOSQ_ERR_CONN_LOST;
	UNLOCKED(poll(fds, COUNT(fds), KEEPALIVE_S * 1000 / 6));
	ended = fds->revents & (POLLRDHUP | POLLHUP | POLLERR);
	if (fds[1].revents)
		eventfd_read(wake_fd, &(eventfd_t){ 0 });
	if (fds->revents & POLLIN || ended || session.verdict < 0)
		rc = mosquitto_loop_read(session.client, 1);
	if (!rc && mosquitto_want_write(session.client))
		rc = mosquitto_loop_write(session.client, 1);
	/* The library would go on with a TLS handshake for ever. */
	if (!rc && ended && session.verdict < 0)
		return MOSQ_ERR_CONN_LOST;
	return rc ?: mosquitto_loop_misc(session.client);
}

static void report(const char *what, const char *cause)
{
	say("%s port %u: %s%s", config.broker.host, config.broker.port, what, cause);
	sd_notifyf(0, "STATUS=%s%s", what, cause);
}

/* Returns why the connection has ended. */
static int converse(void)
{
	int rc = dial();

	while (!rc && session.verdict)
		rc = take_turn();
	if (rc)
		return rc;
	session.up = true;
	ops->connected();
	/* Last, so that whoever waits for it finds the rest in place. */
	broker_retain(status_topic, "online");
	report("connected", "");
	while (!rc)
		rc = take_turn();
	session.up = false;
	return rc;
}

static char *explain(int rc, int err)
{
	if (session.verdict > 0)
		return text_of("the broker refuses the login: %s",
			       session.v5 ? mosquitto_reason_string(session.verdict) :
					    mosquitto_connack_string(session.verdict));
	if (!session.verdict)
		return text_of("the connection was lost; if that goes on, %s",
			       "see whether another computer has the same node name");
	if (session.logged[0])
		return text_of("%s; check the certificate, ca_file and the clock", session.logged);
	if (rc == MOSQ_ERR_EAI)
		return text_of("the name cannot be looked up: %s", gai_strerror(err));
	if (rc == MOSQ_ERR_KEEPALIVE)
		return text_of("the broker does not answer");
	if (rc == MOSQ_ERR_ERRNO && err != EPROTO && err != EPIPE)
		return text_of("%s", strerror(err));
	return text_of("no MQTT came back; check the port, and whether it wants TLS");
}

static bool wants_older_protocol(void)
{
	return session.v5 && (session.verdict == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
			      session.verdict == CONNACK_REFUSED_PROTOCOL_VERSION);
}

static void stay_connected(void *unused)
{
	char *told TEMPORARY = NULL;
	unsigned int pause_s = 1;

	(void)unused;
	for (session.v5 = true;;) {
		const int64_t start = clock_ms(CLOCK_MONOTONIC);
		const int rc = converse();

		char *cause TEMPORARY = explain(rc, errno);

		mosquitto_destroy(session.client);
		if (wants_older_protocol()) {
			session.v5 = false;
			continue;
		}
		if (!session.verdict || !told || strcmp(told, cause) != 0) {
			report("not connected: ", cause);
			free(told);
			told = text_of("%s", cause);
		}
		if (!session.verdict && clock_ms(CLOCK_MONOTONIC) - start >= STEADY_MS)
			pause_s = 1;
		UNLOCKED(sleep(pause_s));
		pause_s = MIN(2 * pause_s, PAUSE_MAX_S);
		session.v5 = true;
	}
}

void broker_start(const struct broker_ops *given)
{
	static struct job job = { .run = stay_connected };

	ops = given;
	status_topic = text_of("panel/%s/status", config.node);
	wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	mosquitto_lib_init();
	job_start(&job);
}

/* If this does not get through, the will says the same. */
void broker_stop(void)
{
	broker_retain(status_topic, "offline");
	if (session.up)
		mosquitto_disconnect(session.client);
	session.up = false;
}
