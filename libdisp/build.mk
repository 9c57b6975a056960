# SPDX-License-Identifier: LGPL-2.1-or-later

# libdisp-internal is what the tools share with libdisp: text, INI files and models.
# Its headers are in internal/. It needs no device and no other library.
LIBDISP_INTERNAL_SRCS := $(sort $(wildcard libdisp/model/*.c libdisp/text/*.c)) $(KMOD_CODEC_SRCS)
LIBDISP_SRCS := $(sort $(wildcard libdisp/device/*.c)) $(LIBDISP_INTERNAL_SRCS)
LIBDISP_OBJS := $(LIBDISP_SRCS:%.c=$(O)/%.o)
LIBDISP_LIBS := $(shell $(PKG_CONFIG) --libs libudev)
MODELS := $(sort $(wildcard libdisp/models/*.model))
COMMONS := $(sort $(wildcard libdisp/models/*.common))
FRAMINGS := $(sort $(wildcard libdisp/models/*.framing))

$(LIBDISP_OBJS): ALL_CFLAGS += -fPIC

# The models' folder is compiled in, so another PREFIX must compile it anew.
$(O)/libdisp/model/search.o: $(O)/libdisp/datadir
$(O)/libdisp/datadir: libdisp-force
	@mkdir -p $(@D)
	@[ "$$(cat $@ 2>/dev/null)" = '$(DATADIR)' ] || echo '$(DATADIR)' >$@

$(O)/libdisp-internal.a: $(LIBDISP_INTERNAL_SRCS:%.c=$(O)/%.o)
$(O)/libdisp.a: $(LIBDISP_OBJS)
$(O)/libdisp-internal.a $(O)/libdisp.a:
	@rm -f $@
	$(call say,AR,$@)$(AR) rcsD $@ $^

$(O)/libdisp.so.1: $(LIBDISP_OBJS) libdisp/libdisp.map
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -o $@ -Wl,-soname,$(@F) \
		-Wl,--version-script,libdisp/libdisp.map -Wl,-z,defs $(LIBDISP_OBJS) $(LIBDISP_LIBS)

install-libdisp: $(O)/libdisp.a $(O)/libdisp.so.1
	install -D -m 644 $(O)/libdisp.so.1 $(DESTDIR)$(LIBDIR)/libdisp.so.$(VERSION)
	ln -sf libdisp.so.$(VERSION) $(DESTDIR)$(LIBDIR)/libdisp.so.1
	ln -sf libdisp.so.1 $(DESTDIR)$(LIBDIR)/libdisp.so
	install -m 644 $(O)/libdisp.a $(DESTDIR)$(LIBDIR)/
	install -D -m 644 libdisp/libdisp.h $(DESTDIR)$(INCLUDEDIR)/libdisp.h
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR:$(PREFIX)/%=$${prefix}/%)|' \
		-e 's|@INCLUDEDIR@|$(INCLUDEDIR:$(PREFIX)/%=$${prefix}/%)|; s|@VERSION@|$(VERSION)|' \
		libdisp/libdisp.pc.in | \
		install -D -m 644 /dev/stdin $(DESTDIR)$(LIBDIR)/pkgconfig/libdisp.pc
	install -D -m 644 -t $(DESTDIR)$(DATADIR)/panel/models $(MODELS) $(COMMONS) $(FRAMINGS)

$(O)/model-page: $(O)/libdisp/reference/model-page.o $(O)/libdisp-internal.a
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^

model-pages: $(O)/model-page
	@mkdir -p docs/models
	$(foreach model,$(MODELS),$< $(model) >docs/models/$(notdir $(model:.model=.md)) &&) true

.PHONY: libdisp-force model-pages

PRODUCTS += $(O)/libdisp.a $(O)/libdisp.so.1
INSTALLS += install-libdisp
INSTALLED += $(addprefix $(LIBDIR)/,libdisp.so.$(VERSION) libdisp.so.1 libdisp.so libdisp.a \
	pkgconfig/libdisp.pc) $(INCLUDEDIR)/libdisp.h \
	$(patsubst libdisp/%,$(DATADIR)/panel/%,$(MODELS) $(COMMONS) $(FRAMINGS))
