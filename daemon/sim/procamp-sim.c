/* SPDX-License-Identifier: MIT */
/* The bench side of a simulated chip in a file: looks at its registers and injects faults. Not installed. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "sim-chip.h"
#include "text.h"

static const char *const knobs[SIM_KNOB_COUNT] = {
    [SIM_FAIL_READS] = "fail-reads",
    [SIM_FAIL_WRITES] = "fail-writes",
    [SIM_PASS_NEXT] = "pass-next",
    [SIM_FAIL_NEXT] = "fail-next",
    [SIM_RESET_NEXT] = "reset-next",
    [SIM_DEAF] = "deaf",
    [SIM_DELAY_US] = "delay-us",
    [SIM_BUS_KHZ] = "bus-khz",
    [SIM_CLOCK_PPM] = "clock-ppm",
    [SIM_COUNTER_STUCK] = "counter-stuck",
    [SIM_COUNTER_NOISE] = "counter-noise",
    [SIM_READS_LATCHED] = "reads-latched",
    [SIM_LUMA] = "luma",
    [SIM_INPUT] = "input",
    [SIM_PROGRESSIVE_INPUT] = "progressive-input",
    [SIM_BLANK_PAGE_80] = "blank-page-80",
    [SIM_BINDING] = "binding",
    [SIM_FIELD] = "field",
    [SIM_SUBCARRIER] = "subcarrier",
    [SIM_TRANSFERS] = "transfers",
    [SIM_WRITE_TRANSFERS] = "write-transfers",
    [SIM_SOFTWARE_RESETS] = "software-resets",
    [SIM_CLAMP_RESETS] = "clamp-resets",
    [SIM_FORBIDDEN_CODES] = "forbidden-codes",
    [SIM_GLITCHES] = "glitches",
    [SIM_STRAY_WRITES] = "stray-writes",
    [SIM_STUCK_REGISTER] = "stuck-register",
    [SIM_LUMA_GAIN] = "luma-gain",
    [SIM_CHROMA_GAIN] = "chroma-gain",
    [SIM_DROPOUT_US] = "dropout-us",
    [SIM_LOST_LOCK] = "lost-lock",
};

static int usage(void) {
    fputs("Usage: procamp-sim FILE CHIP [COMMAND]\n"
          "Without a command, takes one from each line of standard input. Each prints one line.\n"
          "  REGISTER [VALUE]   show or change a register; 0x4080 is 0x80 on page 0x40\n"
          "  KNOB [VALUE]       show or change a fault or a count\n"
          "  power-cycle\n"
          "  writes             the register writes since the last time\n"
          "Knobs:",
          stderr);
    for (size_t i = 0; i < ELEMENTSOF(knobs); i++)
        fprintf(stderr, " %s", knobs[i]);
    fputc('\n', stderr);
    return -EINVAL;
}

static int use_knob(SimChip *sim, const char *name, const char *value) {
    double number = 0;

    for (SimKnob knob = 0; knob < SIM_KNOB_COUNT; knob++)
        if (strcmp(knobs[knob], name) == 0 && (!value || text_to_double(value, &number))) {
            if (value)
                sim_chip_set(sim, knob, (int64_t)number);
            printf("%" PRId64, sim_chip_get(sim, knob));
            return 0;
        }
    return usage();
}

static int run(SimChip *sim, const char *name, const char *value) {
    unsigned long reg, byte = 0;
    int r = 0;

    if (!name)
        return usage();
    if (strcmp(name, "power-cycle") == 0)
        sim_chip_power_cycle(sim);
    else if (strcmp(name, "writes") == 0)
        for (SimWrite write; sim_chip_take_write(sim, &write);)
            printf("0x%02x=0x%02x ", write.reg, write.value);
    else if (text_to_unsigned(name, 0, UINT16_MAX, &reg) &&
             (!value || text_to_unsigned(value, 0, UINT8_MAX, &byte))) {
        if (value)
            sim_chip_poke(sim, (uint16_t)reg, (uint8_t)byte);
        printf("0x%02x", sim_chip_peek(sim, (uint16_t)reg));
    } else
        r = use_knob(sim, name, value);
    putchar('\n');
    fflush(stdout);
    return r;
}

static int run_standard_input(SimChip *sim) {
    char line[80];

    while (fgets(line, sizeof(line), stdin)) {
        const char *name = strtok(line, " \n");
        int r = run(sim, name, strtok(NULL, " \n"));

        if (r < 0)
            return r;
    }
    return 0;
}

int main(int argc, char **argv) {
    SimChip *sim;
    Error error;
    int r;

    if (argc < 3 || argc > 5) {
        usage();
        return EXIT_FAILURE;
    }
    if (sim_chip_open(argv[1], argv[2], &sim, &error) < 0) {
        fprintf(stderr, "%s\n", error.text);
        return EXIT_FAILURE;
    }

    if (argc > 3)
        r = run(sim, argv[3], argv[4]);
    else
        r = run_standard_input(sim);
    sim_chip_free(sim);
    return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
