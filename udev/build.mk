# SPDX-License-Identifier: GPL-2.0

# These stay under lib/ whatever LIBDIR is: udev and systemd look nowhere else.
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system
GENERATORDIR ?= $(PREFIX)/lib/systemd/system-generators
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
TMPFILESDIR ?= $(PREFIX)/lib/tmpfiles.d

UDEV_RULES := $(notdir $(wildcard udev/*.rules))
UDEV_UNITS := $(notdir $(wildcard udev/*.service))

PRODUCTS += $(O)/panel-node
INSTALLS += install-udev
INSTALLED += $(UDEV_RULES:%=$(UDEVDIR)/rules.d/%) $(UDEV_UNITS:%=$(UNITDIR)/%) \
	$(UDEVDIR)/panel-node $(GENERATORDIR)/panel-generator $(SYSUSERSDIR)/panel.conf \
	$(TMPFILESDIR)/panel.conf

$(O)/udev/panel-node.o: ALL_CPPFLAGS += -Itools/common
$(O)/panel-node: $(O)/udev/panel-node.o
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^

# $(call install_template,MODE,FILES,FOLDER). Filled in at install time, since
# PREFIX may differ from the build's.
install_template = set -e; install -d "$(DESTDIR)$(3)"; for f in $(2); do \
	sed -e 's|@PANELD@|$(PANELD)|g' -e 's|@UDEVDIR@|$(UDEVDIR)|g' \
		-e '/^@HARDENING@$$/{r udev/hardening.conf' -e 'd}' \
		-e '/^@LIFETIME@$$/{r udev/lifetime.conf' -e 'd}' "udev/$$f" \
		>"$(DESTDIR)$(3)/$$f"; chmod $(1) "$(DESTDIR)$(3)/$$f"; done

install-udev: $(O)/panel-node
	$(call install_template,644,$(UDEV_RULES),$(UDEVDIR)/rules.d)
	$(call install_template,644,$(UDEV_UNITS),$(UNITDIR))
	$(call install_template,755,panel-generator,$(GENERATORDIR))
	install -D -m 755 $(O)/panel-node "$(DESTDIR)$(UDEVDIR)/panel-node"
	install -D -m 644 udev/sysusers.conf "$(DESTDIR)$(SYSUSERSDIR)/panel.conf"
	install -D -m 644 udev/tmpfiles.conf "$(DESTDIR)$(TMPFILESDIR)/panel.conf"
	install -d "$(DESTDIR)/etc/panel.d"
ifeq ($(DESTDIR),)
	systemd-sysusers "$(SYSUSERSDIR)/panel.conf"
	systemd-tmpfiles --create "$(TMPFILESDIR)/panel.conf"
	test ! -d /run/systemd/system || systemctl daemon-reload
	test ! -S /run/udev/control || udevadm control --reload
endif
