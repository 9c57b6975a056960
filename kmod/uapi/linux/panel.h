/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * Commercial displays on a serial line: the interface of /dev/panelN, and of
 * the n_panel line discipline that creates those nodes.
 *
 * Every struct has one layout on 32 and 64 bits. Fields named "reserved" must
 * be zero, and unknown flags are refused, both with EINVAL. Strings end in NUL.
 */
#ifndef _UAPI_LINUX_PANEL_H
#define _UAPI_LINUX_PANEL_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The discipline's number varies: look this name up in /proc/tty/ldiscs. */
#define PANEL_LDISC_NAME "n_panel"

#define PANEL_NAME_SIZE 32
#define PANEL_WORD_SIZE 24
#define PANEL_LINE_NAME_MAX 24
#define PANEL_PAYLOAD_MAX 272
#define PANEL_BYTES_MAX 15
#define PANEL_STRING_MAX 31
#define PANEL_CHOICES_MAX 16
#define PANEL_WORDS_MAX 64
#define PANEL_CODES_MAX 32
#define PANEL_NOTICES_MAX 8
#define PANEL_QUERIES_MAX 2048
#define PANEL_DISPLAYS_MAX 100

/* Addresses that are not a display's ID. */
#define PANEL_ID_NONE (-1)
#define PANEL_ID_ALL (-2)

/*
 * The value of input, aspect and signal is an index into the names that
 * PANEL_IOC_PROP_INFO gives, and differs between models. Mute and video mute
 * are 0 or 1. Temperature is in degrees Celsius.
 */
enum panel_prop {
	PANEL_PROP_POWER = 0,
	PANEL_PROP_INPUT = 1,
	PANEL_PROP_VOLUME = 2,
	PANEL_PROP_MUTE = 3,
	PANEL_PROP_VIDEO_MUTE = 4,
	PANEL_PROP_BACKLIGHT = 5,
	PANEL_PROP_ASPECT = 6,
	PANEL_PROP_SIGNAL = 7,
	PANEL_PROP_TEMPERATURE = 8,
};

enum panel_power {
	PANEL_POWER_OFF = 0,
	PANEL_POWER_ON = 1,
	PANEL_POWER_SLEEP = 2,
};

/*
 * Of power when the display is silent, of an input that cannot be asked, and
 * of any named value that the model does not list.
 */
#define PANEL_VALUE_UNKNOWN (-0x7fffffff - 1)

enum panel_link {
	PANEL_LINK_UNKNOWN = 0,
	PANEL_LINK_OK = 1,
	PANEL_LINK_SILENT = 2,
	PANEL_LINK_GARBLED = 3,
};

/* What the holder of a bridged line knows of the way to the display. */
enum panel_carrier {
	PANEL_CARRIER_UP = 0,
	PANEL_CARRIER_DOWN = 1,
	PANEL_CARRIER_DENIED = 2,
	/* Only for PANEL_IOC_SET_CARRIER. It reads back as PANEL_CARRIER_DOWN. */
	PANEL_CARRIER_WAKEABLE = 3,
};

/**
 * struct panel_info - a display and its line
 * @name: as under /dev/panel/
 * @model: the name of its model file
 * @protocol: the codec
 * @line: the name that the line was attached under; unique
 * @tty: the terminal's kernel name
 * @number: the N of panelN
 * @id: the address on the line, PANEL_ID_NONE or PANEL_ID_ALL
 * @props: bit (1 << enum panel_prop) for each property of this node
 * @link: enum panel_link
 * @carrier: enum panel_carrier
 * @max_age_ms: as in sysfs
 * @poll_ms: as in sysfs
 * @baud: as attached
 * @reserved: zero
 */
struct panel_info {
	char name[PANEL_NAME_SIZE];
	char model[PANEL_NAME_SIZE];
	char protocol[PANEL_NAME_SIZE];
	char line[PANEL_NAME_SIZE];
	char tty[PANEL_NAME_SIZE];
	__u32 number;
	__s32 id;
	__u32 props;
	__u32 link;
	__u32 carrier;
	__u32 max_age_ms;
	__u32 poll_ms;
	__u32 baud;
	__u32 reserved[16];
};

#define PANEL_ACCESS_READ (1U << 0)
#define PANEL_ACCESS_WRITE (1U << 1)

/**
 * struct panel_prop_info - the values of a property
 * @prop: in: enum panel_prop
 * @access: PANEL_ACCESS_*
 * @min: the lowest value
 * @max: the highest value
 * @n_names: 0 for a number, else @max + 1
 * @settable: bit (1 << value) for each named value that can be written
 * @reserved: zero
 * @names: by value
 *
 * A property may have up to PANEL_WORDS_MAX names. This gives the first
 * PANEL_CHOICES_MAX, and the later values count as PANEL_VALUE_UNKNOWN on a
 * descriptor until it has used PANEL_IOC_ALL_WORDS.
 */
struct panel_prop_info {
	__u32 prop;
	__u32 access;
	__s32 min;
	__s32 max;
	__u32 n_names;
	__u32 settable;
	__u32 reserved[6];
	char names[PANEL_CHOICES_MAX][PANEL_WORD_SIZE];
};

/**
 * struct panel_word - one named value of a property
 * @prop: in: enum panel_prop
 * @value: in: from 0; ERANGE past the last name
 * @access: PANEL_ACCESS_WRITE if it can be written
 * @reserved: zero
 * @name: its name
 */
struct panel_word {
	__u32 prop;
	__s32 value;
	__u32 access;
	__u32 reserved[3];
	char name[PANEL_WORD_SIZE];
};

/* Ask the display, whatever the cache holds. */
#define PANEL_GET_FRESH (1U << 0)
/* Give the cached value, however old, or ENODATA. Never touches the wire. */
#define PANEL_GET_CACHED (1U << 1)
/* Give the value of the last PANEL_EVENT_WRITE without error, or ENODATA. Nor does this. */
#define PANEL_GET_WRITTEN (1U << 2)

/**
 * struct panel_get - read a property
 * @prop: in: enum panel_prop
 * @flags: in: one PANEL_GET_*, or 0 for a value at most max_age_ms old
 * @value: out: the value, or PANEL_VALUE_UNKNOWN
 * @age_ms: out: how long ago the display gave or acknowledged it
 * @reserved: zero
 */
struct panel_get {
	__u32 prop;
	__u32 flags;
	__s32 value;
	__u32 age_ms;
	__u32 reserved[4];
};

/* Add the value to a number, stopping at the ends of its range; 1 toggles a switch. */
#define PANEL_SET_RELATIVE (1U << 0)
/* Return once queued. The result follows as PANEL_EVENT_RESULT. */
#define PANEL_SET_NOWAIT (1U << 1)
/*
 * It puts back what was wanted before. It is no PANEL_EVENT_WRITE, and fails
 * with EAGAIN while a write without this flag is queued for the display.
 */
#define PANEL_SET_UPKEEP (1U << 2)

/**
 * struct panel_set - write a property
 * @prop: in: enum panel_prop
 * @flags: in: PANEL_SET_*
 * @value: in: the value or the step; out, after waiting: the value in force
 * @cookie: in: comes back in the PANEL_EVENT_RESULT
 * @reserved: zero
 */
struct panel_set {
	__u32 prop;
	__u32 flags;
	__s32 value;
	__u32 cookie;
	__u32 reserved[4];
};

/*
 * What is known of a command. No flag is the safe choice for an unknown one:
 * it is sent once, after any warm-up and settle time, and starts a settle time.
 */
/* It changes nothing. Implied where the protocol shows it (stx, gpo). */
#define PANEL_CMD_QUERY (1U << 0)
/* Sending it twice does no harm, so it is retried. */
#define PANEL_CMD_ABSOLUTE (1U << 1)
/* Fail with EHOSTDOWN, sending nothing, if the display is known to be off. */
#define PANEL_CMD_NEEDS_POWER (1U << 2)
/* It need not wait for the settle time after an input change. */
#define PANEL_CMD_NO_SETTLE_BEFORE (1U << 3)
/* It does not change the input, so no settle time follows it. */
#define PANEL_CMD_NO_SETTLE_AFTER (1U << 4)
/* Use the protocol's short address form (stx: "RAD:001;"). */
#define PANEL_CMD_SHORT_ADDRESS (1U << 5)
/* The caller reads it back on PANEL_REPLY_UNPROVEN or silence: send in warm-up. */
#define PANEL_CMD_CHECKED (1U << 6)
/* A query whose answer may differ each time, so that two need not agree. */
#define PANEL_CMD_VOLATILE (1U << 7)
/* A query that a display may ignore: if it does, fail soon, with ENODATA. */
#define PANEL_CMD_OPTIONAL (1U << 8)
/* @timeout_ms is given. */
#define PANEL_CMD_TIMEOUT (1U << 9)
/* As PANEL_SET_UPKEEP. */
#define PANEL_CMD_UPKEEP (1U << 10)

/* The acknowledgment may be an echo, stale or premature: read the value back. */
#define PANEL_REPLY_UNPROVEN (1U << 0)
/* The display may still be warming up: a lost command is worth sending again. */
#define PANEL_REPLY_WARMING (1U << 1)

/* A short run of bytes. Those past @len are zero. */
struct panel_bytes {
	__u8 len;
	__u8 data[PANEL_BYTES_MAX];
};

/**
 * struct panel_transact - send a payload and get the reply to it
 * @flags: in: PANEL_CMD_*
 * @reply_flags: out: PANEL_REPLY_*; filled in on ETIMEDOUT too
 * @len: in: bytes in @payload
 * @reply_len: out: bytes in @reply; 0 for a broadcast
 * @reserved: zero, but for @timeout_ms
 * @timeout_ms: in: with PANEL_CMD_TIMEOUT, in place of the line's
 * @expect: in: the reply starts with one of these. If both are empty, the
 *	protocol's own rule pairs the reply with the request.
 * @payload: in: what stands between address and checksum. stx: "VPC:PIC100";
 *	a6: the command byte and its data; gpo: eight characters, "VOLW0500".
 * @reply: out: likewise. Filled in on EREMOTEIO too.
 */
struct panel_transact {
	__u32 flags;
	__u32 reply_flags;
	__u32 len;
	__u32 reply_len;
	union {
		__u32 reserved[4];
		__u32 timeout_ms;
	};
	struct panel_bytes expect[2];
	__u8 payload[PANEL_PAYLOAD_MAX];
	__u8 reply[PANEL_PAYLOAD_MAX];
};

enum panel_event_type {
	/* @prop has changed to @value, or has become known. */
	PANEL_EVENT_PROP = 0,
	/* @value is the new enum panel_link. */
	PANEL_EVENT_LINK = 1,
	/* This descriptor's PANEL_SET_NOWAIT has ended: @error, else @value. */
	PANEL_EVENT_RESULT = 2,
	/* An unasked message: @data is its payload, @name the model's for it. */
	PANEL_EVENT_NOTICE = 3,
	/* Bytes of any display on the line, in @data. @value: enum panel_traffic. */
	PANEL_EVENT_TRAFFIC = 4,
	/*
	 * Someone has written to the display or to all of its line, be it a change or
	 * not: the payload in @data if @len is not 0, else @value to @prop. @error is
	 * ETIMEDOUT if no reply says that it has taken effect.
	 */
	PANEL_EVENT_WRITE = 5,
};

/*
 * The change in a PANEL_EVENT_PROP was written from this computer, and not just
 * found. Only a descriptor that has subscribed to PANEL_EVENT_WRITE is told so.
 */
#define PANEL_EVENT_WRITTEN (1U << 0)

enum panel_traffic {
	PANEL_TRAFFIC_SENT = 0,
	PANEL_TRAFFIC_RECEIVED = 1,
	PANEL_TRAFFIC_JUNK = 2,
};

#define PANEL_EVENT_DATA_MAX 296

/**
 * struct panel_event - what read() gives, a whole number of them at a time
 * @time_ns: on CLOCK_BOOTTIME
 * @seq: counts this descriptor's events from 0; a gap shows a loss
 * @type: enum panel_event_type
 * @id: the display's address
 * @prop: enum panel_prop
 * @value: see the type
 * @error: 0 or a positive errno
 * @cookie: from struct panel_set
 * @len: bytes in @data
 * @payload_at: of a frame in a PANEL_EVENT_TRAFFIC, where its payload starts
 * @payload_len: and how long it is
 * @reserved: zero, but for @flags
 * @flags: PANEL_EVENT_WRITTEN
 * @name: see the type
 * @data: see the type
 */
struct panel_event {
	__aligned_u64 time_ns;
	__u32 seq;
	__u32 type;
	__s32 id;
	__u32 prop;
	__s32 value;
	__u32 error;
	__u32 cookie;
	__u32 len;
	__u16 payload_at;
	__u16 payload_len;
	union {
		__u32 reserved[5];
		__u32 flags;
	};
	char name[PANEL_WORD_SIZE];
	__u8 data[PANEL_EVENT_DATA_MAX];
};

/**
 * struct panel_subscribe - choose this descriptor's events
 * @types: bit (1 << enum panel_event_type) for each. At first: all but traffic
 *	and writes.
 * @reserved: zero
 */
struct panel_subscribe {
	__u32 types;
	__u32 reserved[3];
};

/* The rest is for the process that holds the terminal. */

enum panel_encoding {
	/* ASCII digits, zero-filled; a sign takes the place of the first. */
	PANEL_ENCODING_DECIMAL = 0,
	/* Upper-case ASCII hex digits, zero-filled. */
	PANEL_ENCODING_HEX = 1,
	/* Unsigned bytes, the most significant first. */
	PANEL_ENCODING_BINARY = 2,
};

/**
 * struct panel_choice - a named value
 * @name: of a-z 0-9 _ - : and .
 * @set: its bytes in a command; empty if it cannot be written
 * @reply: its bytes in a reply; empty if it is never reported
 */
struct panel_choice {
	char name[PANEL_WORD_SIZE];
	struct panel_bytes set;
	struct panel_bytes reply;
};

#define PANEL_DESC_WRITABLE (1U << 0)
/* The broadcast node offers it. */
#define PANEL_DESC_BROADCAST (1U << 1)
/* A display may lack the query; a read then gives the last value written. */
#define PANEL_DESC_QUERY_OPTIONAL (1U << 2)

/**
 * struct panel_prop_desc - how a model writes and reads a property
 * @prop: enum panel_prop
 * @flags: PANEL_DESC_*
 * @set_flags: of PANEL_CMD_NEEDS_POWER, _NO_SETTLE_* and _SHORT_ADDRESS
 * @get_flags: likewise
 * @min: of a number, else 0
 * @max: of a number, else 0
 * @encoding: of a number: enum panel_encoding
 * @width: of a number: its bytes on the wire; else 0
 * @reply_skip: bytes of a reply to pass over between the head and the value
 * @n_choices: 0 for volume, backlight and temperature. Power, mute and video
 *	mute start with "off" and "on"; power may add "sleep".
 * @reserved: zero
 * @set_head: a command is @set_head, the value, @set_tail
 * @set_tail: see @set_head
 * @query: the whole payload; empty if there is none
 * @reply_head: a reply is @reply_head, the value, @reply_tail. Where the
 *	protocol has a checksum, further bytes may follow.
 * @reply_tail: see @reply_head
 * @choices: by value; those past @n_choices are zero
 */
struct panel_prop_desc {
	__u32 prop;
	__u32 flags;
	__u32 set_flags;
	__u32 get_flags;
	__s32 min;
	__s32 max;
	__u8 encoding;
	__u8 width;
	__u8 reply_skip;
	__u8 n_choices;
	__u32 reserved[5];
	struct panel_bytes set_head;
	struct panel_bytes set_tail;
	struct panel_bytes query;
	struct panel_bytes reply_head;
	struct panel_bytes reply_tail;
	struct panel_choice choices[PANEL_CHOICES_MAX];
};

/**
 * struct panel_notice - a message that a display sends unasked
 * @name: for events and uevents; as a choice's name. If it is a property's name
 *	in sysfs, or "temperature", the driver then reads that property anew.
 * @head: how its payload starts. The longest match wins.
 */
struct panel_notice {
	char name[PANEL_WORD_SIZE];
	struct panel_bytes head;
};

/* The gap applies to each display alone, not to the whole line. */
#define PANEL_LINE_PACE_DISPLAY (1U << 0)
/* The model may answer nothing in standby, and obey power-on without a reply. */
#define PANEL_LINE_SILENT_STANDBY (1U << 1)
/* Read every write back and every value twice, not only after line trouble. */
#define PANEL_LINE_VERIFY (1U << 2)
/* A display may ignore any query. Until it answers one, an acknowledgment proves a write. */
#define PANEL_LINE_IGNORES_READS (1U << 3)

#define PANEL_TIMING_MAX_MS 120000
#define PANEL_INTERVAL_MAX_MS 86400000
#define PANEL_RETRIES_MAX 5

/**
 * struct panel_attach - start a line; once for each TIOCSETD
 * @name: 1 to PANEL_LINE_NAME_MAX of a-z 0-9 _ -, a letter first. EEXIST if
 *	it, or the name of one of its displays, is in use.
 * @model: of a-z 0-9 _ - : and .
 * @protocol: "stx", "a6" or "gpo", else EPROTONOSUPPORT
 * @props: the address of @n_props struct panel_prop_desc; power is required
 * @n_props: see @props
 * @flags: PANEL_LINE_*
 * @baud: for working out wire time; 0 where there is no wire. The holder sets
 *	the terminal's speed itself.
 * @timeout_ms: silence after which a request has failed; not 0
 * @gap_ms: the least time between one exchange and the next
 * @settle_ms: the least time between an input change and a command that minds
 * @warmup_ms: how long after power-on a display may lose commands
 * @retries: further tries after silence or garbage
 * @max_age_ms: the first value of each display's sysfs file
 * @poll_ms: likewise
 * @n_ids: 0 for one unaddressed display. More than 1 makes a chain, whose
 *	nodes are NAME-ID and NAME-all.
 * @n_notices: see @notices
 * @cooldown_ms: how long after power-off a display may still say that it is
 *	on, answer late or lose a power-on
 * @busy_ms: how long after an input change a display may answer that it is busy
 * @reserved: zero
 * @ids: the displays' addresses; those past @n_ids are zero
 * @notices: those past @n_notices are zero
 */
struct panel_attach {
	char name[PANEL_NAME_SIZE];
	char model[PANEL_NAME_SIZE];
	char protocol[PANEL_NAME_SIZE];
	__aligned_u64 props;
	__u32 n_props;
	__u32 flags;
	__u32 baud;
	__u32 timeout_ms;
	__u32 gap_ms;
	__u32 settle_ms;
	__u32 warmup_ms;
	__u32 retries;
	__u32 max_age_ms;
	__u32 poll_ms;
	__u32 n_ids;
	__u32 n_notices;
	__u32 cooldown_ms;
	__u32 busy_ms;
	__u32 reserved[13];
	__u8 ids[PANEL_DISPLAYS_MAX];
	struct panel_notice notices[PANEL_NOTICES_MAX];
};

/* As struct panel_bytes, with more room. */
struct panel_string {
	__u8 len;
	__u8 data[PANEL_STRING_MAX];
};

/**
 * struct panel_reading - a query, and where its reply has the value
 * @query: the whole payload; empty if there is none
 * @head: a reply is @head, @skip bytes, the value and @tail. Without a head,
 *	the protocol's own rule pairs the reply with the query.
 * @tail: see @head
 * @skip: see @head
 * @open_ended: 1 if further bytes may follow. Behind a checksum they always may.
 * @reserved: zero
 */
struct panel_reading {
	struct panel_string query;
	struct panel_string head;
	struct panel_string tail;
	__u8 skip;
	__u8 open_ended;
	__u8 reserved[6];
};

enum panel_meaning {
	/* Another way to say the value. */
	PANEL_MEANS_VALUE = 0,
	/* There is no value now: a read fails with ENODATA. */
	PANEL_MEANS_UNAVAILABLE = 1,
	/* Of power: it is on its way to the value, warming or cooling. */
	PANEL_MEANS_CHANGING = 2,
	/* Of the input, and in no reply: what to send for the value if its own is refused. */
	PANEL_MEANS_FALLBACK = 3,
	/* With PANEL_SPEC_FOLLOWS: how the replies start of a display that takes the fallbacks. */
	PANEL_MEANS_OLDER = 4,
	/* Of the input, and in no reply: the value's command, which is always read back. */
	PANEL_MEANS_UNSURE = 5,
};

/**
 * struct panel_code - what else a reply may have in the place of the value
 * @meaning: enum panel_meaning
 * @value: one of the property's; 0 if it is unavailable
 * @reply: its bytes
 */
struct panel_code {
	__u32 meaning;
	__s32 value;
	struct panel_bytes reply;
};

/* These join PANEL_DESC_WRITABLE, _BROADCAST and _QUERY_OPTIONAL. */
/* A number in a reply may be narrower than @width. */
#define PANEL_SPEC_NARROWS (1U << 8)
/* A number in hex or bytes is in two's complement. */
#define PANEL_SPEC_SIGNED (1U << 9)
/* Hex digits are sent as small letters. */
#define PANEL_SPEC_SMALL_HEX (1U << 10)
/*
 * The command holds other values too. A write first reads, and sends @set_head,
 * what follows the reply's head with the value replaced, and @set_tail.
 */
#define PANEL_SPEC_MODIFY (1U << 11)
/* A number is sent without the zeros that would fill it up to @width. */
#define PANEL_SPEC_UNPADDED (1U << 12)
/* Of signal and temperature: @set_head is a query that selects the sensor, and goes first. */
#define PANEL_SPEC_SELECTS (1U << 13)
/*
 * Of signal: the reply ends in a list of codes, each as long as that of value 0.
 * The first that is another value's gives that, and without one it is 0.
 */
#define PANEL_SPEC_LIST (1U << 14)
/*
 * Displays spell the value differently, so a write first reads. A number then gets
 * as few places as the reply had. For a word, see PANEL_MEANS_OLDER.
 */
#define PANEL_SPEC_FOLLOWS (1U << 16)
/* A display may acknowledge a value and not take it, so each write is read back. */
#define PANEL_SPEC_READ_BACK (1U << 17)

/**
 * struct panel_prop_spec - struct panel_prop_desc as PANEL_IOC_SETUP takes it
 * @prop: enum panel_prop
 * @flags: PANEL_DESC_* and PANEL_SPEC_*
 * @set_flags: of PANEL_CMD_NEEDS_POWER, _NO_SETTLE_* and _SHORT_ADDRESS
 * @get_flags: likewise, and PANEL_CMD_OPTIONAL
 * @set_timeout_ms: in place of the line's, unless it is 0
 * @get_timeout_ms: likewise
 * @min: of a number, else 0
 * @max: of a number, else 0
 * @scale: of a number: the wire has it times this, which is at least 1; else 0
 * @encoding: of a number: enum panel_encoding
 * @width: of a number: its bytes on the wire; else 0
 * @n_choices: as in struct panel_prop_desc
 * @n_codes: see @codes
 * @set_head: a command is @set_head, the value, @set_tail
 * @set_tail: see @set_head
 * @own: how it is read
 * @shared: a query that gives other properties too, or zeros. It takes the
 *	place of @own in a read that a cached value could have served, unless the
 *	display lacks it. Any reply fills all properties that have its query.
 * @codes: those past @n_codes are zero
 * @choices: by value; those past @n_choices are zero
 */
struct panel_prop_spec {
	__u32 prop;
	__u32 flags;
	__u32 set_flags;
	__u32 get_flags;
	__u32 set_timeout_ms;
	__u32 get_timeout_ms;
	__s32 min;
	__s32 max;
	__u32 scale;
	__u8 encoding;
	__u8 width;
	__u8 n_choices;
	__u8 n_codes;
	struct panel_string set_head;
	struct panel_string set_tail;
	struct panel_reading own;
	struct panel_reading shared;
	struct panel_code codes[PANEL_CODES_MAX];
	struct panel_choice choices[PANEL_WORDS_MAX];
};

/**
 * struct panel_setup - start a line, as struct panel_attach does, with more to say
 * @size: of this struct. It and struct panel_prop_spec may grow: what a caller
 *	lacks counts as zero, and what the driver lacks must be zero, else E2BIG.
 * @prop_size: of one struct panel_prop_spec
 * @line: its @props is the address of struct panel_prop_spec
 * @framing: the address of the protocol's struct panel_framing, which may grow
 *	too (<linux/panel_framing.h>); or 0 for a protocol that is built in
 * @queries: the address of @n_queries struct panel_bytes: further payloads that
 *	a read-only descriptor may send
 * @framing_size: of that struct; 0 without one
 * @n_queries: at most PANEL_QUERIES_MAX
 * @opening_flags: as a property's @set_flags
 * @reserved: zero
 * @opening: a command that each display gets once, as soon as it takes it; or empty
 */
struct panel_setup {
	__u32 size;
	__u32 prop_size;
	struct panel_attach line;
	__aligned_u64 framing;
	__aligned_u64 queries;
	__u32 framing_size;
	__u32 n_queries;
	__u32 opening_flags;
	__u32 reserved;
	struct panel_string opening;
};

/**
 * struct panel_set_carrier - report on the way to the display
 * @carrier: enum panel_carrier. Unless it is up, the link is silent, nothing is
 *	sent, and requests fail at once with ETIMEDOUT; but while it is down they
 *	wait for it until a warm-up or a cool-down ends. If it is wakeable, a
 *	power-on starts a warm-up, and the terminal has POLLPRI while that request
 *	waits: the holder is to wake the display.
 * @reserved: zero
 */
struct panel_set_carrier {
	__u32 carrier;
	__u32 reserved[3];
};

#define PANEL_IOC_MAGIC 0xD7

/* On /dev/panelN. */
#define PANEL_IOC_INFO _IOR(PANEL_IOC_MAGIC, 0x00, struct panel_info)
#define PANEL_IOC_PROP_INFO _IOWR(PANEL_IOC_MAGIC, 0x01, struct panel_prop_info)
#define PANEL_IOC_GET _IOWR(PANEL_IOC_MAGIC, 0x02, struct panel_get)
#define PANEL_IOC_SET _IOWR(PANEL_IOC_MAGIC, 0x03, struct panel_set)
#define PANEL_IOC_TRANSACT _IOWR(PANEL_IOC_MAGIC, 0x04, struct panel_transact)
#define PANEL_IOC_SUBSCRIBE _IOW(PANEL_IOC_MAGIC, 0x05, struct panel_subscribe)
#define PANEL_IOC_WORD _IOWR(PANEL_IOC_MAGIC, 0x06, struct panel_word)
/* From now on this descriptor takes and gets values past PANEL_CHOICES_MAX. */
#define PANEL_IOC_ALL_WORDS _IO(PANEL_IOC_MAGIC, 0x07)

/* On the terminal, with CAP_SYS_ADMIN. */
#define PANEL_IOC_ATTACH _IOW(PANEL_IOC_MAGIC, 0x40, struct panel_attach)
#define PANEL_IOC_SET_CARRIER _IOW(PANEL_IOC_MAGIC, 0x41, struct panel_set_carrier)
/* Takes a struct panel_setup. The number leaves its size out, so that it can grow. */
#define PANEL_IOC_SETUP _IO(PANEL_IOC_MAGIC, 0x42)

#endif /* _UAPI_LINUX_PANEL_H */
