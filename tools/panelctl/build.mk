# SPDX-License-Identifier: GPL-2.0

PANELCTL_OBJS := $(call objects_in,tools/panelctl)
PANELCTL_COMPLETION := $(DATADIR)/bash-completion/completions/panelctl

$(PANELCTL_OBJS): ALL_CPPFLAGS += $(PANELCTL_CPPFLAGS)

# The way to paneld is compiled in, so another layout must compile it anew.
$(O)/tools/panelctl/setup/run.o: ALL_CPPFLAGS += $(PANELD_PLACE)
$(O)/tools/panelctl/setup/run.o: $(O)/tools/paneld-place
$(O)/tools/paneld-place: libdisp-force
	@mkdir -p $(@D)
	@[ "$$(cat $@ 2>/dev/null)" = '$(BINDIR) $(PANELD)' ] || echo '$(BINDIR) $(PANELD)' >$@

$(O)/panelctl: $(PANELCTL_OBJS) $(COMMON_OBJS) $(O)/libdisp.a | $(O)/paneld
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(PANELCTL_LIBS)

install-panelctl: $(O)/panelctl
	install -D -m 755 $(O)/panelctl $(DESTDIR)$(BINDIR)/panelctl
	install -D -m 644 tools/panelctl/completion.bash $(DESTDIR)$(PANELCTL_COMPLETION)

PRODUCTS += $(O)/panelctl
INSTALLS += install-panelctl
INSTALLED += $(BINDIR)/panelctl $(PANELCTL_COMPLETION)
