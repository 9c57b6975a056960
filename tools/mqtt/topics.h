/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MQTT_TOPICS_H
#define MQTT_TOPICS_H

#include "broker.h"

extern const struct broker_ops topics_ops;

#endif
