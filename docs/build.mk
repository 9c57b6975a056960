# SPDX-License-Identifier: GPL-2.0

SCDOC ?= scdoc
MANDIR ?= $(DATADIR)/man

MAN_PAGES := $(patsubst docs/man/%.scd,$(O)/man/%,$(sort $(wildcard docs/man/*.scd)))
# Where page $1, such as panelctl.1, is installed.
man_path = $(MANDIR)/man$(subst .,,$(suffix $1))/$(notdir $1)

$(O)/man/%: docs/man/%.scd
	@mkdir -p $(@D)
	$(call say,SCDOC,$@)$(SCDOC) <$< >$@.new && mv $@.new $@

install-man: $(MAN_PAGES)
	$(foreach page,$^,install -D -m 644 $(page) $(DESTDIR)$(call man_path,$(page)) &&) true

PRODUCTS += $(MAN_PAGES)
INSTALLS += install-man
INSTALLED += $(foreach page,$(MAN_PAGES),$(call man_path,$(page)))
