// SPDX-License-Identifier: GPL-2.0
/* The most nodes that a machine can have. Slow, so part of the soak only. */
#include "harness.h"

#define NODES_MAX 4096
#define PER_LINE (PANEL_DISPLAYS_MAX + 1)
#define FULL_LINES (NODES_MAX / PER_LINE)

/* Its lines end with the process, which has both ends of each. */
FIXTURE(capacity)
{
	int tty, last;
};

FIXTURE_SETUP(capacity)
{
	ASSERT_EQ(0, node_count());
}

FIXTURE_TEARDOWN(capacity)
{
}

static int add_line(unsigned int displays, int *tty)
{
	struct model model;
	int master;

	model_plain(&model);
	model.attach.n_props = 1;
	model_chain(&model, displays);
	*tty = pty_open(&master);
	return ldisc_set(*tty, ldisc_number()) ?: line_try(*tty, &model);
}

TEST_F(capacity, nodes)
{
	for (int i = 0; i < FULL_LINES; i++)
		ASSERT_EQ(0, add_line(PANEL_DISPLAYS_MAX, &self->tty));
	EXPECT_EQ(-ENOSPC, add_line(PANEL_DISPLAYS_MAX, &self->tty));
	EXPECT_EQ(FULL_LINES * PER_LINE, node_count());

	EXPECT_EQ(0, add_line(NODES_MAX - FULL_LINES * PER_LINE - 1, &self->last));
	EXPECT_EQ(NODES_MAX, node_count());
	EXPECT_EQ(-ENOSPC, add_line(1, &self->tty));
	line_close(self->last);
	EXPECT_EQ(0, add_line(1, &self->tty));
}

int main(int argc, char **argv)
{
	return run_tests(argc, argv, 1);
}
