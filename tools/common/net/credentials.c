// SPDX-License-Identifier: GPL-2.0
/* The file that holds user:password, or a password or PIN alone. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "credentials.h"

#define FILE_MAX 4096
#define FORMS "user:password, or a password or PIN as one word"

static void trim(const char **start, const char **end)
{
	while (*start < *end && isspace((unsigned char)**start))
		++*start;
	while (*start < *end && isspace((unsigned char)(*end)[-1]))
		--*end;
}

static const char *take_field(const char *start, const char *end, char field[CREDENTIAL_SIZE])
{
	trim(&start, &end);
	if (end - start >= CREDENTIAL_SIZE)
		return "a user or password has at most 64 characters";
	for (; start < end; start++) {
		if (*start < ' ' || *start > '~')
			return "a user or password holds only printable ASCII";
		*field++ = *start;
	}
	return NULL;
}

static const char *take_line(const char *start, const char *end, struct credentials *credentials)
{
	const char *colon = memchr(start, ':', (size_t)(end - start)), *why;

	if (!colon) {
		why = take_field(start, end, credentials->password);
		return why || !strchr(credentials->password, ' ') ? why : "it must hold " FORMS;
	}
	why = take_field(start, colon, credentials->user);
	return why ? why : take_field(colon + 1, end, credentials->password);
}

int credentials_parse(const char *text, size_t len, struct credentials *credentials,
		      const char **why)
{
	const char *end = text + len;
	bool found = false;

	memset(credentials, 0, sizeof(*credentials));
	*why = memchr(text, 0, len) ? "it is not plain text: save it as ASCII or UTF-8" : NULL;
	if (len >= 3 && !memcmp(text, "\xef\xbb\xbf", 3))
		text += 3;
	while (text < end && !*why) {
		const char *start = text, *stop;

		while (text < end && *text != '\n' && *text != '\r')
			text++;
		stop = text;
		text += text < end;
		trim(&start, &stop);
		if (start == stop || *start == '#')
			continue;
		*why = found ? "it must hold one line only, " FORMS :
			       take_line(start, stop, credentials);
		found = true;
	}
	if (!found && !*why)
		*why = "it is empty; it must hold " FORMS;
	if (!*why)
		return 0;
	explicit_bzero(credentials, sizeof(*credentials));
	return -EINVAL;
}

static int read_private(int fd, struct credentials *credentials, const char **why)
{
	char text[FILE_MAX + 1];
	struct stat st;
	ssize_t len;
	int err;

	if (fstat(fd, &st))
		return -errno;
	if (!S_ISREG(st.st_mode)) {
		*why = "it is not a regular file";
		return -EINVAL;
	}
	if (st.st_mode & 0077) {
		*why = "others can read or change it; run chmod 600 on it";
		return -EPERM;
	}
	len = read(fd, text, sizeof(text));
	if (len < 0)
		return -errno;
	err = len > FILE_MAX ? -EFBIG : credentials_parse(text, (size_t)len, credentials, why);
	explicit_bzero(text, sizeof(text));
	return err;
}

int credentials_load(const char *path, struct credentials *credentials, char why[NET_WHY_SIZE])
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	const char *cause = NULL;
	int err;

	if (fd < 0 && !strchr(path, '/') &&
	    (strchr(path, ':') || !path[strspn(path, "0123456789")])) {
		/* Very likely the password itself, so it is not repeated. */
		snprintf(why, NET_WHY_SIZE, "credentials must name a file that holds " FORMS);
		return -ENOENT;
	}
	err = fd < 0 ? -errno : read_private(fd, credentials, &cause);
	if (fd >= 0)
		close(fd);
	if (err)
		snprintf(why, NET_WHY_SIZE, "credentials file %.300s: %s", path,
			 cause ? cause : strerror(-err));
	return err;
}
