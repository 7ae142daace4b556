/* SPDX-License-Identifier: MIT */
/* io.procamp1.Device */
#include <string.h>

#include "interface.h"

static int get_name(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", ((const Device *)userdata)->config->name);
}

static int get_chip(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", procamp_chip_name(((const Device *)userdata)->config->chip));
}

static int get_bus(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", ((const Device *)userdata)->config->bus);
}

static int get_address(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "q", ((const Device *)userdata)->config->address);
}

static int get_simulated(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", ((const Device *)userdata)->config->simulated);
}

static int get_online(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->online);
}

static int get_problem(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->problem.text);
}

static int get_standard(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->standard);
}

static int get_statistics(GETTER_ARGUMENTS) {
    Statistics s = port_statistics(((Device *)userdata)->port);

    return sd_bus_message_append(reply, "a{st}", 5, "transfers", s.transfers, "errors", s.errors, "repairs",
                                 s.repairs, "fields", s.fields, "missed_fields", s.missed_fields);
}

static int method_reapply(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return device_submit(userdata, &(Request){.kind = REQUEST_REAPPLY}, call, error);
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    const Status *now = &device->status;

    note_change(changes, "Online", now->online != before->online);
    note_change(changes, "Problem", strcmp(now->problem.text, before->problem.text) != 0);
    note_change(changes, "Standard", strcmp(now->standard, before->standard) != 0);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    CONSTANT_PROPERTY("Name", "s", get_name),
    CONSTANT_PROPERTY("Chip", "s", get_chip),
    CONSTANT_PROPERTY("Bus", "s", get_bus),
    CONSTANT_PROPERTY("Address", "q", get_address),
    CONSTANT_PROPERTY("Simulated", "b", get_simulated),
    CHANGING_PROPERTY("Online", "b", get_online),
    CHANGING_PROPERTY("Problem", "s", get_problem),
    CHANGING_PROPERTY("Standard", "s", get_standard),
    SD_BUS_PROPERTY("Statistics", "a{st}", get_statistics, 0, 0),
    SD_BUS_METHOD("Reapply", NULL, NULL, method_reapply, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

const Interface device_interface = {.name = DEVICE_INTERFACE, .vtable = vtable, .list_changes = list_changes};
