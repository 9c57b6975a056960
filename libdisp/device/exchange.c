// SPDX-License-Identifier: LGPL-2.1-or-later
/* Settings that the driver does not know, sent as payloads and read back when in doubt. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "device.h"

#define WARMUP_PAUSE_MS 250

/* A @timeout_ms of 0 stands for the line's. */
static int transact(struct disp_panel *panel, const struct disp_payload *request,
		    unsigned int timeout_ms, struct panel_transact *t)
{
	t->flags |= (timeout_ms ? PANEL_CMD_TIMEOUT : 0) | (panel->upkeep ? PANEL_CMD_UPKEEP : 0);
	t->timeout_ms = timeout_ms;
	t->len = (uint32_t)request->len;
	memcpy(t->payload, request->data, request->len);
	return disp_panel_ioctl(panel, PANEL_IOC_TRANSACT, t);
}

/* @step is a setting's reply, which may have a second form, or one that follows it. */
static void expect_reply(const struct disp_pattern *step, struct panel_transact *t)
{
	for (size_t i = 0; i < (step->continues ? 1 : DISP_COUNT(t->expect)); i++) {
		size_t len = disp_pattern_head_len(&step[i]);

		t->expect[i].len = (uint8_t)(len < PANEL_BYTES_MAX ? len : PANEL_BYTES_MAX);
		if (len)
			memcpy(t->expect[i].data, step[i].parts[0].bytes, t->expect[i].len);
	}
}

/* One query of a setting. */
struct query {
	const struct disp_setting *setting;
	const struct disp_pattern *request, *reply;
	/* PANEL_CMD_* beyond the setting's. */
	uint32_t flags;
	/* The last reply. */
	struct disp_payload heard;
};

/* As disp_value_decode_unlisted(), with a message that names the reply even on success. */
static int take_unlisted(struct disp_panel *panel, const struct query *q, bool is_sure,
			 struct disp_value *value)
{
	const struct disp_setting *setting = q->setting;
	const struct disp_model *model = setting->model;
	int err = disp_value_decode_unlisted(setting, q->reply, q->heard.data, q->heard.len, value);
	char shown[DISP_FIELD_SIZE];

	disp_payload_format(model->protocol, q->heard.data, q->heard.len, shown, sizeof(shown));
	if (err == -EBADMSG || !is_sure)
		return disp_fail(
			-EBADMSG,
			"%s: %s: the reply '%s' is not one of its values; check that it is a %s",
			panel->info.name, setting->name, shown, model->name);
	if (value->unavailable)
		return disp_fail(err, "%s: %s: the display says that it has none, or none now",
				 panel->info.name, setting->name);
	return disp_fail(err, "%s: %s: the display answers '%s', which the model %s does not list",
			 panel->info.name, setting->name, shown, model->name);
}

static int ask_once(struct disp_panel *panel, struct query *q, struct disp_value *value)
{
	const struct disp_setting *setting = q->setting;
	struct panel_transact t = { .flags = setting->get_flags | q->flags };
	struct disp_payload request;
	struct disp_value before;
	bool repeated;
	int err;

	disp_value_encode(setting, q->request, NULL, &request);
	expect_reply(q->reply, &t);
	err = transact(panel, &request, setting->get_timeout_ms, &t);
	if (err == -ENODATA)
		return disp_fail(
			err,
			"%s: %s: the display ignores the query, and probably lacks the setting",
			panel->info.name, setting->name);
	if (err) {
		q->heard.len = 0;
		return disp_panel_explain(panel, setting->name, err);
	}

	/* Without a checksum, only a second equal reading tells a new code from noise. */
	repeated = t.reply_len == q->heard.len && !memcmp(t.reply, q->heard.data, q->heard.len);
	q->heard.len = 0;
	disp_payload_add(&q->heard, t.reply, t.reply_len);
	before = *value;
	if (disp_value_decode_reply(setting, q->reply, t.reply, t.reply_len, value))
		return 0;
	*value = before;
	err = take_unlisted(panel, q, repeated || setting->model->protocol->checksummed, value);
	if (err == -EBADMSG)
		*value = before;
	return err;
}

static int ask_with(struct disp_panel *panel, struct query *q, struct disp_value *value)
{
	int err;

	q->heard.len = 0;
	err = ask_once(panel, q, value);
	for (unsigned int n = 0; n <= q->setting->model->retries && err == -EBADMSG && q->heard.len;
	     n++)
		err = ask_once(panel, q, value);
	return err;
}

static int ask_all(struct disp_panel *panel, struct query *q, struct disp_value *value)
{
	const struct disp_setting *setting = q->setting;
	int err;

	*value = (struct disp_value){ 0 };
	q->request = &setting->get[0];
	q->reply = setting->reply;
	err = ask_with(panel, q, value);
	/* Some displays are silent on a query that they lack. */
	if (setting->get[1].n_parts && (err == -EREMOTEIO || err == -ETIMEDOUT)) {
		q->request = &setting->get[1];
		return ask_with(panel, q, value);
	}
	while (!err && q->reply->next && disp_value_wants(setting, q->reply->next, value)) {
		q->request = q->request->next;
		q->reply = q->reply->next;
		err = ask_with(panel, q, value);
		/* A display may lack the pieces of a name that it has no need of. */
		if (err == -EREMOTEIO && !q->reply->tail && !setting->tail_when &&
		    !(setting->flags & DISP_SETTING_WRITE))
			return 0;
	}
	if (err != -EREMOTEIO || !setting->otherwise)
		return err;
	q->setting = setting->otherwise;
	return ask_all(panel, q, value);
}

int disp_panel_ask(struct disp_panel *panel, const struct disp_setting *setting,
		   struct disp_value *value)
{
	return ask_all(panel, &(struct query){ .setting = setting }, value);
}

int disp_panel_ask_if_any(struct disp_panel *panel, const struct disp_setting *setting,
			  struct disp_value *value)
{
	const uint32_t flags = setting->model->ignores_unknown ? PANEL_CMD_OPTIONAL : 0;

	return ask_all(panel, &(struct query){ .setting = setting, .flags = flags }, value);
}

static bool can_read_back(const struct disp_panel *panel, const struct disp_setting *setting,
			  const struct disp_value *value)
{
	/* A display whose address has changed no longer answers where it did. */
	if (!(setting->flags & DISP_SETTING_READ) || panel->info.id == PANEL_ID_ALL ||
	    (setting->group == DISP_GROUP_ID && panel->info.id != PANEL_ID_NONE))
		return false;
	return disp_value_is_reported(setting, value);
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

/* Whether an acknowledgment repeats another value than the one that was sent. */
static bool acknowledges_other(const struct disp_setting *setting, const struct disp_value *value,
			       const struct panel_transact *t)
{
	struct disp_value taken;

	return disp_pattern_head_len(setting->reply) && !setting->set.next &&
	       !setting->reply->next &&
	       disp_value_decode_reply(setting, setting->reply, t->reply, t->reply_len, &taken) &&
	       !disp_value_agrees(setting, value, &taken, true);
}

/* Sends the commands of @form until one fails, and gathers their PANEL_REPLY_*. Sets no message. */
static int send_form(struct disp_panel *panel, const struct disp_setting *setting,
		     const struct disp_pattern *form, const struct disp_value *value,
		     uint32_t flags, uint32_t *reply_flags)
{
	int err = 0;

	for (; form && !err; form = form->next) {
		struct panel_transact t = { .flags = setting->set_flags | flags };
		struct disp_payload request;

		disp_value_encode(setting, form, value, &request);
		if (!request.len)
			break;
		err = transact(panel, &request, setting->set_timeout_ms, &t);
		*reply_flags |= t.reply_flags;
		if (!err && acknowledges_other(setting, value, &t))
			*reply_flags |= PANEL_REPLY_UNPROVEN;
	}
	return err;
}

/* As read_back(). *@warming says whether failure may be for the moment only. */
static int send_checked(struct disp_panel *panel, const struct disp_setting *setting,
			const struct disp_value *value, const struct disp_pattern *form,
			bool *warming)
{
	uint32_t reply_flags = 0;
	int err = send_form(panel, setting, form, value, PANEL_CMD_CHECKED, &reply_flags);

	*warming = reply_flags & PANEL_REPLY_WARMING;
	if (!err && !(reply_flags & PANEL_REPLY_UNPROVEN) && !setting->read_back)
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
			       const struct disp_value *value, const struct disp_pattern *form)
{
	static const struct timespec pause = { .tv_nsec = WARMUP_PAUSE_MS * 1000000L };
	/* Someone who keeps switching the display on must not keep us here. */
	long long limit = now_ms() + 2LL * setting->model->warmup_ms;
	unsigned int tries = 0;

	for (;;) {
		bool warming;
		int result = send_checked(panel, setting, value, form, &warming);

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

/* A display that gives the second form of reply may have one place for two fields. */
static int check_twins(struct disp_panel *panel, const struct disp_setting *setting,
		       const struct disp_pattern *form, const struct disp_value *value)
{
	for (; form; form = form->next) {
		for (const struct disp_part *part = form->parts; part < form->parts + form->n_parts;
		     part++)
			if (part->type == DISP_PART_FIELD && part->twin < value->n &&
			    part->field < value->n &&
			    strcmp(value->fields[part->field], value->fields[part->twin]) != 0)
				return disp_fail(
					-EINVAL,
					"%s: %s: on this display %s and %s must be the same",
					panel->info.name, setting->name,
					setting->fields[part->field].name,
					setting->fields[part->twin].name);
	}
	return 0;
}

/* Learns what a command has to keep, or which form it takes. */
static int read_first(struct disp_panel *panel, const struct disp_setting *setting,
		      struct disp_value *value, const struct disp_pattern **form)
{
	struct query q = { .setting = setting };
	struct disp_value now;
	int err = ask_all(panel, &q, &now);

	if (!setting->other_set.n_parts) {
		value->kept = now.kept;
		return err;
	}
	/* A value that was never set may well be none that the model allows. */
	if (err && err != -ENODATA)
		return err;
	if (q.heard.len == setting->reply[1].least)
		*form = &setting->other_set;
	else if (q.heard.len < setting->reply[0].least)
		return err;
	return 0;
}

int disp_panel_tell(struct disp_panel *panel, const struct disp_setting *setting,
		    struct disp_value *value)
{
	const struct disp_pattern *form = &setting->set;
	int err = learn_width(panel, setting, value);
	uint32_t reply_flags = 0;

	if (!err && setting->reads_first)
		err = read_first(panel, setting, value, &form);
	if (!err)
		err = check_twins(panel, setting, form, value);
	if (err)
		return err;
	if (can_read_back(panel, setting, value))
		return send_until_in_force(panel, setting, value, form);
	err = send_form(panel, setting, form, value, 0, &reply_flags);
	return err ? disp_panel_explain(panel, setting->name, err) : 0;
}

int disp_panel_raw(struct disp_panel *panel, const struct disp_payload *request,
		   struct disp_payload *reply)
{
	const struct disp_setting *setting = NULL;
	const struct disp_model *model = NULL;
	struct panel_transact t = { 0 };
	char shown[DISP_FIELD_SIZE] = "payload";
	unsigned int timeout_ms = 0;
	int err;

	/* Without its model a payload still goes out, with the driver's cautious defaults. */
	if (!disp_panel_get_model(panel, &model)) {
		setting = disp_model_match(model, request->data, request->len, &t.flags);
		disp_payload_format(model->protocol, request->data, request->len, shown,
				    sizeof(shown));
	}
	if (setting && t.flags & PANEL_CMD_QUERY && !setting->reply->next)
		expect_reply(setting->reply, &t);
	if (setting)
		timeout_ms = t.flags & PANEL_CMD_QUERY ? setting->get_timeout_ms :
							 setting->set_timeout_ms;
	/* Whoever sends raw bytes wants the display's own answer. */
	t.flags &= ~PANEL_CMD_NEEDS_POWER;
	err = transact(panel, request, timeout_ms, &t);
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
