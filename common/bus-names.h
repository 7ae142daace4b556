/* SPDX-License-Identifier: MIT */
/* The names in the D-Bus API, for the daemon and its clients. */
#pragma once

#define BUS_NAME "io.procamp1"
#define ROOT_PATH "/io/procamp1"
#define DEVICES_PATH ROOT_PATH "/devices"

#define MANAGER_INTERFACE BUS_NAME ".Manager"
#define DEVICE_INTERFACE BUS_NAME ".Device"
#define PICTURE_INTERFACE BUS_NAME ".Picture"
#define PRESETS_INTERFACE BUS_NAME ".Presets"
#define DETECT_INTERFACE BUS_NAME ".Detect"
#define AUTO_LEVEL_INTERFACE BUS_NAME ".AutoLevel"
#define ENCODER_INTERFACE BUS_NAME ".Encoder"
#define DECODER_INTERFACE BUS_NAME ".Decoder"
#define PROPERTIES_INTERFACE "org.freedesktop.DBus.Properties"

#define ERROR_OFFLINE BUS_NAME ".Error.Offline"
#define ERROR_IO BUS_NAME ".Error.Io"
#define ERROR_BUSY BUS_NAME ".Error.Busy"
#define ERROR_NO_SUCH_PRESET BUS_NAME ".Error.NoSuchPreset"
#define ERROR_BAD_CONFIGURATION BUS_NAME ".Error.BadConfiguration"

#define FADE_MS_MAX 60000
