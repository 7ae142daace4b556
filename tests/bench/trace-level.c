/* SPDX-License-Identifier: MIT */
/* Runs the default automatic level on one luma a line, at 50 Hz. Prints time, luma, gain and lift. */
#include <stdio.h>
#include <stdlib.h>

#include "procamp-private.h"

int main(void) {
    const struct procamp_level_tuning tuning = {.black = 16,
                                                .white = 235,
                                                .target = 100,
                                                .strength = 0.75,
                                                .headroom = 1.5,
                                                .field_rate = PROCAMP_RATE_625};
    struct procamp_level level = {0};

    for (char line[64]; fgets(line, sizeof(line), stdin);) {
        uint8_t luma = (uint8_t)(strtod(line, NULL) + 0.5);

        procamp_level_step(&level, &tuning, luma);
        printf("%.2f %u %.4f %.3f\n", (double)level.fields / tuning.field_rate, luma, 1 + level.boost,
               level.lift);
    }
    return EXIT_SUCCESS;
}
