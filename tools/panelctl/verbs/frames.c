// SPDX-License-Identifier: GPL-2.0
/* panelctl frames: what a model's files would send, and what they make of a reply. */
#include <json.h>
#include <unistd.h>

#include <disp_framing.h>
#include <model/value.h>

#include "client/panels.h"
#include "client/typed_reply.h"

#define TEXT_SIZE (PANEL_FRAME_MAX * 4 + 1)

struct rehearsal {
	const struct disp_model *model;
	int id;
	struct typed_reply reply;
	/* The last request, and the payload of what came in answer. */
	struct disp_payload request;
	struct panel_frame answer;
	/* @rows is NULL unless JSON is wanted. */
	struct json_object *rows;
	struct table table;
};

static void show(struct rehearsal *r, bool sent, struct panel_span bytes,
		 const struct panel_frame *frame, const char *meaning)
{
	const struct panel_codec *codec = r->reply.codec;
	char hex[TEXT_SIZE], text[TEXT_SIZE];
	struct disp_buf buf = disp_buf_on(hex, sizeof(hex));
	struct json_object *row;

	for (size_t i = 0; i < bytes.len; i++)
		disp_buf_add(&buf, i ? " %02X" : "%02X", bytes.data[i]);
	disp_payload_format(codec, frame->payload.data, frame->payload.len, text, sizeof(text));
	if (!r->rows) {
		table_add(&r->table, "%s", sent ? "sent" : "received");
		table_add(&r->table, "%s", hex);
		table_add(&r->table, "%s", text);
		table_add(&r->table, "%s", meaning);
		return;
	}
	row = json_object_new_object();
	json_add_text(row, "event", sent ? "sent" : "received");
	json_add_id(row, frame->id);
	json_add_text(row, "bytes", hex);
	json_add_text(row, "payload", text);
	json_add_text(row, "meaning", *meaning ? meaning : NULL);
	json_object_array_add(r->rows, row);
}

static struct panel_span last_request(const struct rehearsal *r)
{
	return panel_span(r->request.data, r->request.len);
}

static int send_request(struct rehearsal *r, uint32_t flags, const char *meaning)
{
	const struct panel_codec *codec = r->reply.codec;
	uint8_t bytes[PANEL_FRAME_MAX];
	const struct panel_frame frame = panel_codec_build(codec, bytes, r->id, flags,
							   last_request(r));
	char shown[TEXT_SIZE];

	if (frame.len) {
		show(r, true, panel_span(bytes, frame.len), &frame, meaning);
		return 0;
	}
	disp_payload_format(codec, r->request.data, r->request.len, shown, sizeof(shown));
	return disp_fail(-EINVAL, "the payload '%s' fits no frame of [request]", shown);
}

static bool has_reply(const struct rehearsal *r)
{
	return r->reply.at < r->reply.len;
}

/* Shows frames up to one that ends the last request. @setting is the one asked for, if any. */
static int hear(struct rehearsal *r, const struct disp_setting *setting,
		const struct disp_pattern *step, struct disp_value *value)
{
	struct panel_frame *frame = &r->answer;
	char meaning[DISP_VALUE_SIZE], text[DISP_VALUE_SIZE];
	struct panel_span bytes;
	bool read = false;
	int err;

	do {
		err = typed_reply_next(&r->reply, frame, &bytes);
		if (err)
			return err;
		if (frame->kind == PANEL_FRAME_JUNK)
			snprintf(meaning, sizeof(meaning), "junk, which is passed over");
		else if (frame->kind == PANEL_FRAME_REQUEST)
			disp_model_describe(r->model, true, frame->payload.data, frame->payload.len,
					    meaning, sizeof(meaning));
		else
			disp_model_describe_reply(r->model, last_request(r), frame->payload,
						  meaning, sizeof(meaning));
		if (setting && frame->kind == PANEL_FRAME_REPLY) {
			read = disp_value_decode_reply(setting, step, frame->payload.data,
						       frame->payload.len, value);
			meaning[0] = '\0';
			if (read && !(step->next && disp_value_wants(setting, step->next, value)) &&
			    !disp_value_format(setting, value, text, sizeof(text)))
				snprintf(meaning, sizeof(meaning), "%s=%.500s", setting->name,
					 text);
		}
		show(r, false, bytes, frame, meaning);
	} while ((frame->kind <= PANEL_FRAME_REQUEST || frame->kind == PANEL_FRAME_WAIT) &&
		 has_reply(r));

	if (!r->request.len)
		return *meaning || !r->model->n_settings ?
			       0 :
			       disp_fail(
				       -EBADMSG,
				       "the reply fits no setting by itself; name the one that was asked for");
	if (frame->id != r->id && frame->id != PANEL_ID_NONE)
		return disp_fail(-EBADMSG, "the reply is from ID %d, which was not asked",
				 frame->id);
	if (read && disp_pattern_head_len(step))
		return 0;
	if (frame->kind == PANEL_FRAME_REQUEST)
		return disp_fail(-EBADMSG,
				 "the reply fits only [request], and so counts as an echo");
	if (!panel_codec_answers(r->reply.codec, last_request(r), frame->payload) ||
	    (setting && frame->kind == PANEL_FRAME_DONE))
		return disp_fail(-EBADMSG,
				 "by the rules of [reply], the reply does not answer this request");
	if (!setting || read || frame->kind != PANEL_FRAME_REPLY)
		return 0;
	return disp_fail(-EBADMSG, "%s: the reply %s", setting->name,
			 disp_value_decode_unlisted(setting, step, frame->payload.data,
						    frame->payload.len, value) == -EBADMSG ?
				 "does not fit the setting's reply" :
				 "holds a value that the setting does not list");
}

/* Returns 1 if the replies gave a whole @value, 0 if not, or a negative errno. */
static int ask(struct rehearsal *r, const struct disp_setting *setting, struct disp_value *value)
{
	char *meaning __free(free) = xasprintf("get %s", setting->name);
	const struct disp_pattern *query = setting->get, *reply = setting->reply;
	bool answered = true;

	for (; query && reply; query = query->next, reply = reply->next) {
		int err;

		if (answered && query->continues && !disp_value_wants(setting, reply, value))
			break;
		disp_value_encode(setting, query, NULL, &r->request);
		err = send_request(r, setting->get_flags, meaning);
		answered = answered && has_reply(r);
		if (!err && answered)
			err = hear(r, setting, reply, value);
		if (err || (answered && r->answer.kind != PANEL_FRAME_REPLY))
			return err;
	}
	return answered;
}

/* A write may depend on what the display has now. */
static int read_first(struct rehearsal *r, const struct disp_setting *setting,
		      struct disp_value *value, const struct disp_pattern **form)
{
	struct disp_value now = { 0 };
	bool reads = setting->reads_first;
	int answered;

	for (size_t i = 0; i < value->n; i++)
		reads |= setting->fields[i].other_width && setting->flags & DISP_SETTING_READ;
	answered = reads ? ask(r, setting, &now) : 0;
	if (answered < 0)
		return answered;
	if (!answered && setting->reads_first && !setting->other_set.n_parts)
		return disp_fail(
			-ENODATA,
			"%s: the command repeats parts of the answer to this query; give one with --reply",
			setting->name);
	value->kept = now.kept;
	value->width = now.width;
	if (answered && setting->other_set.n_parts &&
	    r->answer.payload.len == setting->reply[1].least)
		*form = &setting->other_set;
	return 0;
}

static int tell(struct rehearsal *r, const struct disp_setting *setting, const char *text)
{
	const struct disp_pattern *form = &setting->set;
	const bool is_action = setting->flags & DISP_SETTING_ACTION;
	char canonical[DISP_VALUE_SIZE], *meaning __free(free) = NULL;
	struct disp_value value;
	int err = disp_setting_check(setting, text, canonical, sizeof(canonical));

	if (err)
		return err;
	meaning = xasprintf("%s %s%s%s", is_action ? "do" : "set", setting->name,
			    !*canonical ? "" :
			    is_action	? " " :
					  "=",
			    canonical);
	disp_value_parse(setting, text, &value);
	for (err = read_first(r, setting, &value, &form); form && !err; form = form->next) {
		disp_value_encode(setting, form, &value, &r->request);
		if (!r->request.len)
			break;
		err = send_request(r, setting->set_flags, meaning);
		if (!err && has_reply(r))
			err = hear(r, NULL, NULL, NULL);
	}
	return err;
}

static int rehearse_setting(struct rehearsal *r, char *word)
{
	char *rest = word;
	const char *name = strsep(&rest, "="), *text = rest;
	const struct disp_setting *setting;
	struct disp_value value = { 0 };
	int err = disp_model_resolve(r->model, name, &text, &setting);

	if (err)
		return err;
	if (text || !(setting->flags & DISP_SETTING_READ))
		return tell(r, setting, text);
	err = ask(r, setting, &value);
	return err < 0 ? err : 0;
}

static int rehearse_payload(struct rehearsal *r, const char *text)
{
	int err = disp_payload_parse(r->reply.codec, text, &r->request);

	if (!err)
		err = send_request(r, 0, "");
	return !err && has_reply(r) ? hear(r, NULL, NULL, NULL) : err;
}

static int rehearse(const struct invocation *call, const struct disp_model *model)
{
	const struct panel_codec *codec = model->protocol;
	const char *id_text = option_value(call, "id"), *reply = option_value(call, "reply");
	struct rehearsal r = { .model = model, .reply.codec = codec, .table.columns = 4 };
	long id = codec->unaddressed ? PANEL_ID_NONE : max_t(long, model->id_min, 1);
	struct panel_frame first;
	int err = 0;

	if (id_text && codec->max_id < codec->min_id)
		return usage_error(call, "the %s protocol has no IDs", codec->name);
	if (id_text && codec->broadcasts && !strcmp(id_text, "all"))
		id = PANEL_ID_ALL;
	else if (option_number(call, "id", model->id_min, model->id_max, &id))
		return EXIT_USAGE;
	if (reply && typed_reply_read(&r.reply, codec, reply))
		return usage_error(call, "%s", disp_error_message());
	first = panel_codec_scan(r.reply.codec, panel_span(r.reply.bytes, r.reply.len),
				 r.reply.room);
	r.id = !id_text && first.id >= codec->min_id && first.id <= codec->max_id ? first.id :
										    (int)id;

	r.rows = call->json ? json_object_new_array() : NULL;
	for (char **word = call->args + 1; *word && !err; word++)
		err = model->n_settings ? rehearse_setting(&r, *word) : rehearse_payload(&r, *word);
	for (r.request.len = 0; !err && has_reply(&r);)
		err = hear(&r, NULL, NULL, NULL);
	if (r.rows)
		json_print(r.rows);
	else if (call->n_args > 1 || reply)
		table_print(&r.table);
	else
		print_line("%s is in order", call->args[0]);
	fflush(stdout);
	return err ? fail("%s", disp_error_message()) : EXIT_SUCCESS;
}

static int rehearse_framing(const struct invocation *call, const char *path)
{
	struct disp_framing framing;
	struct disp_model model = { .framing = &framing, .protocol = &framing.loaded.codec };
	struct disp_ini *ini;
	int err = disp_ini_read(path, &ini);

	if (!err) {
		err = disp_read_framing(ini, &framing);
		disp_ini_free(ini);
	}
	if (err)
		return fail("%s", disp_error_message());
	model.id_min = model.protocol->min_id;
	model.id_max = model.protocol->max_id;
	return rehearse(call, &model);
}

/* Whether @path names a file with @suffix, perhaps as an editor has saved it: Acme.Model.txt. */
static bool is_file(const char *path, const char *suffix)
{
	char *wanted __free(free) = disp_lower(xstrdup(basename(path)));
	char *at = strstr(wanted, suffix);

	if (!at || access(path, F_OK))
		return at && !strcmp(at, suffix);
	at[strlen(suffix)] = '\0';
	if (strcmp(wanted, basename(path)) != 0)
		note("%s: once installed, it is found only under the name %s", path, wanted);
	return true;
}

static int run_frames(const struct invocation *call)
{
	struct disp_model *model __free(disp_model_free) = NULL;
	char *path __free(free) = NULL;
	const char *name = call->args[0];

	if (is_file(name, DISP_FRAMING_SUFFIX))
		return rehearse_framing(call, name);
	path = xasprintf("%s%s", is_file(name, DISP_MODEL_SUFFIX) && !strchr(name, '/') ? "./" : "",
			 name);
	if (disp_model_load(path, &model))
		return fail("%s", disp_error_message());
	return rehearse(call, model);
}

static const struct verb_option frames_options[] = {
	{ "id", "ID", "The display's ID, or 'all'" },
	{ "reply", "BYTES", "What the display answers, in hex or as text with \\r and \\xNN" },
	{ 0 },
};

VERB(frames) = {
	.name = "frames",
	.usage = "MODEL [SETTING[=VALUE]...]",
	.summary = "Check a model or framing file, print its frames and decode replies",
	.help = "MODEL is a model's name, a .model file, or a .framing file, which takes payloads\n"
		"in place of settings. It needs no display, module or root, and sends nothing.\n"
		"The columns are a frame's direction, bytes, payload and meaning.\n\n"
		"  panelctl frames acme.model                       checks the file\n"
		"  panelctl frames acme.model volume=50 --id 2\n"
		"  panelctl frames viewsonic volume --reply '801rf020\\r'\n"
		"  panelctl frames acme.framing '11 01' --reply 'AA FF 01 03 41 11 01 56'\n",
	.options = frames_options,
	.group = VERB_GROUP_SETUP,
	.min_args = 1,
	.max_args = VERB_ARGS_ANY,
	.json = true,
	.run = run_frames,
};
