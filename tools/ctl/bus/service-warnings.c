/* SPDX-License-Identifier: MIT */
#include "service-warnings.h"

void service_warnings_show(const Client *client, void (*show)(void *userdata, const char *text),
                           void *userdata) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    const char *text;

    if (sd_bus_get_property(client->bus, BUS_NAME, ROOT_PATH, MANAGER_INTERFACE, "Warnings", NULL, &reply,
                            "as") < 0)
        return;
    if (sd_bus_message_enter_container(reply, 'a', "s") < 0)
        return;
    while (sd_bus_message_read(reply, "s", &text) > 0)
        show(userdata, text);
}
