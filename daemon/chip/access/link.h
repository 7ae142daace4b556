/* SPDX-License-Identifier: MIT */
/* Register access on top of a transport: splits runs, retries, counts, and explains failures. */
#pragma once

#include "chip/device-config.h"
#include "i2c/transport.h"
#include "model/status.h"

/* Kept by paging.c, beside a kernel driver. */
typedef struct Pages {
    uint8_t ours;
    uint8_t drivers; /* as last seen */
    bool has_moved;  /* since somebody cleared this */
    bool is_borrowed;
    uint8_t borrowed_for;
} Pages;

typedef struct Link {
    const char *name; /* of the device, for the log */
    const procamp_chip *chip;
    unsigned address;
    bool single_bytes;

    unsigned wiring;

    Transport *transport;
    struct Link
        *further_maps[2]; /* at the configured addresses, while it is open and no kernel driver has them */
    Statistics *statistics;
    Pages pages;
    bool failed_slowly;        /* the last transfer that failed took long to do so */
    unsigned failed_read_runs; /* in a row, each of which then worked byte by byte */
    unsigned failed_write_runs;
    uint64_t byte_us; /* recent time for a transfer, for each register in it */
} Link;

/* Makes the transport that the configuration asks for. The configuration must outlive the link. */
int link_init(Link *link, const DeviceConfig *config, Statistics *statistics);
void link_release(Link *link);

int link_open(Link *link, Error *error);
void link_close(Link *link);

/* Opens a link to a further address of the chip, to be released by the caller. */
int link_open_sibling(const Link *link, unsigned address, Link *ret_link, Error *error);

/* The link that reaches a register, and its number there. NULL for a further map that is out of reach. */
Link *link_route(Link *link, uint16_t *reg);

/* Fails if the adapter has gone, and with -ESTALE if a kernel driver has come or gone. Makes no transfer. */
int link_check_claim(Link *link, Error *error);

/* The one that was bound when the link was opened, or NULL. */
const char *link_kernel_driver(const Link *link);

/* These fail with -ETIMEDOUT for a stuck bus and for nothing else, whatever the adapter calls it. */
int link_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error);
int link_write(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error);

/* In one transfer if the adapter can, and otherwise one by one. Only the last may be a read. */
int link_access(Link *link, const Access *accesses, size_t n, Error *error);

/* For a write that the chip may not acknowledge. */
void link_write_unchecked(Link *link, uint16_t reg, uint8_t value);

/* The error for a chip whose registers do not hold what was written. */
int link_report_deaf(const Link *link, Error *error);
