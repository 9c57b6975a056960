// SPDX-License-Identifier: GPL-2.0
/* The configuration file. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883
#define LEVEL_MAX 64
#define CA_FILE_MAX (4 * 1024 * 1024)
#define LEVEL_RULE "1 to 64 bytes of text without / + or #"

struct config config;

/*
 * Each of the take functions returns NULL, or what is wrong with the value. That
 * never quotes it: a password may have been put in its place.
 */

static bool is_level(const char *name)
{
	const size_t len = strlen(name);

	return len && len <= LEVEL_MAX && is_text(name, len) && !strpbrk(name, "/+#");
}

static const char *copy_certificates(int fd)
{
	char *text TEMPORARY = checked(calloc(1, CA_FILE_MAX + 1));
	const ssize_t len = read(fd, text, CA_FILE_MAX + 1);
	int copy;

	if (len < 0)
		return strerror(errno);
	if (len > CA_FILE_MAX || !strstr(text, "CERTIFICATE-----"))
		return "it must hold certificates in the PEM format";
	/* libmosquitto takes only a path, and reads it at each connection. */
	copy = memfd_create("ca_file", MFD_CLOEXEC);
	if (copy < 0 || write(copy, text, len) != len)
		return strerror(errno);
	config.ca_path = text_of("/proc/self/fd/%d", copy);
	return NULL;
}

static const char *take_ca_file(const char *path)
{
	const char *why;
	int fd;

	if (*path != '/')
		return "give the full path of a file with certificates";
	fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (fd < 0)
		return strerror(errno);
	why = copy_certificates(fd);
	close(fd);
	return why;
}

/* People paste what their broker's page shows, so a scheme and a port may come with it. */
static const char *take_host(const char *text)
{
	const char *end = strstr(text, "://"), *host = end ? end + strlen("://") : text, *why;
	const bool bare_ipv6 = *host != '[' && strchr(host, ':') != strrchr(host, ':');

	char *url TEMPORARY = bare_ipv6 ? text_of("tcp://[%s]", host) : text_of("tcp://%s", host);
	const bool secure = !strncasecmp(text, "mqtts:", strlen("mqtts:"));

	if (end && !secure && strncasecmp(text, "mqtt:", strlen("mqtt:")) != 0)
		return "give the broker's name or address, alone or after mqtt:// or mqtts://";
	if (secure && !config.ca_path)
		return "mqtts:// needs a ca_file";
	return net_address_parse(url, &config.broker, &why) ? why : NULL;
}

static const char *take_port(const char *text)
{
	const unsigned long port = strtoul(text, NULL, 10);

	if (text[strspn(text, "0123456789")] || !port || port > UINT16_MAX)
		return "it is a number from 1 to 65535";
	if (config.broker.port && config.broker.port != port)
		return "host gives another port";
	config.broker.port = (uint16_t)port;
	return NULL;
}

static const char *take_credentials(const char *path)
{
	static char why[NET_WHY_SIZE];

	if (*path != '/')
		return "give the full path of a file that holds user:password";
	return credentials_load(path, &config.login, why) ? why : NULL;
}

static const char *take_node(const char *name)
{
	if (!is_level(name))
		return "a name is " LEVEL_RULE;
	config.node = text_of("%s", name);
	return NULL;
}

/* Blanks separate the names unless commas do. Brackets and quotes around them are passed over. */
static const char *take_groups(const char *text)
{
	static const char around[] = " \t[]\"'";
	const char *between = strpbrk(text, ",;") ? ",;" : " \t";

	for (size_t len; *(text += strspn(text, around)); text += len + !!text[len]) {
		size_t kept = len = strcspn(text, between);

		while (kept && strchr(around, text[kept - 1]))
			kept--;
		if (!kept)
			continue;
		config.groups = checked(
			reallocarray(config.groups, config.n_groups + 1, sizeof(*config.groups)));
		config.groups[config.n_groups] = text_of("%.*s", (int)kept, text);
		if (!is_level(config.groups[config.n_groups++]))
			return "each name is " LEVEL_RULE;
	}
	return NULL;
}

/* Later ones rely on earlier ones. */
static const char *const keys[] = {
	"ca_file", "host", "port", "credentials", "node", "groups", NULL,
};

static const char *(*const takers[])(const char *value) = {
	take_ca_file, take_host, take_port, take_credentials, take_node, take_groups,
};

static const char *fill_in(const char **key)
{
	char name[HOST_NAME_MAX + 1] = "";

	*key = "host";
	if (!config.broker.host[0])
		return "it is missing; give the broker's name or address";
	*key = "node";
	if (!config.node && (gethostname(name, sizeof(name)) || take_node(name)))
		return "it is missing, and this computer's name will not do";
	if (!config.broker.port)
		config.broker.port = config.ca_path ? TLS_PORT : PLAIN_PORT;
	/* A broker wants a user with each password. */
	if (config.login.password[0] && !config.login.user[0])
		snprintf(config.login.user, sizeof(config.login.user), "%s", config.node);
	return NULL;
}

bool config_load(const char *path)
{
	const char *why = NULL, *key = NULL;
	struct disp_config *file;

	if (disp_config_read(path, "mqtt", keys, &file)) {
		say("%s", disp_error_message());
		return false;
	}
	for (size_t i = 0; i < COUNT(takers) && !why; i++) {
		const char *value = disp_config_get(file, keys[i]);

		key = keys[i];
		/* Taken for absent, an empty ca_file would send the password in the clear. */
		if (value)
			why = *value || takers[i] == take_groups ? takers[i](value) : "it is empty";
	}
	if (!why)
		why = fill_in(&key);
	if (why)
		say("%s:%u: %s: %s", path, disp_config_get_line(file, key), key, why);
	disp_config_free(file);
	return !why;
}

void config_print(void)
{
	printf("broker: %s port %u, %s TLS\n", config.broker.host, config.broker.port,
	       config.ca_path ? "with" : "without");
	if (config.login.user[0])
		printf("user: %s\n", config.login.user);
	printf("topics: panel/%s/\n", config.node);
	for (size_t i = 0; i < config.n_groups; i++)
		printf("topics: panel-group/%s/\n", config.groups[i]);
}
