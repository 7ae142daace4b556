/* SPDX-License-Identifier: MIT */
/* The way to one chip's registers: i2c-dev, or a simulated chip. Every call may block. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

#define TRANSFER_MAX 32

typedef struct Transport Transport;

/* The kernel driver that is bound to a chip. All zero for none. */
typedef struct Binding {
    char driver[32];
    uint64_t id;        /* new each time that a driver is bound */
    char client[20];    /* such as 1-0020 */
    char folder[48];    /* of the client, in sysfs; empty across a multiplexer */
    bool is_across_mux; /* the client is on a parent or a channel of our adapter */
} Binding;

/* A read or a write of a run of registers. */
typedef struct Access {
    uint16_t reg;
    uint8_t *to_read;
    const uint8_t *to_write;
    size_t count;
} Access;

#define ACCESSES_MAX 3

typedef struct TransportOps {
    int (*open)(Transport *transport, Error *error);

    /* Finds out without a transfer whether the adapter is still there, and which driver is bound by now. */
    int (*check_claim)(Transport *transport, Binding *ret_binding, Error *error);

    /* One transfer each. A write of no bytes sends just the register's address. */
    int (*read)(Transport *transport, uint16_t reg, uint8_t *data, size_t count);
    int (*write)(Transport *transport, uint16_t reg, const uint8_t *data, size_t count);

    /* One transfer, so that nobody can come between. Only the last may be a read. May be -EOPNOTSUPP. */
    int (*access_together)(Transport *transport, const Access *accesses, size_t n);

    /* For an open transport: another, not yet open, to a further address of the chip. It never shares that.
     */
    Transport *(*new_sibling)(Transport *transport, unsigned address);

    /* Also when it is not open. */
    void (*close)(Transport *transport);
    void (*free)(Transport *transport);
} TransportOps;

struct Transport {
    const TransportOps *ops;

    /* Set by open(). */
    char node[64];
    Binding binding;
    bool reads_runs;
    bool writes_runs;
};
