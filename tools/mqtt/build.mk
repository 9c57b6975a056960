# SPDX-License-Identifier: GPL-2.0

UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d

# A broker's address and password are written as a display's are.
MQTT_SRCS := $(sort $(wildcard tools/mqtt/*.c)) $(addprefix tools/common/net/,address.c credentials.c)
MQTT_PACKAGES := libmosquitto json-c libsystemd

ifeq ($(shell $(PKG_CONFIG) --exists libmosquitto && echo found),)
PRODUCTS += mqtt-left-out
else
MQTT_CPPFLAGS := -Itools/common $(shell $(PKG_CONFIG) --cflags $(MQTT_PACKAGES))
MQTT_LIBS := $(shell $(PKG_CONFIG) --libs $(MQTT_PACKAGES)) -pthread
PRODUCTS += $(O)/panel-mqtt
INSTALLS += install-mqtt
endif
INSTALLED += $(BINDIR)/panel-mqtt $(UNITDIR)/panel-mqtt.service $(SYSUSERSDIR)/panel-mqtt.conf

$(O)/tools/mqtt/%.o: ALL_CPPFLAGS += $(MQTT_CPPFLAGS)

# The shared library has only the public interface. $ORIGIN finds it in the build folder too.
$(O)/panel-mqtt: $(MQTT_SRCS:%.c=$(O)/%.o) $(O)/libdisp.so.1
	$(call say,LD,$@)$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,-rpath,'$$ORIGIN' $(MQTT_LIBS)

install-mqtt: $(O)/panel-mqtt
	install -D -m 755 $< "$(DESTDIR)$(BINDIR)/panel-mqtt"
	sed -e 's|@BINDIR@|$(BINDIR)|' -e '/^@HARDENING@$$/{r udev/hardening.conf' -e 'd}' \
		tools/mqtt/panel-mqtt.service | \
		install -D -m 644 /dev/stdin "$(DESTDIR)$(UNITDIR)/panel-mqtt.service"
	install -D -m 644 tools/mqtt/sysusers.conf "$(DESTDIR)$(SYSUSERSDIR)/panel-mqtt.conf"
	install -d "$(DESTDIR)/etc/panel"
	$(if $(DESTDIR),,systemd-sysusers "$(SYSUSERSDIR)/panel-mqtt.conf")

mqtt-left-out:
	@echo 'panel-mqtt was left out: there is no libmosquitto. Install libmosquitto-dev to get it.' >&2

.PHONY: mqtt-left-out
