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

/* clang-format off */
#define FUNCTIONS(F) \
	F(BIO_new) F(BIO_read) F(BIO_s_mem) F(BIO_write) F(ERR_clear_error) F(ERR_get_error) \
	F(ERR_reason_error_string) F(SSL_CTX_ctrl) F(SSL_CTX_new) F(SSL_CTX_set_options) \
	F(SSL_CTX_set_security_level) F(SSL_free) F(SSL_get_error) F(SSL_is_init_finished) \
	F(SSL_new) F(SSL_read) F(SSL_set_bio) F(SSL_set_connect_state) F(SSL_write) \
	F(TLS_client_method)
/* clang-format on */
#define DECLARE(name) __typeof__(name) *(name);
#define LOOK_UP(name) lib.name = look_up(handle, #name, &whole);

static struct {
	FUNCTIONS(DECLARE)
} lib;

/* Set once the library is loaded, and kept for as long as the process runs. */
static SSL_CTX *context;

struct tls {
	SSL *ssl;
	/* They belong to @ssl. */
	BIO *in, *out;
};

static void *look_up(void *handle, const char *name, bool *whole)
{
	void *function = dlsym(handle, name);

	*whole = *whole && function;
	return function;
}

static const char *load(void)
{
	void *handle = dlopen(LIBRARY, RTLD_LAZY);
	bool whole = true;

	if (!handle)
		return dlerror();
	FUNCTIONS(LOOK_UP)
	if (!whole)
		return LIBRARY " lacks a function";
	context = lib.SSL_CTX_new(lib.TLS_client_method());
	if (!context)
		return "OpenSSL does not start";
	/* Displays outlive their TLS versions, and strictness gains nothing against a stranger. */
	lib.SSL_CTX_set_security_level(context, 0);
	lib.SSL_CTX_ctrl(context, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_VERSION, NULL);
	lib.SSL_CTX_set_options(context, SSL_OP_LEGACY_SERVER_CONNECT);
	return NULL;
}

static struct tls *make(void)
{
	struct tls *tls = calloc(1, sizeof(*tls));

	if (tls)
		tls->ssl = lib.SSL_new(context);
	if (tls && tls->ssl) {
		tls->in = lib.BIO_new(lib.BIO_s_mem());
		tls->out = lib.BIO_new(lib.BIO_s_mem());
		lib.SSL_set_bio(tls->ssl, tls->in, tls->out);
		lib.SSL_set_connect_state(tls->ssl);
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
		lib.SSL_free(tls->ssl);
	free(tls);
}

bool tls_is_established(const struct tls *tls)
{
	return lib.SSL_is_init_finished(tls->ssl);
}

void tls_from_socket(struct tls *tls, const void *data, size_t len)
{
	lib.BIO_write(tls->in, data, (int)len);
}

size_t tls_to_socket(struct tls *tls, void *data, size_t size)
{
	const int len = lib.BIO_read(tls->out, data, (int)size);

	return (size_t)MAX(len, 0);
}

int tls_read(struct tls *tls, void *data, size_t size, char why[NET_WHY_SIZE])
{
	const char *reason;
	int len;

	lib.ERR_clear_error();
	len = lib.SSL_read(tls->ssl, data, (int)size);
	switch (lib.SSL_get_error(tls->ssl, len)) {
	case SSL_ERROR_NONE:
		return len;
	case SSL_ERROR_ZERO_RETURN:
		return 0;
	case SSL_ERROR_WANT_READ:
		return -EAGAIN;
	default:
		reason = lib.ERR_reason_error_string(lib.ERR_get_error());
		snprintf(why, NET_WHY_SIZE, "TLS fails: %s", reason ? reason : "no reason given");
		return -EPROTO;
	}
}

bool tls_write(struct tls *tls, const void *data, size_t len)
{
	return lib.SSL_write(tls->ssl, data, (int)len) > 0;
}
