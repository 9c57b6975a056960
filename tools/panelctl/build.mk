# SPDX-License-Identifier: GPL-2.0

PANELCTL_SRCS := $(sort $(wildcard tools/panelctl/*.c tools/panelctl/*/*.c))
PANELCTL_OBJS := $(PANELCTL_SRCS:%.c=$(O)/%.o)
PANELCTL_PACKAGES := libudev libevdev inih json-c libsystemd libmd
PANELCTL_CPPFLAGS := -Itools/panelctl $(shell $(PKG_CONFIG) --cflags $(PANELCTL_PACKAGES))
PANELCTL_LIBS := $(shell $(PKG_CONFIG) --libs $(PANELCTL_PACKAGES)) -pthread

$(PANELCTL_OBJS): ALL_CPPFLAGS += $(PANELCTL_CPPFLAGS)

$(O)/panelctl: $(PANELCTL_OBJS) $(if $(wildcard libdisp/build.mk),$(O)/libdisp.a)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $^ $(PANELCTL_LIBS)

install-panelctl: $(O)/panelctl
	install -D -m 755 $(O)/panelctl $(DESTDIR)$(BINDIR)/panelctl

PRODUCTS += $(O)/panelctl
INSTALLS += install-panelctl
INSTALLED += $(BINDIR)/panelctl
