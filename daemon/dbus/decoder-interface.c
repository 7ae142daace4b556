/* SPDX-License-Identifier: MIT */
/* io.procamp1.Decoder, apart from its settings. */
#include "interface.h"

static bool chip_is_decoder(const procamp_chip *chip) {
    return !chip_is_encoder(chip);
}

static int get_locked(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->locked);
}

static bool locked_changed(const Device *device, const Status *before) {
    return device->status.locked != before->locked;
}

static int get_lock_hidden(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->lock_is_hidden);
}

static bool lock_hidden_changed(const Device *device, const Status *before) {
    return device->status.lock_is_hidden != before->lock_is_hidden;
}

static int get_interlaced(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->interlaced);
}

static bool interlaced_changed(const Device *device, const Status *before) {
    return device->status.interlaced != before->interlaced;
}

static const sd_bus_vtable members[] = {
    CHANGING_PROPERTY("Locked", "b", get_locked),
    CHANGING_PROPERTY("LockHidden", "b", get_lock_hidden),
    CHANGING_PROPERTY("Interlaced", "b", get_interlaced),
    SD_BUS_VTABLE_END,
};

static const ChangeTest change_tests[] = {
    {"Locked", locked_changed}, {"LockHidden", lock_hidden_changed}, {"Interlaced", interlaced_changed}, {0}};

const Interface decoder_interface = {DECODER_INTERFACE, chip_is_decoder, members, change_tests};
