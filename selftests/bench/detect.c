// SPDX-License-Identifier: GPL-2.0
/* How long detection takes, for the displays that it finds last. */
#include <stdlib.h>

#include "bench.h"

static void time_detect(const char *work, const char *model, const char *options, double target_s)
{
	char text[256];
	struct sim sim;
	double ms;

	snprintf(text, sizeof(text), "--model %s --quirk own-baud %s", model, options);
	sim_start(&sim, text);
	snprintf(text, sizeof(text), "/usr/bin/panelctl detect %s | grep -q '^model: *%s'", sim.tty,
		 model);
	/* NOLINTNEXTLINE(cert-env33-c): the command is our own */
	ms = TIMED(CHECK(!system(text)));
	CHECK(!sim_count(&sim, "writes"));
	report_amount(work, ms / 1000, "s", target_s, "");
	sim_stop(&sim);
}

void bench_detect(void)
{
	time_detect("`panelctl detect` of an iiyama as delivered, at 115200 baud", "iiyama",
		    "--baud 115200", 6);
	time_detect("`panelctl detect` of a ViewSonic with ID 98", "viewsonic", "--ids 98", 20);
	time_detect("`panelctl detect` of a Philips with ID 255 at 4800 baud", "philips-sicp",
		    "--ids 255 --baud 4800", 60);
}
