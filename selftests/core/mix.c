// SPDX-License-Identifier: GPL-2.0
/*
 * Random calls from several callers under a random mix of faults, in virtual
 * time. Each result is held against what the simulated display really had.
 *
 * MIX_SEED and MIX_CALLS (for each run) override the defaults.
 */

#include <stdlib.h>

#include "kselftest.h"
#include "wire.h"

#define CALLERS 4
#define DISPLAYS 3
#define VALUES 101
#define MAX_AGE_MS 1000

/*
 * Frequent faults keep the scheduler wary throughout; rare ones catch it
 * trusting the line. Without a checksum it then misses some flipped bits.
 */
static const struct weather {
	const char *name;
	/* Of each fault, as a share of the exchanges. */
	double rate;
	bool flips;
} weathers[] = {
	{ "frequent faults", 0.02, false },
	{ "rare faults", 0.0004, false },
	{ "frequent faults and flipped bits", 0.02, true },
	{ "rare faults and flipped bits", 0.0004, true },
};

static const struct subject {
	enum panel_prop prop;
	const char *key;
} subjects[] = {
	{ PANEL_PROP_POWER, "power" },
	{ PANEL_PROP_INPUT, "input" },
	{ PANEL_PROP_VOLUME, "volume" },
	{ PANEL_PROP_MUTE, "mute" },
};

static const struct run {
	const char *model;
	unsigned int displays;
	const char *quirk;
	/* A command that must not be applied twice. The TH-55LFV5 has none. */
	const char *toggle;
	/* How long the answer to a change of power takes. */
	unsigned int power_latency_ms;
} runs[] = {
	{ "th-55lfv9", DISPLAYS, "power-junk,busy-warmup", "AMT", 0 },
	{ "th-32ef1", 0, "power-junk,silent-same,standby-refuses", "AMT", 5000 },
	{ "th-32ef1", DISPLAYS, "no-colon,bare-error,busy-warmup", "VMT", 0 },
	{ "th-55lfv5", DISPLAYS, "power-junk,input-query,standby-refuses", NULL, 0 },
	{ "th-55lfv5", 1, "silent-same,busy-warmup", NULL, 5000 },
	{ "panasonic-th", DISPLAYS, "power-junk,busy-warmup", "AMT", 0 },
	{ "panasonic-th", 0, "lfb70,silent-same,standby-refuses", "AMT", 5000 },
	{ "iiyama", DISPLAYS, "power-junk,standby-refuses", "\xdb\xa5", 0 },
	{ "philips-sicp", DISPLAYS, "power-junk,busy-warmup", "\x41\x02\x01", 0 },
	{ "philips-sicp", DISPLAYS, "group-off,old-codes,short-reports", NULL, 0 },
	{ "philips-sicp", 1, "group-off,standby-refuses,swapped-refusals", "\x41\x02\x01", 5000 },
	{ "gpo-ts", DISPLAYS, "power-junk,silent-same", "RMTWMEN0", 0 },
	{ "samsung-mdc", DISPLAYS, "power-junk,pc-inputs", "\xb0\x0f", 0 },
	{ "samsung-mdc", 1, "stray-zero,standby-refuses", "\xb0\x0f", 5000 },
	{ "lg-signage", DISPLAYS, "power-junk,pc-inputs,busy-warmup", "mc 09", 0 },
	{ "pjlink", 0, "lower-case", "2SVOL 1", 0 },
	{ "pjlink", 0, "rests,doubled", "2SVOL 1", 0 },
	{ "sharp-pn", 0, "power-junk,av-inputs,volume-100", NULL, 5000 },
	{ "sharp-pn", 0, "id-suffix,busy-warmup,volume-100", NULL, 0 },
	{ "lg-tv", 1, "doubled,standby-refuses", "mc 09", 5000 },
	{ "nec", DISPLAYS, "power-junk,other-kind,busy-warmup", "AC210001B03", 0 },
	{ "nec", 1, "busy,old", "AC210001B03", 5000 },
	{ "sony-bravia", 0, "power-junk,drowsy", "\x67\x01\x14", 0 },
	{ "sony-bravia", 0, "busy-warmup,standby-refuses", "\x67\x01\x14", 5000 },
	{ "sony-bravia-ip", 0, "busy-warmup", "CIRCC0000000000000032", 0 },
	{ "viewsonic", DISPLAYS, "power-junk,busy-warmup", "sA006", 0 },
	{ "viewsonic", 1, "old,doubled,standby-refuses", "sA006", 5000 },
};

static struct tally {
	unsigned long calls, done, wrong, flips, toggles, toggles_done, toggles_sent;
} tally;

static struct wire wire;
static const struct run *run;
static unsigned short state[3];
static bool changed;
/* What each display has, and when it last had each other value. */
static s32 truth[DISPLAYS][ARRAY_SIZE(subjects)];
static u64 left_at[DISPLAYS][ARRAY_SIZE(subjects)][VALUES];

static unsigned int below(unsigned int limit)
{
	return nrand48(state) % limit;
}

static unsigned long setting(const char *name, unsigned long fallback)
{
	const char *text = getenv(name);

	return text ? strtoul(text, NULL, 10) : fallback;
}

/* A damaged command may select an input for which the simulator has only a code. */
static s32 by_name(enum panel_prop prop, const char *name)
{
	const struct panel_prop_spec *spec = wire.model.props[prop];

	for (s32 i = 0; i < spec->n_choices; i++)
		if (!strcmp(spec->choices[i].name, name))
			return i;
	return VALUES - 1;
}

/* The third subject. PJLink has no volume. */
static enum panel_prop sound_prop(void)
{
	return wire.model.props[PANEL_PROP_VOLUME] ? PANEL_PROP_VOLUME : PANEL_PROP_MUTE;
}

static void look(void)
{
	for (size_t d = 0; changed && d < wire.sched.bus.n_displays; d++) {
		for (size_t s = 0; s < ARRAY_SIZE(subjects); s++) {
			char text[SIM_VALUE_MAX];
			s32 value;

			if (s > PANEL_PROP_INPUT && s != sound_prop())
				continue;
			sim_get(wire.sim, wire.now, (int)d + 1, subjects[s].key, text);
			value = s == sound_prop() ? (s32)strtol(text, NULL, 10) :
						    by_name(subjects[s].prop, text);
			left_at[d][s][truth[d][s]] = wire.now;
			truth[d][s] = value;
		}
	}
	changed = false;
}

static void on_sim_event(void *context, const struct sim_event *event)
{
	(void)context;
	changed |= event->type == SIM_EVENT_STATE;
	if (event->type == SIM_EVENT_FAULT && !strncmp(event->name, "corrupt", strlen("corrupt")))
		tally.flips++;
}

static void on_sent(struct wire *line, struct panel_span payload)
{
	/* What is reported has the address in it, where that interrupts the payload. */
	payload = line->sched.exchange.question.payload;
	if (run->toggle)
		tally.toggles_sent +=
			panel_span_equal(payload, panel_span(run->toggle, strlen(run->toggle)));
}

static bool is_right(const struct call *call)
{
	const struct panel_job *job = &call->job;
	const size_t d = job->display - wire.displays;
	const size_t s = job->prop;

	if (job->value == truth[d][s] || job->value == PANEL_VALUE_UNKNOWN)
		return true;
	return job->kind == PANEL_JOB_GET &&
	       left_at[d][s][job->value] + job->max_age_ms * MS >= call->submitted_at;
}

static void on_done(struct wire *line, struct call *call)
{
	if (call->job.result)
		return;
	tally.done++;
	look();
	if (call->job.kind == PANEL_JOB_TRANSACT) {
		tally.toggles_done += !(call->transact.reply_flags & PANEL_REPLY_UNPROVEN);
	} else if (!is_right(call)) {
		tally.wrong++;
		ksft_print_msg("call %lu at %.3f s: kind %d of property %d gave %d\n", tally.calls,
			       (double)line->now / SIM_SECOND, call->job.kind, call->job.prop,
			       call->job.value);
	}
}

/* Of those that the simulator has a word for on every model. */
static s32 random_input(void)
{
	static const char *const inputs[] = { "hdmi1", "vga",	   "dvi",      "component",
					      "hdmi2", "digital1", "digital2", "rgb1" };
	const struct panel_prop_spec *spec = wire.model.props[PANEL_PROP_INPUT];

	for (;;) {
		const u32 value = below(spec->n_choices);

		for (size_t i = 0; i < ARRAY_SIZE(inputs); i++)
			if (!strcmp(spec->choices[value].name, inputs[i]))
				return (s32)value;
	}
}

static struct call random_call(void)
{
	const size_t index = below(wire.sched.bus.n_displays);
	const unsigned int dice = below(100);
	struct call call;
	enum panel_prop prop;

	if (dice < 4)
		return wire_write(&wire, index, PANEL_PROP_POWER, dice > 0);
	if (dice < 14)
		return wire_write(&wire, index, PANEL_PROP_INPUT, random_input());
	if (dice < 48 && sound_prop() == PANEL_PROP_MUTE)
		return wire_write(&wire, index, PANEL_PROP_MUTE, (s32)below(2));
	if (dice < 40)
		return wire_write(&wire, index, PANEL_PROP_VOLUME, (s32)below(61));
	if (dice < 48)
		return wire_stepping(&wire, index, PANEL_PROP_VOLUME, (s32)below(11) - 5);
	if (dice < 55 && run->toggle) {
		tally.toggles++;
		return wire_raw(&wire, index, panel_span(run->toggle, strlen(run->toggle)),
				PANEL_CMD_NEEDS_POWER);
	}
	prop = subjects[below(ARRAY_SIZE(subjects) - 1)].prop;
	call = wire_read(&wire, index, prop == PANEL_PROP_VOLUME ? sound_prop() : prop);
	call.job.max_age_ms = below(2) * MAX_AGE_MS;
	return call;
}

static void set_rates(const struct weather *weather)
{
	for (enum sim_fault fault = 0; fault < SIM_FAULT_COUNT; fault++)
		sim_fault_rate(wire.sim, fault, weather->rate);
	sim_fault_rate(wire.sim, SIM_FAULT_FLOOD, weather->rate / 40);
	/* Only a warm-up loses what it has acknowledged. */
	sim_fault_rate(wire.sim, SIM_FAULT_LOSE, 0);
	/* Where replies name no display, no other is there to answer. */
	if (!wire.model.codec->max_id)
		sim_fault_rate(wire.sim, SIM_FAULT_WRONG_ID, 0);
	if (!weather->flips) {
		sim_fault_rate(wire.sim, SIM_FAULT_CORRUPT_REQUEST, 0);
		sim_fault_rate(wire.sim, SIM_FAULT_CORRUPT_REPLY, 0);
	}
}

static void prepare(const struct weather *weather, unsigned long seed)
{
	memset(&tally, 0, sizeof(tally));
	memset(left_at, 0, sizeof(left_at));
	memset(truth, 0, sizeof(truth));
	state[0] = seed;
	state[1] = seed >> 16;

	wire_open(&wire, run->model, run->displays);
	wire.on_done = on_done;
	wire.on_sent = on_sent;
	sim_line_observe(wire.sim, on_sim_event, NULL);
	wire_sim(&wire, "option seed %lu", seed);
	wire_sim(&wire, "option quirk %s", run->quirk);
	wire_sim(&wire, "option warmup 4000");
	wire_sim(&wire, "option power-lag 2000");
	wire_sim(&wire, "option cooldown 4000");
	wire_sim(&wire, "option off-lag 3000");
	wire_sim(&wire, "option power-latency %u", run->power_latency_ms);
	wire_sim(&wire, "option warmup-mode mixed");
	wire_sim(&wire, "option flood 3000");
	set_rates(weather);
	changed = true;
	look();
}

/* The simulator is looked at after every step, to date each change. */
static void finish(struct call *call)
{
	while (!call->done && wire_step(&wire, call->submitted_at + 600 * SIM_SECOND))
		look();
	wire_wait(&wire, call);
}

/* A volume that no model lists, until the next write. */
static void misreport(void)
{
	const bool two_places = wire.model.codec->binary || !strncmp(run->model, "lg", 2) ||
				strstr(run->quirk, "lfb70");

	wire_sim(&wire, "report %u volume %s", 1 + below(wire.sched.bus.n_displays),
		 two_places ? "FF" : "255");
}

static void play(unsigned long n_calls)
{
	struct call calls[CALLERS];

	for (size_t i = 0; i < CALLERS; i++)
		calls[i].done = true;
	for (; tally.calls < n_calls; tally.calls++) {
		struct call *call = &calls[below(CALLERS)];

		finish(call);
		if (!below(500))
			wire_sim(&wire, "option eco %s", below(2) ? "low" : "normal");
		if (!below(200) && sound_prop() == PANEL_PROP_VOLUME)
			misreport();
		*call = random_call();
		if (wire_submit(&wire, call))
			ksft_exit_fail_msg("a valid call was refused\n");
	}
	for (size_t i = 0; i < CALLERS; i++)
		finish(&calls[i]);
}

static void mix(const struct weather *weather, unsigned long seed, unsigned long n_calls)
{
	unsigned long broken, faults, toggled;
	bool sound;

	prepare(weather, seed);
	play(n_calls);
	broken = sim_counter(wire.sim, SIM_GAP_VIOLATIONS) +
		 sim_counter(wire.sim, SIM_SETTLE_VIOLATIONS);
	faults = sim_counter(wire.sim, SIM_FAULTS);
	toggled = sim_counter(wire.sim, SIM_TOGGLES);
	ksft_print_msg("%lu calls, %lu faults, %lu flips: %lu succeeded, %lu wrong, %lu mistimed\n",
		       tally.calls, faults, tally.flips, tally.done, tally.wrong, broken);

	/* Failing every call would never be wrong either. */
	sound = faults && tally.done > tally.calls / 2;
	/* A display that says that it is busy gets a toggle again, but must not obey twice. */
	sound &= (wire.model.config.busy_ms ? toggled : tally.toggles_sent) <= tally.toggles;
	if (weather->flips && !wire.model.codec->checksummed)
		sound = sound && tally.wrong + broken <= tally.flips / 2;
	/* Its replies name nothing, and a number that has lost a digit is another number. */
	else if (!strcmp(run->model, "sharp-pn"))
		sound = sound && !broken && tally.wrong <= tally.calls / 1000;
	else
		sound = sound && !tally.wrong && !broken && toggled <= tally.toggles_sent &&
			tally.toggles_done <= toggled;
	ksft_test_result(sound, "%s, %u addressed, %s\n", run->model, run->displays, weather->name);
	wire_close(&wire);
}

int main(void)
{
	const unsigned long seed = setting("MIX_SEED", 1);
	const unsigned long n_calls = setting("MIX_CALLS", 5000);

	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(weathers) * ARRAY_SIZE(runs));
	for (size_t i = 0; i < ARRAY_SIZE(weathers); i++)
		for (run = runs; run < runs + ARRAY_SIZE(runs); run++)
			mix(&weathers[i], seed, n_calls);
	ksft_finished();
}
