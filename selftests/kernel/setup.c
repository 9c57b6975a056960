// SPDX-License-Identifier: GPL-2.0
/* The attach call that can grow, and more words than the first programs knew of. */
#include "harness.h"

#define N_WORDS 20
#define EXTRA 8

/* As a later release may have them. */
struct grown {
	struct panel_setup call;
	char extra[EXTRA];
};

struct grown_spec {
	struct panel_prop_spec spec;
	char extra[EXTRA];
};

FIXTURE(setup)
{
	struct stand stand;
	struct grown setup;
	struct grown_spec specs[2];
};

#define STRING(text) ((struct panel_string)BYTES(text))

/* The last of the inputs is the simulator's DVI. */
FIXTURE_SETUP(setup)
{
	struct panel_prop_spec *power = &self->specs[0].spec, *input = &self->specs[1].spec;

	model_plain(MODEL);
	*power = (struct panel_prop_spec){
		.prop = PANEL_PROP_POWER,
		.n_choices = 2,
		.own = { STRING("QPW"), STRING("QPW:") },
		.choices = { { "off", .reply = BYTES("0") }, { "on", .reply = BYTES("1") } },
	};
	*input = (struct panel_prop_spec){
		.prop = PANEL_PROP_INPUT,
		.flags = PANEL_DESC_WRITABLE,
		.n_choices = N_WORDS,
		.set_head = STRING("IMS:"),
		.own = { STRING("QMI"), STRING("QMI:") },
	};
	for (int i = 0; i < N_WORDS; i++) {
		struct panel_choice *choice = &input->choices[i];

		snprintf(choice->name, sizeof(choice->name), "in%d", i);
		choice->set.len = sprintf((char *)choice->set.data,
					  i < N_WORDS - 1 ? "HM%d" : "DV1", i + 1);
		choice->reply = choice->set;
	}
	self->setup = (struct grown){ { .size = sizeof(self->setup),
					.prop_size = sizeof(self->specs[0]) } };
	memset(self->specs[0].extra, 0, EXTRA);
	memset(self->specs[1].extra, 0, EXTRA);
	MODEL->setup = &self->setup.call;
	MODEL->attach.props = (uintptr_t)self->specs;
	MODEL->attach.n_props = 2;
	stand_start(STAND, PLAIN_SIM);
}

FIXTURE_TEARDOWN(setup)
{
	stand_stop(STAND);
}

#define EXPECT_REFUSED(error, place, value)                \
	do {                                               \
		const typeof(place) good = place;          \
		place = value;                             \
		EXPECT_EQ(-(error), line_try(tty, MODEL)); \
		place = good;                              \
	} while (0)

TEST_F(setup, what_the_driver_lacks_must_be_zero)
{
	struct panel_prop_spec *input = &self->specs[1].spec;
	struct panel_setup *call = &self->setup.call;
	int master, tty = pty_open(&master);

	ASSERT_EQ(0, ldisc_set(tty, ldisc_number()));
	model_rename(MODEL);
	EXPECT_EQ(-EFAULT, xioctl(tty, PANEL_IOC_SETUP, NULL));
	EXPECT_REFUSED(E2BIG, self->setup.extra[EXTRA - 1], 1);
	EXPECT_REFUSED(E2BIG, self->specs[1].extra[0], 1);
	EXPECT_REFUSED(E2BIG, call->size, UINT32_MAX);
	EXPECT_REFUSED(E2BIG, call->prop_size, UINT32_MAX);
	EXPECT_REFUSED(EINVAL, call->size, 0);
	EXPECT_REFUSED(EINVAL, call->prop_size, sizeof(struct panel_prop_desc));
	EXPECT_REFUSED(EFAULT, MODEL->attach.props, 8);
	EXPECT_REFUSED(EINVAL, MODEL->attach.n_props, UINT32_MAX);
	EXPECT_REFUSED(EINVAL, call->reserved, 1);
	EXPECT_REFUSED(EINVAL, call->opening, STRING("QPW"));
	EXPECT_REFUSED(EINVAL, call->opening, STRING("AB\3\2POF"));
	EXPECT_REFUSED(EINVAL, call->opening.len, PANEL_STRING_MAX + 1);
	EXPECT_REFUSED(EINVAL, call->opening_flags, PANEL_CMD_QUERY);
	EXPECT_REFUSED(EINVAL, input->n_choices, PANEL_WORDS_MAX + 1);
	EXPECT_REFUSED(EINVAL, input->n_codes, PANEL_CODES_MAX + 1);
	EXPECT_REFUSED(EINVAL, input->n_codes, 1);
	EXPECT_REFUSED(EINVAL, input->flags, 1U << 31);
	EXPECT_REFUSED(EINVAL, input->flags, PANEL_SPEC_SIGNED);
	EXPECT_REFUSED(EINVAL, input->set_timeout_ms, PANEL_TIMING_MAX_MS + 1);
	EXPECT_REFUSED(EINVAL, input->shared.query, STRING("POF"));
	EXPECT_REFUSED(EINVAL, input->own.head.len, UINT8_MAX);
	input->n_codes = 1;
	input->codes[0].reply = (struct panel_bytes)BYTES("PC1");
	EXPECT_REFUSED(EINVAL, input->codes[0].value, N_WORDS);
	EXPECT_REFUSED(EINVAL, input->codes[0].meaning, PANEL_MEANS_CHANGING);
	EXPECT_REFUSED(EINVAL, input->codes[0].meaning, PANEL_MEANS_OLDER);
	EXPECT_EQ(0, line_try(tty, MODEL));
	line_close(tty);
}

TEST_F(setup, a_descriptor_gets_later_words_only_once_it_asks)
{
	struct panel_prop_info info = { .prop = PANEL_PROP_INPUT };
	struct panel_word word = { .prop = PANEL_PROP_INPUT, .value = N_WORDS - 1 };
	struct panel_event event;

	ASSERT_EQ(0, xioctl(NODE->fd, PANEL_IOC_PROP_INFO, &info));
	EXPECT_EQ(PANEL_CHOICES_MAX, info.n_names);
	EXPECT_EQ(PANEL_CHOICES_MAX - 1, info.max);
	EXPECT_EQ(0xffff, info.settable);
	EXPECT_EQ(-EINVAL, node_set(NODE, PANEL_PROP_INPUT, N_WORDS - 1));
	EXPECT_EQ(0, attr_write(NODE, "input", "in19"));
	EXPECT_ATTR("in19", "input");
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_PROP, &event));
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, event.value);
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, node_get(NODE, PANEL_PROP_INPUT, PANEL_GET_FRESH));
	EXPECT_EQ(PANEL_VALUE_UNKNOWN, node_get(NODE, PANEL_PROP_INPUT, PANEL_GET_CACHED));

	ASSERT_EQ(0, xioctl(NODE->fd, PANEL_IOC_ALL_WORDS, NULL));
	EXPECT_EQ(N_WORDS - 1, node_get(NODE, PANEL_PROP_INPUT, PANEL_GET_FRESH));
	EXPECT_EQ(0, node_set(NODE, PANEL_PROP_INPUT, 0));
	EXPECT_EQ(0, node_queue(NODE, PANEL_PROP_INPUT, N_WORDS - 1, 7));
	ASSERT_EQ(0, node_await(NODE, PANEL_EVENT_RESULT, &event));
	EXPECT_EQ(N_WORDS - 1, event.value);

	ASSERT_EQ(0, xioctl(NODE->fd, PANEL_IOC_WORD, &word));
	EXPECT_STREQ("in19", word.name);
	EXPECT_EQ(PANEL_ACCESS_WRITE, word.access);
	word.value = N_WORDS;
	EXPECT_EQ(-ERANGE, xioctl(NODE->fd, PANEL_IOC_WORD, &word));
	word.value = -1;
	EXPECT_EQ(-ERANGE, xioctl(NODE->fd, PANEL_IOC_WORD, &word));
	word.reserved[2] = 1;
	EXPECT_EQ(-EINVAL, xioctl(NODE->fd, PANEL_IOC_WORD, &word));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 2);
}
