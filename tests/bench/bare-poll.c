/* SPDX-License-Identifier: MIT */
/* bare-poll FILE: the least that polling could be. Reads a simulated ADV7393 on a timerfd. */
#include <sys/timerfd.h>

#include "sim/sim-chip.h"

int main(int argc, char **argv) {
    const struct itimerspec every_field = {{0, 16683333}, {0, 16683333}};
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    uint64_t ticks;
    uint8_t bytes[2];
    SimChip *chip;
    Error error;

    if (argc != 2 || sim_chip_open(argv[1], "adv7393", &chip, &error) < 0 ||
        timerfd_settime(timer, 0, &every_field, NULL) < 0)
        return EXIT_FAILURE;
    while (read(timer, &ticks, sizeof(ticks)) > 0 && sim_chip_read(chip, 0xba, bytes, sizeof(bytes)) == 0)
        continue;
    return EXIT_FAILURE;
}
