# SPDX-License-Identifier: GPL-2.0

PANELD_OBJS := $(call objects_in,tools/paneld)

$(PANELD_OBJS): ALL_CPPFLAGS += $(PANELCTL_CPPFLAGS)

$(O)/paneld: $(PANELD_OBJS) $(COMMON_OBJS) $(O)/libdisp.a
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(PANELCTL_LIBS) \
		$(shell $(PKG_CONFIG) --libs libkmod libsystemd)

install-paneld: $(O)/paneld
	install -D -m 755 $(O)/paneld $(DESTDIR)$(PANELD)

PRODUCTS += $(O)/paneld
INSTALLS += install-paneld
INSTALLED += $(PANELD)
