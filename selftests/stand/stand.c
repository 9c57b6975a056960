// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <sys/ioctl.h>

#include "stand.h"

static void attach(struct stand *stand)
{
	line_attach(stand->tty, &stand->model);
	node_open(&stand->node, &stand->model, stand->model.attach.ids[0]);
}

void stand_start(struct stand *stand, const char *format, ...)
{
	char options[256];
	va_list args;

	va_start(args, format);
	vsnprintf(options, sizeof(options), format, args);
	va_end(args);
	sim_start(&stand->sim, options);
	stand->tty = tty_open(stand->sim.tty);
	attach(stand);
}

void stand_start_plain(struct stand *stand)
{
	model_plain(&stand->model);
	stand_start(stand, PLAIN_SIM);
}

void stand_reattach(struct stand *stand)
{
	node_close(&stand->node);
	if (ldisc_set(stand->tty, N_TTY))
		die("detaching");
	attach(stand);
}

void stand_hurry(struct stand *stand)
{
	stand->model.attach.timeout_ms = 200;
	stand_reattach(stand);
}

long stand_timeouts(struct stand *stand)
{
	return attr_number(&stand->node, "statistics/timeouts");
}

void stand_stall(struct stand *stand, struct call *call)
{
	const long held = sim_count(&stand->sim, "held");

	sim_do(&stand->sim, "hold");
	CALL_START(call, node_send(&stand->node, 0, "QPC:PIC"));
	sim_wait(&stand->sim, "held", held + 1);
	sim_heard(&stand->sim);
}

int stand_resume(struct stand *stand, struct call *call)
{
	sim_do(&stand->sim, "release");
	return call_finish(call);
}

void stand_stop(struct stand *stand)
{
	node_close(&stand->node);
	line_close(stand->tty);
	sim_stop(&stand->sim);
}
