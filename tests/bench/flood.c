/* SPDX-License-Identifier: MIT */
/* flood COUNT Ping|ReadFields: microseconds that a Set waits behind so many calls that expect no reply. */
#include <string.h>
#include <systemd/sd-bus.h>

#include "bus-names.h"
#include "clock.h"
#include "macros.h"

#define PATH DEVICES_PATH "/tv"

static int send_unanswered(sd_bus *bus, const char *method) {
    if (strcmp(method, "Ping") == 0)
        return sd_bus_call_method_async(bus, NULL, BUS_NAME, PATH, "org.freedesktop.DBus.Peer", method, NULL,
                                        NULL, NULL);
    return sd_bus_call_method_async(bus, NULL, BUS_NAME, PATH, DETECT_INTERFACE, method, NULL, NULL, "t",
                                    UINT64_C(0));
}

static int set_hue(sd_bus *bus, double hue) {
    return sd_bus_set_property(bus, BUS_NAME, PATH, PICTURE_INTERFACE, "Hue", NULL, "d", hue);
}

int main(int argc, char **argv) {
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
    uint64_t begin;

    if (argc != 3 || sd_bus_open_user(&bus) < 0 || set_hue(bus, -4) < 0)
        return EXIT_FAILURE;
    for (unsigned long left = strtoul(argv[1], NULL, 10); left > 0; left--)
        if (send_unanswered(bus, argv[2]) < 0 || sd_bus_flush(bus) < 0)
            return EXIT_FAILURE;

    /* On the same connection, so that it cannot overtake any of the flood. */
    begin = clock_now();
    if (set_hue(bus, 4) < 0)
        return EXIT_FAILURE;
    printf("%.0f\n", (double)(clock_now() - begin));
    return EXIT_SUCCESS;
}
