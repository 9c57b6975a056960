// SPDX-License-Identifier: GPL-2.0
/*
 * Loads libsystemd at its first use. It brings six more libraries along, and loading
 * those would take longer than all the rest of "panelctl get". These stand in for
 * its functions; a call of one that is missing here links the library as usual.
 */
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <systemd/sd-bus.h>
#include <systemd/sd-daemon.h>

#include "cli/output.h"

static void *look_up(const char *name)
{
	void *library = dlopen("libsystemd.so.0", RTLD_LAZY);
	void *function = library ? dlsym(library, name) : NULL;

	if (!function)
		note("%s; install libsystemd", dlerror());
	return function;
}

#define REAL(name) ((typeof(&(name)))look_up(#name))

int sd_notify(int unset_environment, const char *state)
{
	/* Outside a unit there is nobody to tell. */
	typeof(&sd_notify) real = getenv("NOTIFY_SOCKET") ? REAL(sd_notify) : NULL;

	return real ? real(unset_environment, state) : 0;
}

int sd_bus_open_system(sd_bus **ret)
{
	typeof(&sd_bus_open_system) real = REAL(sd_bus_open_system);

	return real ? real(ret) : -ELIBACC;
}

/* Whoever has a bus or a message has had the library loaded. */

int sd_bus_call_method(sd_bus *bus, const char *destination, const char *path,
		       const char *interface, const char *member, sd_bus_error *ret_error,
		       sd_bus_message **reply, const char *types, ...)
{
	va_list args;
	int result;

	va_start(args, types);
	result = REAL(sd_bus_call_methodv)(bus, destination, path, interface, member, ret_error,
					   reply, types, args);
	va_end(args);
	return result;
}

int sd_bus_message_read_basic(sd_bus_message *m, char type, void *p)
{
	return REAL(sd_bus_message_read_basic)(m, type, p);
}

sd_bus_message *sd_bus_message_unref(sd_bus_message *m)
{
	return m ? REAL(sd_bus_message_unref)(m) : NULL;
}

sd_bus *sd_bus_flush_close_unref(sd_bus *bus)
{
	return bus ? REAL(sd_bus_flush_close_unref)(bus) : NULL;
}
