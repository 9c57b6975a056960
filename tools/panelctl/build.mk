# SPDX-License-Identifier: GPL-2.0

PANELCTL_SRCS := $(sort $(wildcard tools/panelctl/*.c tools/panelctl/*/*.c tools/common/*/*.c \
	tools/paneld/*.c tools/paneld/*/*.c))
PANELCTL_OBJS := $(PANELCTL_SRCS:%.c=$(O)/%.o)
PANELCTL_PACKAGES := libudev libevdev json-c libsystemd libmd
PANELCTL_CPPFLAGS := -Itools/common -Itools/panelctl -Itools/paneld \
	$(shell $(PKG_CONFIG) --cflags $(PANELCTL_PACKAGES))
PANELCTL_LIBS := $(shell $(PKG_CONFIG) --libs $(PANELCTL_PACKAGES)) -pthread
PANELCTL_COMPLETION := $(DATADIR)/bash-completion/completions/panelctl

$(PANELCTL_OBJS): ALL_CPPFLAGS += $(PANELCTL_CPPFLAGS)

$(O)/panelctl: $(PANELCTL_OBJS) $(O)/libdisp.a
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $^ $(PANELCTL_LIBS)

install-panelctl: $(O)/panelctl
	install -D -m 755 $(O)/panelctl $(DESTDIR)$(BINDIR)/panelctl
	install -D -m 644 tools/panelctl/completion.bash $(DESTDIR)$(PANELCTL_COMPLETION)

PRODUCTS += $(O)/panelctl
INSTALLS += install-panelctl
INSTALLED += $(BINDIR)/panelctl $(PANELCTL_COMPLETION)
