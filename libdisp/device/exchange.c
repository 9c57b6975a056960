// SPDX-License-Identifier: LGPL-2.1-or-later
/* Settings that the driver does not know, sent as payloads and read back when in doubt. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "device.h"

#define WARMUP_PAUSE_MS 250

static int transact(struct disp_panel *panel, const struct disp_payload *request,
		    struct panel_transact *t)
{
	t->len = (uint32_t)request->len;
	memcpy(t->payload, request->data, request->len);
	return disp_panel_ioctl(panel, PANEL_IOC_TRANSACT, t);
}

static void expect_reply(const struct disp_setting *setting, struct panel_transact *t)
{
	for (size_t i = 0; i < DISP_COUNT(t->expect); i++) {
		size_t len = disp_pattern_head_len(&setting->reply[i]);

		t->expect[i].len = (uint8_t)(len < PANEL_BYTES_MAX ? len : PANEL_BYTES_MAX);
		if (len)
			memcpy(t->expect[i].data, setting->reply[i].parts[0].bytes,
			       t->expect[i].len);
	}
}

/* As disp_value_decode_unlisted(), with a message that names the reply even on success. */
static int take_unlisted(struct disp_panel *panel, const struct disp_setting *setting,
			 const struct panel_transact *t, bool is_sure, struct disp_value *value)
{
	const struct disp_model *model = setting->model;
	int err = disp_value_decode_unlisted(setting, t->reply, t->reply_len, value);
	char shown[DISP_FIELD_SIZE];

	disp_payload_format(model->protocol, t->reply, t->reply_len, shown, sizeof(shown));
	if (err == -EBADMSG || !is_sure)
		return disp_fail(
			-EBADMSG,
			"%s: %s: the reply '%s' is not one of its values; check that it is a %s",
			panel->info.name, setting->name, shown, model->name);
	return disp_fail(err, "%s: %s: the display answers '%s', which the model %s does not list",
			 panel->info.name, setting->name, shown, model->name);
}

static int ask_with(struct disp_panel *panel, const struct disp_setting *setting,
		    const struct disp_pattern *query, struct disp_value *value)
{
	struct disp_payload request, before = { 0 };
	int err = -EBADMSG;

	disp_value_encode(setting, query, NULL, &request);
	for (unsigned int n = 0; n <= setting->model->retries + 1 && err == -EBADMSG; n++) {
		struct panel_transact t = { .flags = setting->get_flags };
		bool repeated;

		expect_reply(setting, &t);
		err = transact(panel, &request, &t);
		if (err)
			return disp_panel_explain(panel, setting->name, err);
		if (disp_value_decode_reply(setting, t.reply, t.reply_len, value))
			return 0;
		/* Without a checksum, only a second equal reading tells a new code from noise. */
		repeated = t.reply_len == before.len && !memcmp(t.reply, before.data, before.len);
		err = take_unlisted(panel, setting, &t,
				    repeated || setting->model->protocol->checksummed, value);
		before.len = 0;
		disp_payload_add(&before, t.reply, t.reply_len);
	}
	return err;
}

int disp_panel_ask(struct disp_panel *panel, const struct disp_setting *setting,
		   struct disp_value *value)
{
	int err = ask_with(panel, setting, &setting->get[0], value);

	/* Some displays are silent on a query that they lack. */
	if (setting->get[1].n_parts && (err == -EREMOTEIO || err == -ETIMEDOUT))
		err = ask_with(panel, setting, &setting->get[1], value);
	return err;
}

static bool can_read_back(const struct disp_panel *panel, const struct disp_setting *setting,
			  const struct disp_value *value)
{
	/* A display whose address has changed no longer answers where it did. */
	if (!(setting->flags & DISP_SETTING_READ) || panel->info.id == PANEL_ID_ALL ||
	    (setting->group == DISP_GROUP_ID && panel->info.id != PANEL_ID_NONE))
		return false;
	for (size_t i = 0; i < value->n; i++)
		if (disp_field_reports(&setting->fields[i], value->fields[i]))
			return true;
	return false;
}

/* 0 if @value is in force, 1 if another is, or a negative errno. */
static int read_back(struct disp_panel *panel, const struct disp_setting *setting,
		     const struct disp_value *value)
{
	struct disp_value now = { 0 };
	int err = disp_panel_ask(panel, setting, &now);

	if (err)
		return err == -ENODATA ? 1 : err;
	return !disp_value_agrees(setting, value, &now, true);
}

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static int send_unchecked(struct disp_panel *panel, const struct disp_setting *setting,
			  const struct disp_payload *request)
{
	struct panel_transact t = { .flags = setting->set_flags };
	int err = transact(panel, request, &t);

	return err ? disp_panel_explain(panel, setting->name, err) : 0;
}

/* As read_back(). *@warming says whether failure may be for the moment only. */
static int send_checked(struct disp_panel *panel, const struct disp_setting *setting,
			const struct disp_value *value, const struct disp_payload *request,
			bool *warming)
{
	struct panel_transact t = { .flags = setting->set_flags | PANEL_CMD_CHECKED };
	int err = transact(panel, request, &t);

	*warming = t.reply_flags & PANEL_REPLY_WARMING;
	if (!err && !(t.reply_flags & PANEL_REPLY_UNPROVEN))
		return 0;
	if (!err)
		return read_back(panel, setting, value);
	/* Some displays are silent on a value that is already in force. */
	if (err == -ETIMEDOUT && !read_back(panel, setting, value))
		return 0;
	return disp_panel_explain(panel, setting->name, err);
}

static bool passes_in_warmup(int result)
{
	return result > 0 || result == -ETIMEDOUT || result == -EREMOTEIO || result == -EBADMSG;
}

static int send_until_in_force(struct disp_panel *panel, const struct disp_setting *setting,
			       const struct disp_value *value, const struct disp_payload *request)
{
	static const struct timespec pause = { .tv_nsec = WARMUP_PAUSE_MS * 1000000L };
	/* Someone who keeps switching the display on must not keep us here. */
	long long limit = now_ms() + 2LL * setting->model->warmup_ms;
	unsigned int tries = 0;

	for (;;) {
		bool warming;
		int result = send_checked(panel, setting, value, request, &warming);

		if (warming && passes_in_warmup(result) && now_ms() < limit) {
			if (nanosleep(&pause, NULL))
				return disp_panel_explain(panel, setting->name, -EINTR);
		} else if (result <= 0) {
			return result;
		} else if (tries++ == setting->model->retries) {
			return disp_fail(
				-EREMOTEIO,
				"%s: %s: the display kept another value; check that its input, mode and locks allow this",
				panel->info.name, setting->name);
		}
	}
}

/* Where the manual leaves a number's width open, the display's own reply decides. */
static int learn_width(struct disp_panel *panel, const struct disp_setting *setting,
		       struct disp_value *value)
{
	struct disp_value now = { 0 };
	bool is_open = false;
	int err;

	for (size_t i = 0; i < value->n; i++)
		is_open |= setting->fields[i].other_width != 0;
	if (!is_open || !(setting->flags & DISP_SETTING_READ) || panel->info.id == PANEL_ID_ALL)
		return 0;
	err = disp_panel_ask(panel, setting, &now);
	value->width = err ? 0 : now.width;
	return err == -ENODATA ? 0 : err;
}

int disp_panel_tell(struct disp_panel *panel, const struct disp_setting *setting,
		    struct disp_value *value)
{
	struct disp_payload request;
	int err = learn_width(panel, setting, value);

	if (err)
		return err;
	disp_value_encode(setting, &setting->set, value, &request);
	if (can_read_back(panel, setting, value))
		return send_until_in_force(panel, setting, value, &request);
	return send_unchecked(panel, setting, &request);
}

int disp_panel_raw(struct disp_panel *panel, const struct disp_payload *request,
		   struct disp_payload *reply)
{
	const struct disp_setting *setting = NULL;
	const struct disp_model *model = NULL;
	struct panel_transact t = { 0 };
	char shown[DISP_FIELD_SIZE] = "payload";
	int err;

	/* Without its model a payload still goes out, with the driver's cautious defaults. */
	if (!disp_panel_get_model(panel, &model)) {
		setting = disp_model_match(model, request->data, request->len, &t.flags);
		disp_payload_format(model->protocol, request->data, request->len, shown,
				    sizeof(shown));
	}
	if (setting && t.flags & PANEL_CMD_QUERY)
		expect_reply(setting, &t);
	/* Whoever sends raw bytes wants the display's own answer. */
	t.flags &= ~PANEL_CMD_NEEDS_POWER;
	err = transact(panel, request, &t);
	reply->len = 0;
	if (!err || err == -EREMOTEIO)
		disp_payload_add(reply, t.reply, t.reply_len);
	return err ? disp_panel_explain(panel, shown, err) : 0;
}

int disp_panel_transact(struct disp_panel *panel, const void *payload, size_t len, void *reply,
			size_t size)
{
	struct disp_payload request = { 0 }, answer;
	int err;

	if (!len || !disp_payload_add(&request, payload, len))
		return disp_fail(-EINVAL, "%s: a payload has 1 to %d bytes, not %zu",
				 panel->info.name, PANEL_PAYLOAD_MAX, len);
	err = disp_panel_raw(panel, &request, &answer);
	if (err)
		return err;
	if (answer.len > size)
		return disp_fail(-ENOBUFS,
				 "%s: it was sent, but the reply needs %zu bytes, not %zu",
				 panel->info.name, answer.len, size);
	if (answer.len)
		memcpy(reply, answer.data, answer.len);
	return (int)answer.len;
}
