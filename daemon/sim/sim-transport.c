/* SPDX-License-Identifier: MIT */
/* The transport straight to a simulated chip. */
#include "i2c/transport.h"
#include "sim-chip.h"

typedef struct SimTransport {
    Transport transport;
    SimChip *chip;
} SimTransport;

static int sim_open(Transport *transport, Error *error) {
    SimTransport *sim = (SimTransport *)transport;
    const DeviceConfig *config = transport->config;

    snprintf(transport->node, sizeof(transport->node), "the simulated bus");
    transport->reads_runs = transport->writes_runs = true;
    return sim->chip
               ? 0
               : sim_chip_open(config->simulation_file, procamp_chip_name(config->chip), &sim->chip, error);
}

static int sim_check(Transport *transport, Error *error) {
    return 0;
}

static int sim_read(Transport *transport, uint16_t reg, uint8_t *data, size_t count) {
    return sim_chip_read(((SimTransport *)transport)->chip, reg, data, count);
}

static int sim_write(Transport *transport, uint16_t reg, const uint8_t *data, size_t count) {
    return sim_chip_write(((SimTransport *)transport)->chip, reg, data, count);
}

/* Like a real one, the chip keeps its registers when its bus is closed. */
static void sim_close(Transport *transport) {
}

static void sim_free(Transport *transport) {
    sim_chip_free(((SimTransport *)transport)->chip);
    free(transport);
}

Transport *sim_transport_new(const DeviceConfig *config) {
    static const TransportOps ops = {sim_open, sim_check, sim_read, sim_write, sim_close, sim_free};
    SimTransport *sim = calloc(1, sizeof(*sim));

    if (!sim)
        return NULL;
    sim->transport = (Transport){.ops = &ops, .config = config};
    return &sim->transport;
}
