// SPDX-License-Identifier: GPL-2.0
/* Samsung's secured protocol: a greeting in the clear, then TLS, a PIN, and the usual frames. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "port.h"

#define WRONG_PINS_TO_LOCK 5
#define FRAME_START 0xaa
/* Start, command, ID, length and checksum. */
#define FRAME_OVERHEAD 5
#define YEAR_S (365L * 24 * 60 * 60)

/* All lines share one certificate. */
static SSL_CTX *server;

static bool make_server(void)
{
	EVP_PKEY *key = EVP_EC_gen("P-256");
	X509 *certificate = X509_new();
	bool made;

	server = SSL_CTX_new(TLS_server_method());
	made = server && key && certificate &&
	       X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
					  (const unsigned char *)"panel-sim", -1, -1, 0) &&
	       X509_set_issuer_name(certificate, X509_get_subject_name(certificate)) &&
	       X509_gmtime_adj(X509_getm_notBefore(certificate), 0) &&
	       X509_gmtime_adj(X509_getm_notAfter(certificate), YEAR_S) &&
	       X509_set_pubkey(certificate, key) && X509_sign(certificate, key, EVP_sha256()) &&
	       SSL_CTX_use_certificate(server, certificate) && SSL_CTX_use_PrivateKey(server, key);
	X509_free(certificate);
	EVP_PKEY_free(key);
	return made;
}

int secure_setup(struct secure *secure, const char *path)
{
	FILE *file = fopen(path, "re");
	char more;
	int words;

	if (!file)
		return complain(-errno, "cannot read %s", path);
	words = fscanf(file, "%64s %c", secure->pin, &more);
	fclose(file);
	if (words != 1 || strchr(secure->pin, ':'))
		return complain(-EINVAL,
				"%s must hold one word, the PIN; user:password needs --lan", path);
	if (!server && !make_server())
		return complain(-EIO, "cannot make a certificate");
	return 0;
}

void secure_greet(struct port *port)
{
	static const char greeting[] = "MDCSTART<<TLS>>";
	struct secure *secure = &port->secure;

	port_write(port, greeting, strlen(greeting));
	if (port->data.fd < 0)
		return;
	secure->tls = SSL_new(server);
	if (secure->tls && SSL_set_fd(secure->tls, port->data.fd))
		SSL_set_accept_state(secure->tls);
	else
		port_disconnect(port);
}

void secure_end(struct secure *secure)
{
	SSL_free(secure->tls);
	secure->tls = NULL;
	secure->admitted = false;
	secure->reply_len = 0;
}

/* A record cannot be sent in part, so a client that takes no more is dropped. */
static void send_record(struct port *port, const void *bytes, size_t len)
{
	log_flush();
	if (port->secure.tls && SSL_write(port->secure.tls, bytes, (int)len) <= 0)
		port_disconnect(port);
}

/* The PIN has no terminator: it is the first record. */
static void check_pin(struct port *port, const char *pin, size_t len)
{
	struct secure *secure = &port->secure;
	const char *verdict = "MDCAUTH<<FAIL:0x01>>";

	if (secure->wrong_pins >= WRONG_PINS_TO_LOCK) {
		verdict = "MDCAUTH<<FAIL:0x02>>";
	} else if (len == strlen(secure->pin) && !memcmp(pin, secure->pin, len)) {
		verdict = "MDCAUTH<<PASS>>";
		secure->admitted = true;
		secure->wrong_pins = 0;
	} else {
		secure->wrong_pins++;
	}
	log_text(port->number, secure->admitted ? "login" : "login-failed");
	if (!secure->admitted)
		sim_counter_add(port->line, SIM_FAILED_LOGINS);
	send_record(port, verdict, strlen(verdict));
	if (!secure->admitted)
		port_disconnect(port);
}

ssize_t secure_read(struct port *port, char *bytes, size_t size)
{
	struct secure *secure = &port->secure;

	while (secure->tls) {
		int len;

		ERR_clear_error();
		len = SSL_read(secure->tls, bytes, (int)size);
		if (len > 0 && secure->admitted)
			return len;
		if (SSL_get_error(secure->tls, len) == SSL_ERROR_WANT_READ)
			break;
		if (len > 0)
			check_pin(port, bytes, len);
		else
			port_disconnect(port);
	}
	errno = EAGAIN;
	return -1;
}

/* Some clients take each record for one whole frame. */
void secure_from_display(struct port *port, const char *bytes, size_t len, bool more)
{
	struct secure *secure = &port->secure;
	const uint8_t *reply = secure->reply;

	for (size_t i = 0; i < len && secure->admitted; i++) {
		size_t used = secure->reply_len + 1;

		secure->reply[secure->reply_len++] = bytes[i];
		if (reply[0] != FRAME_START || (!more && i == len - 1) ||
		    (used >= FRAME_OVERHEAD && used - FRAME_OVERHEAD == reply[3])) {
			secure->reply_len = 0;
			send_record(port, reply, used);
		}
	}
}
