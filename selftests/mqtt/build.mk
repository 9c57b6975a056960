# SPDX-License-Identifier: GPL-2.0

# The program under the sanitizers, with a resolver that asks nobody.
$(call host_program,selftests/mqtt/panel-mqtt,$(MQTT_SRCS) selftests/mqtt/resolver.c \
	$(LIBDISP_SRCS),$(MQTT_CPPFLAGS),$(MQTT_LIBS) $(LIBDISP_LIBS))
HOST_TESTS += selftests/mqtt/config.sh selftests/mqtt/broker.sh
VM_TESTS += selftests/mqtt/displays.sh
VM_FILES += selftests/mqtt/common.sh

# The guest has no openssl. One file holds the key and the certificate.
$(O)/selftests/mqtt/broker.pem:
	@mkdir -p $(@D)
	$(call say,CERT,$@)openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 9999 \
		-subj /CN=broker -addext subjectAltName=IP:127.0.0.1 -keyout - 2>/dev/null >$@
VM_FILES += $(O)/selftests/mqtt/broker.pem

$(O)/selftests/mqtt/broker: selftests/mqtt/fetch-mosquitto
	@mkdir -p $(@D)
	@folder=$$($<) && ln -sfn "$$folder" $@
HOST_FILES += $(O)/selftests/mqtt/broker
