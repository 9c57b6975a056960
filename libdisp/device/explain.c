// SPDX-License-Identifier: LGPL-2.1-or-later
/* The driver's errors, as cause and remedy. */
#include <errno.h>
#include <string.h>

#include "device.h"
#include "disp_framing.h"

static void explain_silence(struct disp_panel *panel, struct disp_buf *buf)
{
	const struct disp_model *model;

	disp_panel_get_link(panel);
	if (panel->info.carrier == PANEL_CARRIER_DOWN) {
		disp_buf_add(buf, "cannot connect; check the network and the display's address");
		return;
	}
	if (panel->info.carrier == PANEL_CARRIER_DENIED) {
		disp_buf_add(
			buf,
			"the display rejected the password or PIN; correct the credentials file");
		return;
	}
	if (panel->info.link == PANEL_LINK_OK && !disp_panel_get_model(panel, &model) &&
	    model->ignores_unknown) {
		disp_buf_add(buf, "no answer to this alone; the display probably lacks it");
		return;
	}
	disp_buf_add(buf, "no answer; check that the display has power");
	if (panel->info.id >= 0)
		disp_buf_add(buf, " and ID %d", panel->info.id);
	if (disp_panel_get_model(panel, &model))
		return;
	if (model->cable)
		disp_buf_add(buf, ", and that the cable is %s", model->cable);
	if (model->silence_hint)
		disp_buf_add(buf, ". %s", model->silence_hint);
	if (model->id_hint && panel->info.id >= 0)
		disp_buf_add(buf, "%s %s", model->silence_hint ? "" : ".", model->id_hint);
}

/* The driver does not keep a refusal's words, but one that blocks all comes to any query. */
const char *disp_panel_blockage(struct disp_panel *panel)
{
	struct panel_transact t = { .flags = PANEL_CMD_QUERY | PANEL_CMD_NO_SETTLE_BEFORE |
					     PANEL_CMD_NO_SETTLE_AFTER };
	const struct disp_model *model;
	struct disp_payload query;

	if (disp_panel_get_model(panel, &model) || !model->framing->blocking ||
	    disp_setting_encode_query(model->core[PANEL_PROP_POWER], &query))
		return NULL;
	t.len = (uint32_t)query.len;
	memcpy(t.payload, query.data, query.len);
	if (disp_panel_ioctl(panel, PANEL_IOC_TRANSACT, &t) != -EREMOTEIO)
		return NULL;
	return disp_framing_blockage(model->framing, panel_span(t.reply, t.reply_len));
}

static void explain_refusal(struct disp_panel *panel, const char *what, struct disp_buf *buf)
{
	const char *blockage = disp_panel_blockage(panel);
	const struct disp_setting *setting;
	const struct disp_model *model;

	if (blockage) {
		disp_buf_add(buf, "the display refuses everything, because %s", blockage);
		return;
	}
	disp_buf_add(buf, "the display refused; ");
	if (disp_panel_get_model(panel, &model) || disp_model_find_setting(model, what, &setting) ||
	    !setting->needs) {
		disp_buf_add(buf, "check that its input, mode and locks allow this");
		return;
	}
	disp_buf_add(buf, "it needs %s=", setting->needs->name);
	for (size_t i = 0; i < setting->n_needs_values; i++)
		disp_buf_add(buf, "%s%s", i ? " or " : "", setting->needs_values[i]);
}

static const char *plain_cause(int err)
{
	switch (err) {
	case -EBADMSG:
		return "only garbage came back; 'panelctl doctor' finds out why";
	case -EBUSY:
		return "the line's queue is full; send fewer requests at once";
	case -ENODEV:
		return "it was unplugged; plug it in and open it again";
	case -ENODATA:
		return "the display gives no value that its model lists";
	case -EBADF:
	case -EACCES:
	case -EPERM:
		return "it is open for reading only; open it for writing";
	case -EINVAL:
	case -EMSGSIZE:
		return "the driver cannot send this; check it against the protocol";
	case -EINTR:
		return "interrupted by a signal; it may or may not have been sent";
	default:
		return strerror(-err);
	}
}

int disp_panel_explain(struct disp_panel *panel, const char *what, int err)
{
	char text[DISP_MESSAGE_SIZE];
	struct disp_buf buf = disp_buf_on(text, sizeof(text));

	if (err == -ETIMEDOUT)
		explain_silence(panel, &buf);
	else if (err == -EREMOTEIO)
		explain_refusal(panel, what, &buf);
	else if (err == -EHOSTDOWN)
		disp_buf_add(&buf,
			     "the display is off; switch it on first: panelctl set %s power=on",
			     panel->info.name);
	else if (err == -EOPNOTSUPP && panel->info.id == PANEL_ID_ALL)
		disp_buf_add(&buf, "this cannot be broadcast; address each display, as in '%s-*'",
			     panel->info.line);
	else if (err == -EOPNOTSUPP)
		disp_buf_add(&buf,
			     "the %s cannot do this; 'panelctl settings %s' shows what it can",
			     panel->info.model, panel->info.name);
	else
		disp_buf_add(&buf, "%s", plain_cause(err));
	return disp_fail(err, "%s: %s: %s", panel->info.name, what, text);
}

int disp_panel_not_remembered(struct disp_panel *panel, const char *what)
{
	return disp_fail(-ENODATA, "%s: %s: no value is remembered yet; ask the display",
			 panel->info.name, what);
}
