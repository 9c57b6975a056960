// SPDX-License-Identifier: LGPL-2.1-or-later
/* A display's events. */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "device.h"

_Static_assert((int)DISP_EVENT_WRITE == (int)PANEL_EVENT_WRITE, "event types");
_Static_assert((int)DISP_TRAFFIC_JUNK == (int)PANEL_TRAFFIC_JUNK, "directions");

int disp_panel_subscribe(struct disp_panel *panel, unsigned int types)
{
	struct panel_subscribe subscribe = { .types = types };
	int err = disp_panel_ioctl(panel, PANEL_IOC_SUBSCRIBE, &subscribe);

	if (err == -EINVAL)
		return disp_fail(err, "unknown event types in %#x", types);
	if (err)
		return disp_panel_explain(panel, "events", err);
	panel->hears_writes = types & 1U << DISP_EVENT_WRITE;
	return 0;
}

static void word_value(struct disp_panel *panel, struct disp_event *event)
{
	enum disp_prop prop = (enum disp_prop)event->raw.prop;
	struct disp_buf buf = disp_buf_on(event->text, sizeof(event->text));

	if (!disp_prop_get_name(prop))
		return;
	event->name = disp_prop_get_name(prop);
	if (event->raw.error && event->raw.type == PANEL_EVENT_RESULT) {
		disp_panel_explain(panel, event->name, -(int)event->raw.error);
		disp_buf_add(&buf, "%s", disp_error_message());
	} else if (disp_panel_format_value(panel, prop, event->raw.value, buf.text, buf.size)) {
		disp_buf_add(&buf, "%d", event->raw.value);
	}
}

/* The event's own payload may be interrupted, as by an address. Its place tells two framings apart. */
static struct panel_frame scan_traffic(const struct panel_codec *codec,
				       const struct panel_event *raw, uint8_t *room)
{
	const struct panel_span bytes = panel_span(raw->data, raw->len);
	const bool sent = raw->value == PANEL_TRAFFIC_SENT;
	struct panel_frame frame = (sent ? panel_codec_scan_sent : panel_codec_scan)(codec, bytes,
										     room);

	if (codec->other && frame.body.data != raw->data + raw->payload_at)
		frame = (sent ? panel_codec_scan_sent : panel_codec_scan)(codec->other, bytes,
									  room);
	return frame;
}

static void word_traffic(struct disp_panel *panel, struct disp_event *event)
{
	const struct panel_event *raw = &event->raw;
	const bool sent = raw->value == PANEL_TRAFFIC_SENT;
	struct disp_payload *payload = &event->payload, *asked = &panel->last_sent;
	uint8_t room[PANEL_PAYLOAD_MAX];
	const struct disp_model *model;
	struct panel_frame frame;

	if (!raw->payload_len || disp_panel_get_model(panel, &model))
		return;
	frame = scan_traffic(model->protocol, raw, room);
	disp_payload_add(payload, frame.payload.data, frame.payload.len);
	if (sent) {
		*asked = *payload;
		disp_model_describe(model, true, payload->data, payload->len, event->text,
				    sizeof(event->text));
	} else {
		disp_model_describe_reply(model, panel_span(asked->data, asked->len), frame.payload,
					  event->text, sizeof(event->text));
	}
}

static void word_notice(struct disp_panel *panel, struct disp_event *event)
{
	const struct panel_event *raw = &event->raw;
	size_t len = strlen(event->name);
	const struct disp_model *model;

	if (!disp_panel_get_model(panel, &model))
		disp_model_describe(model, false, raw->data, raw->len, event->text,
				    sizeof(event->text));
	if (!event->text[0])
		disp_escape(raw->data, raw->len, event->text, sizeof(event->text));
	else if (!strncmp(event->text, event->name, len) && event->text[len] == '=')
		memmove(event->text, event->text + len + 1, strlen(event->text + len));
}

static void word_command(struct disp_panel *panel, struct disp_event *event)
{
	const struct disp_model *model;

	if (!disp_panel_get_model(panel, &model))
		event->setting = disp_model_read_command(model, event->raw.data, event->raw.len,
							 event->text, sizeof(event->text));
	if (event->setting)
		event->name = event->setting->name;
}

static void put_in_words(struct disp_panel *panel, struct disp_event *event)
{
	static const char *const directions[] = { "sent", "received", "junk" };
	const struct panel_event *raw = &event->raw;

	event->name = "unknown";
	event->text[0] = '\0';
	event->payload.len = 0;
	event->setting = NULL;
	event->origin = DISP_ORIGIN_UNKNOWN;
	if (raw->type == PANEL_EVENT_PROP && panel->hears_writes)
		event->origin = raw->flags & PANEL_EVENT_WRITTEN ? DISP_ORIGIN_WRITTEN :
								   DISP_ORIGIN_FOUND;
	switch (raw->type) {
	case PANEL_EVENT_WRITE:
		if (raw->len)
			word_command(panel, event);
		else
			word_value(panel, event);
		break;
	case PANEL_EVENT_PROP:
	case PANEL_EVENT_RESULT:
		word_value(panel, event);
		break;
	case PANEL_EVENT_LINK:
		event->name = "link";
		disp_copy_out(disp_link_get_name((enum disp_link)raw->value), event->text,
			      sizeof(event->text));
		break;
	case PANEL_EVENT_NOTICE:
		event->name = raw->name[0] ? raw->name : "unknown";
		word_notice(panel, event);
		break;
	case PANEL_EVENT_TRAFFIC:
		if ((unsigned int)raw->value < DISP_COUNT(directions))
			event->name = directions[raw->value];
		word_traffic(panel, event);
		break;
	default:
		break;
	}
}

int disp_panel_read_event(struct disp_panel *panel, int timeout_ms, const struct disp_event **event)
{
	struct pollfd waiting = { .fd = panel->fd, .events = POLLIN };
	struct disp_event *next = &panel->event;
	int ready = poll(&waiting, 1, timeout_ms);
	ssize_t got = 0;

	if (!ready)
		return 0;
	if (ready > 0 && waiting.revents & POLLIN)
		got = read(panel->fd, &next->raw, sizeof(next->raw));
	if (ready < 0 || got < 0)
		return errno == EINTR ? disp_fail(-EINTR, "interrupted by a signal") :
					disp_panel_explain(panel, "events", -errno);
	if (got != (ssize_t)sizeof(next->raw))
		return disp_panel_explain(panel, "events", -ENODEV);

	next->lost = next->raw.seq - panel->next_seq;
	panel->next_seq = next->raw.seq + 1;
	put_in_words(panel, next);
	*event = next;
	return 1;
}

enum disp_event_type disp_event_get_type(const struct disp_event *event)
{
	return (enum disp_event_type)event->raw.type;
}

uint64_t disp_event_get_time_ns(const struct disp_event *event)
{
	return event->raw.time_ns;
}

unsigned int disp_event_get_lost(const struct disp_event *event)
{
	return event->lost;
}

int disp_event_get_id(const struct disp_event *event)
{
	return event->raw.id;
}

enum disp_prop disp_event_get_prop(const struct disp_event *event)
{
	return (enum disp_prop)event->raw.prop;
}

int32_t disp_event_get_value(const struct disp_event *event)
{
	return event->raw.value;
}

enum disp_origin disp_event_get_origin(const struct disp_event *event)
{
	return event->origin;
}

const char *disp_event_get_name(const struct disp_event *event)
{
	return event->name;
}

const char *disp_event_get_text(const struct disp_event *event)
{
	return event->text;
}

int disp_event_get_error(const struct disp_event *event)
{
	return -(int)event->raw.error;
}

int disp_event_get_ticket(const struct disp_event *event)
{
	return (int)event->raw.cookie;
}

const uint8_t *disp_event_get_data(const struct disp_event *event, size_t *len)
{
	*len = event->raw.len;
	return event->raw.data;
}
