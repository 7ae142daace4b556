/* SPDX-License-Identifier: MIT */
#include "sim-transport.h"

#include <errno.h>

#include "sim-chip.h"

typedef struct SimTransport {
    Transport transport;
    const procamp_chip *model;
    const char *file;
    SimChip *chip;
    unsigned sibling_address; /* 0 for the chip itself. A sibling only borrows the chip. */
} SimTransport;

static int sim_check_claim(Transport *transport, Binding *ret_binding, Error *error) {
    SimTransport *sim = (SimTransport *)transport;
    int64_t id = sim_chip_get(sim->chip, SIM_BINDING);

    if (id == 0 || sim->sibling_address)
        *ret_binding = (Binding){0};
    else if (procamp_chip_has(sim->model, PROCAMP_INPUT_STANDARD))
        *ret_binding = (Binding){.driver = "adv7180", .id = (uint64_t)id};
    else
        *ret_binding = (Binding){.driver = "adv7393", .id = (uint64_t)id};
    return 0;
}

static int sim_open(Transport *transport, Error *error) {
    SimTransport *sim = (SimTransport *)transport;

    snprintf(transport->node, sizeof(transport->node), "the simulated bus");
    transport->reads_runs = transport->writes_runs = true;
    if (!sim->chip) {
        int r = sim_chip_open(sim->file, procamp_chip_name(sim->model), &sim->chip, error);

        if (r < 0)
            return r;
    }
    return sim_check_claim(transport, &transport->binding, error);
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

/* Like an SMBus adapter. */
static int sim_access_together(Transport *transport, const Access *accesses, size_t n) {
    return -EOPNOTSUPP;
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
    static const TransportOps ops = {
        sim_open,        sim_check_claim, sim_read, sim_write, sim_access_together,
        sim_new_sibling, sim_close,       sim_free};
    SimTransport *sim = calloc(1, sizeof(*sim));

    if (!sim)
        return NULL;
    *sim = (SimTransport){.transport.ops = &ops, .model = chip, .file = file};
    return &sim->transport;
}
