/* SPDX-License-Identifier: MIT */
/* The way to one chip's registers: i2c-dev, or a simulated chip. Every call may block. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

#define TRANSFER_MAX 32

typedef struct Transport Transport;

typedef struct TransportOps {
    int (*open)(Transport *transport, Error *error);

    /* Whether the chip is still ours to drive, found without a transfer. */
    int (*check_claim)(Transport *transport, Error *error);

    /* One transfer each. A write of no bytes sends just the register's address. */
    int (*read)(Transport *transport, uint16_t reg, uint8_t *data, size_t count);
    int (*write)(Transport *transport, uint16_t reg, const uint8_t *data, size_t count);

    /* For an open transport: another, not yet open, to a further address of the chip. It never uses force. */
    Transport *(*new_sibling)(Transport *transport, unsigned address);

    /* Also when it is not open. */
    void (*close)(Transport *transport);
    void (*free)(Transport *transport);
} TransportOps;

struct Transport {
    const TransportOps *ops;

    /* Set by open(). */
    char node[64];
    bool reads_runs;
    bool writes_runs;
};
