/* SPDX-License-Identifier: MIT */
/* /io/procamp1/devices/NAME: the interfaces that the device's chip has. */
#pragma once

#include <systemd/sd-bus.h>

#include "device.h"

typedef struct DeviceObject DeviceObject;

/* These emit InterfacesAdded and InterfacesRemoved. The device must outlive its object. */
int device_object_new(sd_bus *bus, Device *device, DeviceObject **ret_object);
void device_object_free(DeviceObject *object);

/* Emits PropertiesChanged for whatever differs from `before`. */
void device_object_announce(const DeviceObject *object, const Status *before);
