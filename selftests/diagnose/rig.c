// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/output.h"
#include "line/port.h"
#include "rig.h"

#define RIG_FD 1000
#define BYTE_TIME(baud) (10 * SIM_SECOND / (baud))

static struct host {
	/* NULL outside a probe. */
	struct rig *rig;
	unsigned int baud;
	uint64_t free_at;
	uint64_t spoke_at[RIG_LINES_MAX];
	struct record input;
} host;

static bool level_at(struct panel_span bytes, uint64_t bit)
{
	return bit / 10 >= bytes.len || (0x200 | bytes.data[bit / 10] << 1) >> bit % 10 & 1;
}

size_t resample(struct panel_span bytes, unsigned int from, unsigned int to, uint8_t *out)
{
	/* In this unit of time, a bit of the sender lasts 2 * to, and one of the UART 2 * from. */
	const uint64_t sent = 2ULL * to, half = from;
	size_t len = 0;

	for (uint64_t bit = 0; bit < 10 * bytes.len; bit++) {
		const uint64_t edge = bit * sent;

		if (level_at(bytes, bit) || (bit && !level_at(bytes, bit - 1)) ||
		    level_at(bytes, (edge + half) / sent))
			continue;
		out[len] = 0;
		for (int i = 0; i < 8; i++)
			out[len] |= level_at(bytes, (edge + (3 + 2 * i) * half) / sent) << i;
		len++;
		bit = (edge + 19 * half) / sent;
	}
	return len;
}

void rig_add(struct rig *rig, const char *model, const char *ids, const char *options)
{
	char *copy = xasprintf("frame-timeout=0 baud=%u %s", rig->baud, options), *rest = copy;
	struct sim_line **line = &rig->lines[rig->n_lines++];
	int err = sim_line_new(line, model, ids, rig->now);

	while (!err && rest && *rest) {
		char *value = strsep(&rest, " "), *name = strsep(&value, "=");

		err = sim_line_option(*line, name, value);
		if (err == -ENOENT)
			err = sim_set(*line, rig->now, SIM_ALL, name, value);
	}
	if (err)
		fprintf(stderr, "cannot simulate %s with '%s'\n", model, options);
	assert(!err);
	free(copy);
}

uint64_t rig_count(const struct rig *rig, enum sim_counter counter)
{
	uint64_t sum = 0;

	for (size_t i = 0; i < rig->n_lines; i++)
		sum += sim_counter(rig->lines[i], counter);
	return sum;
}

void rig_free(struct rig *rig)
{
	while (rig->n_lines)
		sim_line_free(rig->lines[--rig->n_lines]);
	while (rig->n_bursts)
		free(rig->bursts[--rig->n_bursts].bytes);
	free(rig->bursts);
	rig->bursts = NULL;
}

int rig_probe(struct rig *rig, struct probe_request request)
{
	const uint64_t start = rig->now;
	int err;

	host = (struct host){ .rig = rig, .baud = request.baud ? request.baud : PORT_DEFAULT_BAUD };
	request.baud = host.baud;
	if (getenv("WIRE_TRACE"))
		request.trace = stderr;
	if (rig->prelude)
		record_add(&host.input, (const uint8_t *)rig->prelude, strlen(rig->prelude));
	err = probe_line(RIG_FD, &request, &rig->result);
	rig->took_ms = (rig->now - start) / SIM_MS;
	host.rig = NULL;
	return err;
}

static bool is_drowned(size_t line)
{
	const struct rig *rig = host.rig;

	for (size_t i = 0; i < rig->n_lines; i++)
		if (i != line && host.spoke_at[i] &&
		    rig->now - host.spoke_at[i] <= BYTE_TIME(rig->baud))
			return true;
	return false;
}

/* Takes what the displays have said by now. Returns when they have more to say. */
static uint64_t collect(void)
{
	struct rig *rig = host.rig;
	uint8_t said[64], heard[10 * sizeof(said)];
	uint64_t next = SIM_NEVER;
	size_t len;

	for (size_t i = 0; i < rig->n_lines; i++) {
		while ((len = sim_line_output(rig->lines[i], rig->now, said, sizeof(said)))) {
			len = resample(panel_span(said, len), rig->baud, host.baud, heard);
			if (is_drowned(i))
				memset(heard, 0xf8, len);
			record_add(&host.input, heard, len);
			host.spoke_at[i] = rig->now;
		}
		next = min_t(u64, next, sim_line_deadline(rig->lines[i]));
	}
	return next;
}

/* NOLINTBEGIN: the linker's names */
typeof(clock_gettime) __real_clock_gettime, __wrap_clock_gettime;
int __real_poll(struct pollfd *fds, nfds_t n, int ms);
int __wrap_poll(struct pollfd *fds, nfds_t n, int ms);
typeof(disp_model_load) __real_disp_model_load, __wrap_disp_model_load;
typeof(disp_model_free) __real_disp_model_free, __wrap_disp_model_free;
typeof(read) __real_read, __wrap_read;
typeof(write) __real_write, __wrap_write;

/* Reading all model files for each probe would take longer than the probes. */
int __wrap_disp_model_load(const char *name, struct disp_model **model)
{
	static struct disp_model **kept;
	static size_t n_kept;
	int err;

	for (size_t i = 0; host.rig && i < n_kept; i++) {
		*model = kept[i];
		if (!strcmp(kept[i]->name, name))
			return 0;
	}
	err = __real_disp_model_load(name, model);
	if (!err && host.rig)
		APPEND(kept, n_kept, *model);
	return err;
}

void __wrap_disp_model_free(struct disp_model *model)
{
	if (!host.rig)
		__real_disp_model_free(model);
}

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
	if (!host.rig)
		return __real_clock_gettime(clock, time);
	/* No machine has just been started. */
	time->tv_sec = (time_t)(100 + host.rig->now / SIM_SECOND);
	time->tv_nsec = (long)(host.rig->now % SIM_SECOND);
	return 0;
}

int __wrap_poll(struct pollfd *fds, nfds_t n, int ms)
{
	uint64_t deadline;

	if (fds->fd != RIG_FD)
		return __real_poll(fds, n, ms);
	deadline = host.rig->now + ms * SIM_MS;
	while (fds->events == POLLIN) {
		const uint64_t next = collect();

		if (host.input.len)
			break;
		if (host.rig->now == deadline)
			return 0;
		host.rig->now = min_t(u64, max_t(u64, next, host.rig->now + 1), deadline);
	}
	fds->revents = fds->events;
	return 1;
}

ssize_t __wrap_read(int fd, void *bytes, size_t len)
{
	if (fd != RIG_FD)
		return __real_read(fd, bytes, len);
	len = min_t(size_t, len, host.input.len);
	memcpy(bytes, host.input.data, len);
	host.input.len -= len;
	memmove(host.input.data, host.input.data + len, host.input.len);
	return (ssize_t)len;
}

ssize_t __wrap_write(int fd, const void *bytes, size_t len)
{
	struct rig *rig = host.rig;
	struct burst burst = { .len = len, .baud = host.baud };
	uint8_t *heard;
	size_t n;

	if (fd != RIG_FD)
		return __real_write(fd, bytes, len);
	burst.bytes = memcpy(xcalloc(len, 1), bytes, len);
	burst.starts_at = max_t(u64, rig->now, host.free_at);
	host.free_at = burst.starts_at + len * BYTE_TIME(host.baud);
	APPEND(rig->bursts, rig->n_bursts, burst);
	if (rig->echoes)
		record_add(&host.input, bytes, len);
	if (!rig->n_lines || (rig->loses && rig->loses(panel_span(bytes, len))))
		return (ssize_t)len;
	heard = xcalloc(len, 10);
	n = resample(panel_span(bytes, len), host.baud, rig->baud, heard);
	for (size_t i = 0; i < rig->n_lines; i++)
		sim_line_input(rig->lines[i], rig->now, heard, n);
	free(heard);
	return (ssize_t)len;
}
/* NOLINTEND */

/* A real port would garble or drop what has not left yet. */
int port_set_baud(int fd, uint32_t baud)
{
	assert(fd == RIG_FD && host.rig->now >= host.free_at);
	host.baud = baud;
	host.input.len = 0;
	return 0;
}
