// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pin.h"

#define STATE_DIR "/var/lib/panel"

static void record_path(const struct net_address *address, char path[PATH_MAX])
{
	const char *dir = secure_getenv("PANEL_STATE_DIR"), *home = secure_getenv("HOME");
	const char *below = "";

	if (!dir || !*dir) {
		dir = geteuid() && home ? home : STATE_DIR;
		below = dir == home ? "/.local/state/panel" : "";
	}
	snprintf(path, PATH_MAX, "%s%s/refused-%s", dir, below, strrchr(address->url, '/') + 1);
}

static bool on_record(const struct pin *pin, const char *record, const char *digest)
{
	FILE *file = fopen(record, "re");
	bool found = !strcmp(pin->unsaved, digest);
	char line[2 * sizeof(pin->wrong)];

	while (file && !found && fgets(line, sizeof(line), file))
		found = !strncmp(line, digest, strlen(digest));
	if (file)
		fclose(file);
	return found;
}

/* A lock says nothing of the PIN, so that is recorded with the file's time, which touch changes. */
static void make_digests(struct pin *pin, const char *password, const struct timespec *modified)
{
	char text[CREDENTIAL_SIZE + 48];

	snprintf(text, sizeof(text), "%s\n%lld.%ld", password, (long long)modified->tv_sec,
		 modified->tv_nsec);
	SHA256Data((const uint8_t *)text, strlen(password), pin->wrong);
	SHA256Data((const uint8_t *)text, strlen(text), pin->locked);
	explicit_bzero(text, sizeof(text));
}

int pin_load(struct pin *pin, const struct net_address *address, const char *path,
	     struct credentials *credentials, char why[NET_WHY_SIZE])
{
	char record[PATH_MAX];
	struct stat st = {};
	int err;

	if (!path) {
		snprintf(why, NET_WHY_SIZE,
			 "the display wants a PIN: name a credentials file that holds it");
		return -ENOKEY;
	}
	err = credentials_load(path, credentials, why);
	if (err)
		return err;
	stat(path, &st);
	make_digests(pin, credentials->password, &st.st_mtim);
	record_path(address, record);
	if (!credentials->password[0])
		snprintf(why, NET_WHY_SIZE, "credentials file %.300s: it holds no PIN", path);
	else if (on_record(pin, record, pin->wrong))
		snprintf(
			why, NET_WHY_SIZE,
			"wrong PIN: correct the credentials file (displays lock, so this PIN is not sent again unless %.250s is removed)",
			record);
	else if (on_record(pin, record, pin->locked))
		snprintf(
			why, NET_WHY_SIZE,
			"the display is locked after too many wrong PINs: unlock it, then correct or touch the credentials file");
	else
		return 0;
	explicit_bzero(credentials, sizeof(*credentials));
	return -EKEYREJECTED;
}

static int append(char *path, const char *digest)
{
	int fd, err;

	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0755);
		*slash = '/';
	}
	/* A short PIN is soon found from its digest. */
	fd = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
	if (fd < 0)
		return -errno;
	err = dprintf(fd, "%s\n", digest) < 0 || fsync(fd) ? -errno : 0;
	close(fd);
	return err;
}

int pin_refused(struct pin *pin, const struct net_address *address, bool locked)
{
	const char *digest = locked ? pin->locked : pin->wrong;
	char record[PATH_MAX];
	int err;

	record_path(address, record);
	/* Whoever tells us this is not trusted to fill the disk. */
	if (!digest[0] || on_record(pin, record, digest))
		return 0;
	err = append(record, digest);
	if (err)
		memcpy(pin->unsaved, digest, sizeof(pin->unsaved));
	return err;
}

bool net_pin_is_unfit(const char *device, const char *path, char why[NET_WHY_SIZE])
{
	struct credentials credentials;
	struct net_address address;
	const char *cause;
	int err;

	if (net_address_parse(device, &address, &cause) || address.scheme != NET_TCP)
		return false;
	err = pin_load(&(struct pin){}, &address, path, &credentials, why);
	explicit_bzero(&credentials, sizeof(credentials));
	return err == -ENOKEY || err == -EKEYREJECTED;
}
