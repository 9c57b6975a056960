// SPDX-License-Identifier: GPL-2.0
/*
 * OpenSSL is loaded when a display first asks for TLS. Linked in, it would slow
 * every start of panelctl, and be mapped into processes that are privileged.
 */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "tls.h"

#define LIBRARY "libssl.so." OPENSSL_MSTR(OPENSSL_SHLIB_VERSION)

/* A function of the library, whose version vouches that it is there. */
#define LIB(name) ((__typeof__(name) *)dlsym(library, #name))

/* Both are kept for as long as the process runs. */
static void *library;
static SSL_CTX *context;

struct tls {
	SSL *ssl;
	/* They belong to @ssl. */
	BIO *in, *out;
};

static const char *load(void)
{
	library = dlopen(LIBRARY, RTLD_LAZY);
	if (!library)
		return dlerror();
	context = LIB(SSL_CTX_new)(LIB(TLS_client_method)());
	if (!context)
		return "OpenSSL does not start";
	/* Displays outlive their TLS versions, and strictness gains nothing against a stranger. */
	LIB(SSL_CTX_set_security_level)(context, 0);
	LIB(SSL_CTX_ctrl)(context, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_VERSION, NULL);
	LIB(SSL_CTX_set_options)(context, SSL_OP_LEGACY_SERVER_CONNECT);
	return NULL;
}

static struct tls *make(void)
{
	struct tls *tls = calloc(1, sizeof(*tls));

	if (tls)
		tls->ssl = LIB(SSL_new)(context);
	if (tls && tls->ssl) {
		tls->in = LIB(BIO_new)(LIB(BIO_s_mem)());
		tls->out = LIB(BIO_new)(LIB(BIO_s_mem)());
		LIB(SSL_set_bio)(tls->ssl, tls->in, tls->out);
		LIB(SSL_set_connect_state)(tls->ssl);
		if (tls->in && tls->out)
			return tls;
	}
	tls_free(tls);
	return NULL;
}

struct tls *tls_new(char why[NET_WHY_SIZE])
{
	const char *cause = context ? NULL : load();
	struct tls *tls = cause ? NULL : make();

	if (!tls)
		snprintf(why, NET_WHY_SIZE, "the display wants TLS, which cannot be started: %s",
			 cause ? cause : "out of memory");
	return tls;
}

void tls_free(struct tls *tls)
{
	if (tls)
		LIB(SSL_free)(tls->ssl);
	free(tls);
}

bool tls_is_established(const struct tls *tls)
{
	return LIB(SSL_is_init_finished)(tls->ssl);
}

void tls_from_socket(struct tls *tls, const void *data, size_t len)
{
	LIB(BIO_write)(tls->in, data, (int)len);
}

size_t tls_to_socket(struct tls *tls, void *data, size_t size)
{
	const int len = LIB(BIO_read)(tls->out, data, (int)size);

	return (size_t)MAX(len, 0);
}

int tls_read(struct tls *tls, void *data, size_t size, char why[NET_WHY_SIZE])
{
	const char *reason;
	int len;

	LIB(ERR_clear_error)();
	len = LIB(SSL_read)(tls->ssl, data, (int)size);
	switch (LIB(SSL_get_error)(tls->ssl, len)) {
	case SSL_ERROR_NONE:
		return len;
	case SSL_ERROR_ZERO_RETURN:
		return 0;
	case SSL_ERROR_WANT_READ:
		return -EAGAIN;
	default:
		reason = LIB(ERR_reason_error_string)(LIB(ERR_get_error)());
		snprintf(why, NET_WHY_SIZE, "TLS fails: %s", reason ? reason : "no reason given");
		return -EPROTO;
	}
}

bool tls_write(struct tls *tls, const void *data, size_t len)
{
	return LIB(SSL_write)(tls->ssl, data, (int)len) > 0;
}
