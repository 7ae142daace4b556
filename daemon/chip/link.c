/* SPDX-License-Identifier: MIT */
#include "link.h"

#include <errno.h>
#include <string.h>

#include "chip-names.h"
#include "clock.h"
#include "log.h"
#include "text.h"

#define ATTEMPTS 3

/* Adapters differ in which of these they give for a missing acknowledge. EAGAIN is lost arbitration. */
static bool is_worth_retrying(int r) {
    return r == -EIO || r == -ENXIO || r == -EREMOTEIO || r == -EAGAIN;
}

int link_open(Link *link, Error *error) {
    Transport *transport = link->transport;
    int r = transport->ops->open(transport, error);

    if (transport->config->single_bytes)
        transport->reads_runs = transport->writes_runs = false;
    return r;
}

void link_close(Link *link) {
    link->transport->ops->close(link->transport);
}

/* Reads if there is an `in`. */
static int transfer_once(Link *link, uint16_t reg, uint8_t *in, const uint8_t *out, size_t count) {
    Transport *transport = link->transport;

    link->statistics->transfers++;
    return in ? transport->ops->read(transport, reg, in, count)
              : transport->ops->write(transport, reg, out, count);
}

static int transfer(Link *link, uint16_t reg, uint8_t *in, const uint8_t *out, size_t count) {
    for (unsigned attempt = 1;; attempt++) {
        int r = transfer_once(link, reg, in, out, count);

        if (r >= 0)
            return 0;
        link->statistics->errors++;
        if (attempt == ATTEMPTS || !is_worth_retrying(r))
            return r;
    }
}

static int explain(Link *link, uint16_t reg, bool reading, int r, Error *error) {
    const DeviceConfig *config = link->transport->config;
    const char *node = link->transport->node;
    uint8_t byte;

    if (r == -ETIMEDOUT)
        return error_set(error, r,
                         "%s is stuck (%s). Check the pull-ups, and whether a chip holds SCL or SDA low.",
                         node, strerror(-r));
    if (!is_worth_retrying(r))
        return error_set(error, r,
                         "a transfer to 0x%02x on %s failed (%s). Check the adapter and the kernel's log.",
                         config->address, node, strerror(-r));

    /* Try the other direction. A write of the register's address alone changes nothing. */
    if (transfer_once(link, reg, reading ? NULL : &byte, NULL, reading ? 0 : 1) >= 0)
        return error_set(
            error, r, "0x%02x on %s %s (%s). Check the pull-ups, the bus speed, and that the chip is an %s.",
            config->address, node,
            reading ? "acknowledges writes, but reads fail" : "answers reads, but writes fail", strerror(-r),
            chip_label(config->chip).text);
    link->statistics->errors++;
    return error_set(error, r,
                     "no answer from 0x%02x on %s (%s). Check power, reset and the ALSB pin: an %s is at "
                     "0x%02x or 0x%02x.",
                     config->address, node, strerror(-r), chip_label(config->chip).text,
                     procamp_chip_address(config->chip, false), procamp_chip_address(config->chip, true));
}

static int transfer_run(Link *link, uint16_t reg, uint8_t *in, const uint8_t *out, size_t count,
                        Error *error) {
    bool *takes_runs = in ? &link->transport->reads_runs : &link->transport->writes_runs;
    int r = 0;

    if (*takes_runs && count > 1) {
        r = transfer(link, reg, in, out, count);
        if (r != -EOPNOTSUPP)
            return r < 0 ? explain(link, reg, in, r, error) : 0;
        /* Some adapters have length limits that I2C_FUNCS does not show. */
        *takes_runs = false;
    }
    for (size_t i = 0; i < count; i++) {
        r = transfer(link, (uint16_t)(reg + i), in ? in + i : NULL, in ? NULL : out + i, 1);
        if (r < 0)
            return explain(link, (uint16_t)(reg + i), in, r, error);
    }
    return 0;
}

int link_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    return transfer_run(link, reg, data, NULL, count, error);
}

static void log_write(const Link *link, uint16_t reg, const uint8_t *data, size_t count) {
    char bytes[3 * TRANSFER_MAX + 1] = "";

    if (!log_is_verbose())
        return;
    for (size_t i = 0; i < count; i++)
        text_append(bytes, sizeof(bytes), " ", "%02x", data[i]);
    log_debug("%s: write 0x%02x: %s", link->transport->config->name, reg, bytes);
}

int link_write(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error) {
    uint64_t begin = clock_now();
    int r = transfer_run(link, reg, NULL, data, count, error);

    if (r < 0)
        return r;
    link->byte_us = (clock_now() - begin) / count;
    log_write(link, reg, data, count);
    return 0;
}

void link_write_unchecked(Link *link, uint16_t reg, uint8_t value) {
    transfer_once(link, reg, NULL, &value, 1);
    log_write(link, reg, &value, 1);
}

int link_select_main_page(Link *link, Error *error) {
    int reg = procamp_chip_page_register(link->transport->config->chip);
    uint8_t page = 0;
    int r = reg < 0 ? 0 : link_read(link, (uint16_t)reg, &page, 1, error);

    return r < 0 || page == 0 ? r : link_write(link, (uint16_t)reg, &(const uint8_t){0}, 1, error);
}

int link_report_deaf(const Link *link, Error *error) {
    const DeviceConfig *config = link->transport->config;

    return error_set(error, -EPROTO,
                     "0x%02x on %s acknowledges writes but does not keep them. Check its reset pin and "
                     "clock, that it is an %s, and that no other program is writing to it.",
                     config->address, link->transport->node, chip_label(config->chip).text);
}
