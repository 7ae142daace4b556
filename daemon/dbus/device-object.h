/* SPDX-License-Identifier: MIT */
/* /io/procamp1/devices/NAME: the interfaces that the device's chip has. */
#pragma once

#include "device.h"

int device_object_add(Device *device);
void device_object_remove(Device *device);

/* InterfacesAdded and InterfacesRemoved. */
void device_object_show(const Device *device);
void device_object_hide(const Device *device);

/* PropertiesChanged, for whatever differs from `before`. */
void device_object_announce(const Device *device, const Status *before);
