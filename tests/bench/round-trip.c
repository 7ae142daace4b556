/* SPDX-License-Identifier: MIT */
/* round-trip ROUNDS PATTERN: median microseconds of Ping (p), Get (g) and Set (s), taken in turn. */
#include <string.h>
#include <systemd/sd-bus.h>
#include <time.h>

#include "bus-names.h"
#include "macros.h"

#define PATH DEVICES_PATH "/tv"

static double now_us(void) {
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static int call(sd_bus *bus, char kind, size_t round) {
    double value;

    if (kind == 'p')
        return sd_bus_call_method(bus, BUS_NAME, PATH, "org.freedesktop.DBus.Peer", "Ping", NULL, NULL, NULL);
    if (kind == 'g')
        return sd_bus_get_property_trivial(bus, BUS_NAME, PATH, PICTURE_INTERFACE, "Hue", NULL, 'd', &value);
    /* Another code each time, so that each set writes and signals. */
    return sd_bus_set_property(bus, BUS_NAME, PATH, PICTURE_INTERFACE, "Hue", NULL, "d",
                               (double)(round % 100) / 5 - 10);
}

int main(int argc, char **argv) {
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
    _cleanup_free_ double *times = NULL;
    size_t rounds, kinds;

    if (argc != 3)
        return EXIT_FAILURE;
    rounds = strtoul(argv[1], NULL, 10);
    kinds = strlen(argv[2]);
    times = calloc(rounds * kinds + 1, sizeof(*times));
    if (rounds == 0 || !times || sd_bus_open_user(&bus) < 0)
        return EXIT_FAILURE;
    for (size_t round = 0; round < rounds; round++)
        for (size_t kind = 0; kind < kinds; kind++) {
            double begin = now_us();

            if (call(bus, argv[2][kind], round) < 0)
                return EXIT_FAILURE;
            times[kind * rounds + round] = now_us() - begin;
        }
    for (size_t kind = 0; kind < kinds; kind++) {
        qsort(times + kind * rounds, rounds, sizeof(*times), by_value);
        printf("%.1f\n", times[kind * rounds + rounds / 2]);
    }
    return EXIT_SUCCESS;
}
