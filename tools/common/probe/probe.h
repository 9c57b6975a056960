/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finding out what is on a serial line, with read-only queries and without the
 * module. What to ask, and what the answers mean, comes from the model files.
 */
#ifndef PANELCTL_PROBE_H
#define PANELCTL_PROBE_H

#include <linux/panel.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define PROBE_TEXT_SIZE 896

enum probe_outcome {
	/* Protocol, model and addresses are known: the line can be attached. */
	PROBE_FOUND,
	/* A display answers, but its model is in doubt. */
	PROBE_UNCERTAIN,
	PROBE_SILENT,
	/* Bytes came back that are neither frames nor text. */
	PROBE_GARBAGE,
	/* What was sent came back, and nothing else. */
	PROBE_LOOPBACK,
	/* Text came, from something that is no display. */
	PROBE_FOREIGN,
	/* Sound frames came, which no model would give as an answer. */
	PROBE_NO_MODEL,
};

/* All zero asks for everything to be detected. */
struct probe_request {
	/* If given, only its protocol is spoken and only the addresses are sought. */
	const char *model;
	/* If given, the line carries this protocol alone, and no addresses. */
	const char *lone_protocol;
	/* If given, exactly these addresses are asked, and no others. */
	const uint8_t *ids;
	size_t n_ids;
	/* The speed that the line is set to; 0 means 9600. */
	unsigned int baud;
	/* Others are tried too. The line is left at the one that was answered. */
	bool other_speeds;
	/* Only the likely addresses and speeds are tried, which takes about 5 s. */
	bool quick;
	/* Added to each wait for a reply, where a network lies in between. */
	unsigned int latency_ms;
	/* The TCP port at the other end, or 0. Models whose own it is are asked first. */
	unsigned int port;
	/* What the other end of a network connection said before the probe. */
	const uint8_t *greeting;
	size_t greeting_len;
	/* The bytes come from the network: a process without privileges is to read them. */
	bool confined;
	/* If above 0: the probe ends with -ECANCELED once this is readable. */
	int cancel_fd;
	/* Show progress on stderr, if that is a terminal. */
	bool progress;
	/* If given, and unless @confined, it is told the same now and then: "at ID 7, 6 found". */
	void (*report)(const char *text);
	/* If given, the traffic is written here, timed, and includes a reading of all settings. */
	FILE *trace;
};

struct probe_result {
	enum probe_outcome outcome;
	/* Empty unless a display answered. */
	char protocol[PANEL_NAME_SIZE];
	/* Empty unless PROBE_FOUND. */
	char model[PANEL_NAME_SIZE];
	/* The speed at which anything came; else the request's. */
	unsigned int baud;
	/* Ascending, as struct panel_attach takes them: none for an unaddressed display. */
	uint8_t ids[PANEL_DISPLAYS_MAX];
	size_t n_ids;
	/* The address of a lone display that needs none; 0 if it was not seen. */
	unsigned int own_id;
	/* The highest address that a chain was searched up to. */
	unsigned int searched_to;
	/* A display answered without an address: with PROBE_SILENT, but not to those given. */
	bool unaddressed;
	/* Every display that was asked is switched off. */
	bool standby;
	/* None of them gave a state of power that a model lists. */
	bool power_unknown;
	/* The model was not stated by the display: no other of its protocol is left. */
	bool by_exclusion;
	/* Unless PROBE_FOUND: one printable line each, without a line end. */
	char cause[PROBE_TEXT_SIZE];
	char remedy[PROBE_TEXT_SIZE];
};

/*
 * Probes the line behind @fd: a terminal in raw mode, on the default line
 * discipline, or a stream socket; blocking or not. It takes a few seconds for a
 * display as it was delivered, and up to a minute for none. It may be called again
 * at once: the vendors' gaps are kept from the start of each call.
 *
 * Returns 0 with @result filled in, whatever the outcome; -ENODEV if the line
 * hung up; -ECANCELED; -ENOENT if there is no usable model file, or none of
 * that name; or another negative errno. Prints nothing but progress.
 */
int probe_line(int fd, const struct probe_request *request, struct probe_result *result);

/* As in JSON: "found", "silent" and so on. */
const char *probe_outcome_name(enum probe_outcome outcome);

struct disp_model;
struct verdict;

/*
 * Fills in outcome, cause and remedy for a @request that got no answer, on a line
 * that should have one of @models on it.
 */
void probe_advise(const struct probe_request *request, const struct disp_model *const *models,
		  size_t n_models, const struct verdict *verdict, struct probe_result *result);

#endif /* PANELCTL_PROBE_H */
