/* SPDX-License-Identifier: MIT */
#include "sim-transport.h"

#include "sim-chip.h"

typedef struct SimTransport {
    Transport transport;
    const char *chip_name;
    const char *file;
    SimChip *chip;
    unsigned sibling_address; /* 0 for the chip itself. A sibling only borrows the chip. */
} SimTransport;

static int sim_open(Transport *transport, Error *error) {
    SimTransport *sim = (SimTransport *)transport;

    snprintf(transport->node, sizeof(transport->node), "the simulated bus");
    transport->reads_runs = transport->writes_runs = true;
    if (sim->chip)
        return 0;
    return sim_chip_open(sim->file, sim->chip_name, &sim->chip, error);
}

static int sim_check_claim(Transport *transport, Error *error) {
    return 0;
}

static int sim_read(Transport *transport, uint16_t reg, uint8_t *data, size_t count) {
    SimTransport *sim = (SimTransport *)transport;

    if (sim->sibling_address)
        return sim_chip_read_at(sim->chip, sim->sibling_address, (uint8_t)reg, data, count);
    return sim_chip_read(sim->chip, reg, data, count);
}

static int sim_write(Transport *transport, uint16_t reg, const uint8_t *data, size_t count) {
    SimTransport *sim = (SimTransport *)transport;

    if (sim->sibling_address)
        return sim_chip_write_at(sim->chip, sim->sibling_address, (uint8_t)reg, data, count);
    return sim_chip_write(sim->chip, reg, data, count);
}

static Transport *sim_new_sibling(Transport *transport, unsigned address) {
    SimTransport *sibling = malloc(sizeof(*sibling));

    if (!sibling)
        return NULL;
    *sibling = *(SimTransport *)transport;
    sibling->sibling_address = address;
    return &sibling->transport;
}

/* Like a real one, the chip keeps its registers when its bus is closed. */
static void sim_close(Transport *transport) {
}

static void sim_free(Transport *transport) {
    SimTransport *sim = (SimTransport *)transport;

    if (!sim->sibling_address)
        sim_chip_free(sim->chip);
    free(transport);
}

Transport *sim_transport_new(const procamp_chip *chip, const char *file) {
    static const TransportOps ops = {sim_open,        sim_check_claim, sim_read, sim_write,
                                     sim_new_sibling, sim_close,       sim_free};
    SimTransport *sim = calloc(1, sizeof(*sim));

    if (!sim)
        return NULL;
    *sim = (SimTransport){.transport.ops = &ops, .chip_name = procamp_chip_name(chip), .file = file};
    return &sim->transport;
}
