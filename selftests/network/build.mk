# SPDX-License-Identifier: GPL-2.0

NET := tools/common/net
NET_TEXT_SRCS := $(addprefix $(NET)/,address.c credentials.c foreign.c lan.c mdc.c pjlink.c \
	prompt.c session.c tcp.c)
NET_LINK_SRCS := $(addprefix $(NET)/,carrier.c connection.c dial.c habit.c link.c login.c pin.c \
	tls.c) selftests/network/server.c
NET_TEST_LIBS := $(shell $(PKG_CONFIG) --libs libmd)

$(call host_test,selftests/network/parse,selftests/network/parse.c $(NET_TEXT_SRCS), \
	-Itools/common,$(NET_TEST_LIBS))
$(call vm_test,selftests/network/link,selftests/network/link.c $(NET_LINK_SRCS) \
	$(NET_TEXT_SRCS),-Itools/common,$(NET_TEST_LIBS) $(shell $(PKG_CONFIG) --libs openssl))
$(call host_test,selftests/network/logins,selftests/network/logins.c $(NET_LINK_SRCS) \
	$(NET_TEXT_SRCS),-Itools/common,$(NET_TEST_LIBS))
$(call fuzzer,selftests/network/fuzz_lan,selftests/network/fuzz_lan.c $(NET_TEXT_SRCS), \
	-Itools/common,$(NET_TEST_LIBS),selftests/network/lan.dict)

$(call vm_program,selftests/network/loopback_alias,selftests/network/loopback_alias.c)
$(call vm_program,selftests/network/loopback_neighbour,selftests/network/loopback_neighbour.c)

VM_TESTS += selftests/network/displays.sh selftests/network/peers.sh selftests/network/pin.sh \
	selftests/network/wake.sh selftests/network/makers.sh
HOST_TESTS += selftests/network/mdc_client.sh selftests/network/pjlink_client.sh
