/* SPDX-License-Identifier: MIT */
#include "link.h"

#include <errno.h>
#include <string.h>

#include "chip-names.h"
#include "clock.h"
#include "i2c/i2c-dev.h"
#include "log.h"
#include "sim/sim-transport.h"
#include "text.h"

#define ATTEMPTS 3

int link_init(Link *link, const DeviceConfig *config, Statistics *statistics) {
    *link = (Link){
        .name = config->name,
        .chip = config->chip,
        .address = config->address,
        .single_bytes = config->single_bytes,
        .statistics = statistics,
    };
    if (config->simulated)
        link->transport = sim_transport_new(config->chip, config->simulation_file);
    else
        link->transport = i2c_dev_transport_new(config->bus, config->address, config->chip, config->force);
    if (!link->transport)
        return -ENOMEM;
    return 0;
}

void link_release(Link *link) {
    if (link->transport)
        link->transport->ops->free(link->transport);
}

int link_open(Link *link, Error *error) {
    Transport *transport = link->transport;
    int r = transport->ops->open(transport, error);

    if (r < 0)
        return r;
    if (link->single_bytes)
        transport->reads_runs = transport->writes_runs = false;
    return 0;
}

void link_close(Link *link) {
    link->transport->ops->close(link->transport);
}

int link_check_claim(Link *link, Error *error) {
    Binding binding;
    int r = link->transport->ops->check_claim(link->transport, &binding, error);

    if (r < 0)
        return r;
    if (binding.id != link->transport->binding.id)
        return error_set(error, -ESTALE, "a kernel driver was bound or unbound just now. Try again.");
    return 0;
}

const char *link_kernel_driver(const Link *link) {
    if (!link->transport->binding.driver[0])
        return NULL;
    return link->transport->binding.driver;
}

static int read_once(Link *link, uint16_t reg, uint8_t *data, size_t count) {
    link->statistics->transfers++;
    return link->transport->ops->read(link->transport, reg, data, count);
}

static int write_once(Link *link, uint16_t reg, const uint8_t *data, size_t count) {
    link->statistics->transfers++;
    return link->transport->ops->write(link->transport, reg, data, count);
}

/* Adapters differ in which of these they give for a missing acknowledge. EAGAIN is lost arbitration. */
static bool is_worth_retrying(int r) {
    return r == -EIO || r == -ENXIO || r == -EREMOTEIO || r == -EAGAIN;
}

static int read_with_retries(Link *link, uint16_t reg, uint8_t *data, size_t count) {
    for (unsigned attempt = 1;; attempt++) {
        int r = read_once(link, reg, data, count);

        if (r >= 0)
            return 0;
        link->statistics->errors++;
        if (attempt == ATTEMPTS || !is_worth_retrying(r))
            return r;
    }
}

static int write_with_retries(Link *link, uint16_t reg, const uint8_t *data, size_t count) {
    for (unsigned attempt = 1;; attempt++) {
        int r = write_once(link, reg, data, count);

        if (r >= 0)
            return 0;
        link->statistics->errors++;
        if (attempt == ATTEMPTS || !is_worth_retrying(r))
            return r;
    }
}

static int explain_bus_failure(const Link *link, int r, Error *error) {
    if (r == -ETIMEDOUT)
        return error_set(error, r,
                         "%s is stuck (%s). Check the pull-ups, and whether a chip holds SCL or SDA low.",
                         link->transport->node, strerror(-r));
    return error_set(error, r,
                     "a transfer to 0x%02x on %s failed (%s). Check the adapter and the kernel's log.",
                     link->address, link->transport->node, strerror(-r));
}

static int explain_no_answer(const Link *link, int r, Error *error) {
    return error_set(error, r,
                     "no answer from 0x%02x on %s (%s). Check power, reset and the ALSB pin: an %s is at "
                     "0x%02x or 0x%02x.",
                     link->address, link->transport->node, strerror(-r), chip_label(link->chip).text,
                     procamp_chip_address(link->chip, false), procamp_chip_address(link->chip, true));
}

static int explain_one_way_failure(const Link *link, const char *symptom, int r, Error *error) {
    return error_set(
        error, r, "0x%02x on %s %s (%s). Check the pull-ups, the bus speed, and that the chip is an %s.",
        link->address, link->transport->node, symptom, strerror(-r), chip_label(link->chip).text);
}

static int diagnose_failed_read(Link *link, uint16_t reg, int r, Error *error) {
    if (!is_worth_retrying(r))
        return explain_bus_failure(link, r, error);
    /* A write of the register's address alone changes nothing. */
    if (write_once(link, reg, NULL, 0) >= 0)
        return explain_one_way_failure(link, "acknowledges writes, but reads fail", r, error);
    link->statistics->errors++;
    return explain_no_answer(link, r, error);
}

static int diagnose_failed_write(Link *link, uint16_t reg, int r, Error *error) {
    uint8_t byte;

    if (!is_worth_retrying(r))
        return explain_bus_failure(link, r, error);
    if (read_once(link, reg, &byte, 1) >= 0)
        return explain_one_way_failure(link, "answers reads, but writes fail", r, error);
    link->statistics->errors++;
    return explain_no_answer(link, r, error);
}

static int read_singly(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++, reg++) {
        int r = read_with_retries(link, reg, &data[i], 1);

        if (r < 0)
            return diagnose_failed_read(link, reg, r, error);
    }
    return 0;
}

static int write_singly(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++, reg++) {
        int r = write_with_retries(link, reg, &data[i], 1);

        if (r < 0)
            return diagnose_failed_write(link, reg, r, error);
    }
    return 0;
}

int link_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    int r;

    if (count <= 1 || !link->transport->reads_runs)
        return read_singly(link, reg, data, count, error);

    r = read_with_retries(link, reg, data, count);
    /* Some adapters have length limits that I2C_FUNCS does not show. */
    if (r == -EOPNOTSUPP) {
        link->transport->reads_runs = false;
        return read_singly(link, reg, data, count, error);
    }
    if (r < 0)
        return diagnose_failed_read(link, reg, r, error);
    return 0;
}

static int write_run(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error) {
    int r;

    if (count <= 1 || !link->transport->writes_runs)
        return write_singly(link, reg, data, count, error);

    r = write_with_retries(link, reg, data, count);
    if (r == -EOPNOTSUPP) {
        link->transport->writes_runs = false;
        return write_singly(link, reg, data, count, error);
    }
    if (r < 0)
        return diagnose_failed_write(link, reg, r, error);
    return 0;
}

static void log_write(const Link *link, uint16_t reg, const uint8_t *data, size_t count) {
    char bytes[3 * TRANSFER_MAX + 1] = "";

    if (!log_is_verbose())
        return;
    for (size_t i = 0; i < count; i++)
        text_append(bytes, sizeof(bytes), " ", "%02x", data[i]);
    log_debug("%s: write 0x%02x: %s", link->name, reg, bytes);
}

int link_write(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error) {
    uint64_t begin = clock_now();
    int r = write_run(link, reg, data, count, error);

    if (r < 0)
        return r;
    link->byte_us = (clock_now() - begin) / count;
    log_write(link, reg, data, count);
    return 0;
}

void link_write_unchecked(Link *link, uint16_t reg, uint8_t value) {
    write_once(link, reg, &value, 1);
    log_write(link, reg, &value, 1);
}

static bool try_together(Link *link, const Access *accesses, size_t n) {
    int r = link->transport->ops->access_together(link->transport, accesses, n);

    if (r == -EOPNOTSUPP)
        return false;
    link->statistics->transfers++;
    link->statistics->errors += r < 0;
    for (size_t i = 0; r >= 0 && i < n; i++)
        if (accesses[i].to_write)
            log_write(link, accesses[i].reg, accesses[i].to_write, accesses[i].count);
    return r >= 0;
}

int link_access(Link *link, const Access *accesses, size_t n, Error *error) {
    bool has_runs = false;

    for (size_t i = 0; i < n; i++)
        has_runs |= accesses[i].count > 1;
    if (n > 1 && !(has_runs && link->single_bytes) && try_together(link, accesses, n))
        return 0;

    /* This also retries a transfer that failed, and finds out why. */
    for (const Access *access = accesses; access < accesses + n; access++) {
        int r;

        if (access->to_read)
            r = link_read(link, access->reg, access->to_read, access->count, error);
        else
            r = link_write(link, access->reg, access->to_write, access->count, error);
        if (r < 0)
            return r;
    }
    return 0;
}

int link_report_deaf(const Link *link, Error *error) {
    return error_set(error, -EPROTO,
                     "0x%02x on %s acknowledges writes but does not keep them. Check its reset pin and "
                     "clock, that it is an %s, and that no other program is writing to it.",
                     link->address, link->transport->node, chip_label(link->chip).text);
}
