// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include <json.h>

#include "disp_text.h"
#include "doctor.h"

void found(struct doctor *doctor, enum level level, const char *code, const char *subject,
	   const char *remedy, const char *cause, ...)
{
	static const char *const levels[] = {
		[LEVEL_OK] = "ok",
		[LEVEL_WARNING] = "warning",
		[LEVEL_PROBLEM] = "problem",
	};
	char *text __free(free) = xformat_args(cause);

	doctor->problems += level == LEVEL_PROBLEM;
	if (doctor->findings) {
		struct json_object *finding = json_object_new_object();

		json_add_text(finding, "level", levels[level]);
		json_add_text(finding, "code", code);
		json_add_text(finding, "subject", subject);
		json_add_text(finding, "cause", text);
		json_add_text(finding, "remedy", remedy);
		json_object_array_add(doctor->findings, finding);
	} else {
		print_line("%-8s %s: %s", levels[level], subject, text);
		if (remedy)
			print_line("%-8s remedy: %s", "", remedy);
		fflush(stdout);
	}
}

void found_outcome(struct doctor *doctor, enum level level, const char *subject,
		   const struct probe_result *result)
{
	const bool deaf_to_id = result->outcome == PROBE_SILENT && result->unaddressed;

	found(doctor, level, deaf_to_id ? "id-ignored" : probe_outcome_name(result->outcome),
	      subject, result->remedy, "%s", result->cause);
}

void found_denied(struct doctor *doctor, const char *subject, const char *cause)
{
	found(doctor, LEVEL_PROBLEM, "password", subject,
	      "put the display's user:password or PIN in the file that 'credentials' names", "%s",
	      cause);
}

void found_failure(struct doctor *doctor, const char *code, const char *subject, char *why,
		   const char *remedy)
{
	/* The cause may quote the other end, semicolons and all. */
	char *quote_end = strrchr(why, '"'), *joint = strstr(quote_end ? quote_end : why, "; ");

	if (joint)
		*joint = '\0';
	found(doctor, LEVEL_PROBLEM, code, subject, joint ? joint + 2 : remedy, "%s", why);
}

void found_absentees(struct doctor *doctor, const char *subject, const struct config_ids *ids)
{
	char text[DISP_IDS_SIZE];

	found(doctor, LEVEL_PROBLEM, "silent", subject,
	      "check their mains power, the cable from the display before them, the ID in their menus, and that no eco mode silences them in standby",
	      "no display answers to ID %s, though others on the line do",
	      disp_format_ids(ids->id, ids->count, text));
}
