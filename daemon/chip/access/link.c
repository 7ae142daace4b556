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
/* A USB bridge reports a missing acknowledge well within this, and most adapters wait longer for a stuck bus.
 */
#define PROMPT_US (100 * MSEC)
/* A burst of noise can spoil one run, so it takes several to give them up. */
#define FAILED_RUNS_MAX 3

int link_init(Link *link, const DeviceConfig *config, Statistics *statistics) {
    *link = (Link){
        .name = config->name,
        .chip = config->chip,
        .address = config->address,
        .single_bytes = config->single_bytes,
        .wiring = config->wiring,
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

static const struct {
    unsigned first_register;
    const char *key;
} further_maps[] = {{PROCAMP_VPP_MAP, "vpp_address"}, {PROCAMP_CSI_MAP, "csi_address"}};

static void close_further_maps(Link *link) {
    for (size_t i = 0; i < ELEMENTSOF(further_maps); i++) {
        Link *map = TAKE(link->further_maps[i]);

        if (map)
            map->transport->ops->free(map->transport);
        free(map);
    }
}

void link_release(Link *link) {
    close_further_maps(link);
    if (link->transport)
        link->transport->ops->free(link->transport);
}

static int open_transport(Link *link, Error *error) {
    Transport *transport = link->transport;
    int r = transport->ops->open(transport, error);

    if (r < 0)
        return r;
    link->failed_read_runs = link->failed_write_runs = 0;
    if (link->single_bytes)
        transport->reads_runs = transport->writes_runs = false;
    return 0;
}

int link_open_sibling(const Link *link, unsigned address, Link *ret_link, Error *error) {
    Link sibling = {.name = link->name,
                    .chip = link->chip,
                    .address = address,
                    .single_bytes = true,
                    .statistics = link->statistics};
    int r;

    sibling.transport = link->transport->ops->new_sibling(link->transport, address);
    if (!sibling.transport)
        return error_no_memory(error);
    r = open_transport(&sibling, error);
    if (r < 0) {
        link_release(&sibling);
        return r;
    }
    *ret_link = sibling;
    return 0;
}

static int open_further_map(Link *link, size_t index, Error *error) {
    unsigned address = procamp_wiring_address(link->wiring, further_maps[index].first_register);
    _cleanup_free_ Link *map = NULL;
    int r;

    if (address == 0)
        return 0;
    map = malloc(sizeof(*map));
    if (!map)
        return error_no_memory(error);
    r = link_open_sibling(link, address, map, error);
    if (r == -EBUSY)
        return error_set(
            error, r, "%s must be a free address, but %.*s. Choose another.", further_maps[index].key,
            (int)((strstr(error->text, ". ") ?: strchr(error->text, '\0')) - error->text), error->text);
    if (r < 0)
        return r;
    link->further_maps[index] = TAKE(map);
    return 0;
}

int link_open(Link *link, Error *error) {
    int r = open_transport(link, error);

    for (size_t i = 0; r >= 0 && i < ELEMENTSOF(further_maps) && !link_kernel_driver(link); i++)
        r = open_further_map(link, i, error);
    return r;
}

Link *link_route(Link *link, uint16_t *reg) {
    for (size_t i = 0; i < ELEMENTSOF(further_maps); i++)
        if ((*reg & 0xff00) == further_maps[i].first_register &&
            procamp_chip_page_register(link->chip) >= 0) {
            *reg &= 0xff;
            return link->further_maps[i];
        }
    return link;
}

void link_close(Link *link) {
    close_further_maps(link);
    link->transport->ops->close(link->transport);
}

static int check_one_claim(Link *link, Error *error) {
    Binding binding;
    int r = link->transport->ops->check_claim(link->transport, &binding, error);

    if (r < 0)
        return r;
    if (binding.id != link->transport->binding.id)
        return error_set(error, -ESTALE, "a kernel driver was bound or unbound just now. Try again.");
    return 0;
}

int link_check_claim(Link *link, Error *error) {
    int r = check_one_claim(link, error);

    for (size_t i = 0; r >= 0 && i < ELEMENTSOF(further_maps); i++)
        if (link->further_maps[i])
            r = check_one_claim(link->further_maps[i], error);
    return r;
}

const char *link_kernel_driver(const Link *link) {
    if (!link->transport->binding.driver[0])
        return NULL;
    return link->transport->binding.driver;
}

static int transfer_once(Link *link, const Access *access) {
    Transport *transport = link->transport;
    uint64_t begin = clock_now();
    int r;

    link->statistics->transfers++;
    if (access->to_read)
        r = transport->ops->read(transport, access->reg, access->to_read, access->count);
    else
        r = transport->ops->write(transport, access->reg, access->to_write, access->count);
    if (r < 0)
        link->failed_slowly = clock_now() - begin > PROMPT_US;
    return r;
}

/* Adapters differ in what they give for this; hid-cp2112 gives ETIMEDOUT. EAGAIN is lost arbitration. */
static bool is_missing_acknowledge(const Link *link, int r) {
    if (r == -ETIMEDOUT)
        return !link->failed_slowly;
    return r == -EIO || r == -ENXIO || r == -EREMOTEIO || r == -EAGAIN;
}

/* i2c-omap and i2c-stm32f7 give EBUSY. */
static bool is_stuck_bus(const Link *link, int r) {
    return r == -EBUSY || (r == -ETIMEDOUT && link->failed_slowly);
}

/* i2c-stm32f7 waits only a millisecond for a free bus, and then resets itself. */
static bool is_worth_retrying(const Link *link, int r) {
    return is_missing_acknowledge(link, r) || (r == -EBUSY && !link->failed_slowly);
}

static int transfer_with_retries(Link *link, const Access *access) {
    for (unsigned attempt = 1;; attempt++) {
        int r = transfer_once(link, access);

        if (r >= 0)
            return 0;
        link->statistics->errors++;
        if (attempt == ATTEMPTS || !is_worth_retrying(link, r))
            return r;
    }
}

static int explain_bus_failure(const Link *link, int r, Error *error) {
    if (is_stuck_bus(link, r))
        return error_set(error, -ETIMEDOUT,
                         "%s is stuck (%s). Check the pull-ups, and whether a chip holds SCL or SDA low.",
                         link->transport->node, strerror(-r));
    return error_set(error, r,
                     "a transfer to 0x%02x on %s failed (%s). Check the adapter and the kernel's log.",
                     link->address, link->transport->node, strerror(-r));
}

static int explain_no_answer(const Link *link, int r, Error *error) {
    error_format(error,
                 "no answer from 0x%02x on %s (%s). Check power, reset and the ALSB pin: an %s is at "
                 "0x%02x or 0x%02x.",
                 link->address, link->transport->node, strerror(-r), chip_label(link->chip).text,
                 procamp_chip_address(link->chip, false), procamp_chip_address(link->chip, true));
    if (r == -ETIMEDOUT)
        error_format(error, "%s Some adapters also report this when SCL or SDA is held low.", error->text);
    return -ENXIO;
}

static int explain_one_way_failure(const Link *link, const char *symptom, int r, Error *error) {
    return error_set(
        error, -EIO, "0x%02x on %s %s (%s). Check the pull-ups, the bus speed, and that the chip is an %s.",
        link->address, link->transport->node, symptom, strerror(-r), chip_label(link->chip).text);
}

/* Tries the other direction, in a way that changes nothing: a write is of the register's address alone. */
static int diagnose(Link *link, const Access *failed, int r, Error *error) {
    const char *symptom = "acknowledges writes, but reads fail";
    Access probe = {.reg = failed->reg};
    uint8_t byte;

    if (!is_missing_acknowledge(link, r))
        return explain_bus_failure(link, r, error);
    if (!failed->to_read) {
        symptom = "answers reads, but writes fail";
        probe = (Access){.reg = failed->reg, .to_read = &byte, .count = 1};
    }
    if (transfer_once(link, &probe) >= 0)
        return explain_one_way_failure(link, symptom, r, error);
    link->statistics->errors++;
    return explain_no_answer(link, r, error);
}

static int transfer_singly(Link *link, const Access *run, Error *error) {
    for (size_t i = 0; i < run->count; i++) {
        Access one = {.reg = (uint16_t)(run->reg + i), .count = 1};
        int r;

        if (run->to_read)
            one.to_read = run->to_read + i;
        else
            one.to_write = run->to_write + i;
        r = transfer_with_retries(link, &one);
        if (r < 0)
            return diagnose(link, &one, r, error);
    }
    return 0;
}

/* Some adapters have limits or faults that I2C_FUNCS does not show, so a run that fails is tried byte by
 * byte. */
static int transfer_run(Link *link, const Access *run, Error *error) {
    bool *uses_runs = run->to_read ? &link->transport->reads_runs : &link->transport->writes_runs;
    unsigned *failed_runs = run->to_read ? &link->failed_read_runs : &link->failed_write_runs;
    int r, failure;

    if (run->count <= 1 || !*uses_runs)
        return transfer_singly(link, run, error);
    failure = transfer_with_retries(link, run);
    if (failure >= 0) {
        *failed_runs = 0;
        return 0;
    }
    if (is_stuck_bus(link, failure))
        return explain_bus_failure(link, failure, error);

    r = transfer_singly(link, run, error);
    if (r < 0)
        return r;
    (*failed_runs)++;
    if (failure == -EOPNOTSUPP || *failed_runs == FAILED_RUNS_MAX) {
        log_info("%s: %s fails to %s several registers at once (%s), so each now gets its own transfer.",
                 link->name, link->transport->node, run->to_read ? "read" : "write", strerror(-failure));
        *uses_runs = false;
    }
    return 0;
}

int link_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    return transfer_run(link, &(Access){.reg = reg, .to_read = data, .count = count}, error);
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
    int r = transfer_run(link, &(Access){.reg = reg, .to_write = data, .count = count}, error);

    if (r < 0)
        return r;
    link->byte_us = (clock_now() - begin) / count;
    log_write(link, reg, data, count);
    return 0;
}

void link_write_unchecked(Link *link, uint16_t reg, uint8_t value) {
    transfer_once(link, &(Access){.reg = reg, .to_write = &value, .count = 1});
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
