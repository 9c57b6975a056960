// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "model.h"

#define CHOICE(word, command, answer)                                       \
	{                                                                   \
		.name = word, .set = BYTES(command), .reply = BYTES(answer) \
	}

#define SETTING(which, command, question, answer)                             \
	.prop = (which), .flags = PANEL_DESC_WRITABLE | PANEL_DESC_BROADCAST, \
	.set_head = BYTES(command), .query = BYTES(question), .reply_head = BYTES(answer)

#define AWAKE .set_flags = PANEL_CMD_NEEDS_POWER, .get_flags = PANEL_CMD_NEEDS_POWER
#define PERCENT .max = 100, .width = 3, .encoding = PANEL_ENCODING_DECIMAL
#define SWITCH .n_choices = 2, .choices = { CHOICE("off", "0", "0"), CHOICE("on", "1", "1") }

static const struct model plain = {
	.attach = {
		.model = "plain",
		.protocol = "stx",
		.n_props = PANEL_PROP_BACKLIGHT + 1,
		.timeout_ms = SLOW_TIMEOUT_MS,
		.retries = 2,
		.n_notices = 1,
		.notices = { { .name = "no_signal", .head = BYTES("QST:NSW") } },
	},
	.props = {
		{
			SETTING(PANEL_PROP_POWER, "PO", "QPW", "QPW:"),
			.n_choices = 2,
			.choices = { CHOICE("off", "F", "0"), CHOICE("on", "N", "1") },
		},
		{
			SETTING(PANEL_PROP_INPUT, "IMS:", "QMI", "QMI:"),
			AWAKE,
			.n_choices = N_PLAIN_INPUTS,
			.choices = {
				[HDMI1] = CHOICE("hdmi1", "HM1", "HM1"),
				[HDMI2] = CHOICE("hdmi2", "HM2", "HM2"),
				[DVI] = CHOICE("dvi", "DV1", "DV1"),
			},
		},
		{ SETTING(PANEL_PROP_VOLUME, "AVL:", "QAV", "QAV:"), AWAKE, PERCENT },
		{ SETTING(PANEL_PROP_MUTE, "AMT:", "QAM", "QAM:"), AWAKE, SWITCH },
		{ SETTING(PANEL_PROP_VIDEO_MUTE, "VMT:", "QVM", "QVM:"), AWAKE, SWITCH },
		{ SETTING(PANEL_PROP_BACKLIGHT, "VPC:BLT", "QPC:BLT", "QPC:BLT"), AWAKE, PERCENT },
	},
};

void model_plain(struct model *model)
{
	*model = plain;
	model_rename(model);
}

void model_rename(struct model *model)
{
	static unsigned int serial;

	memset(model->attach.name, 0, sizeof(model->attach.name));
	snprintf(model->attach.name, sizeof(model->attach.name), "t%dx%u", getpid(), serial++);
}

void model_chain(struct model *model, unsigned int count)
{
	model->attach.n_ids = count;
	for (unsigned int i = 0; i < PANEL_DISPLAYS_MAX; i++)
		model->attach.ids[i] = i < count ? i + 1 : 0;
}
