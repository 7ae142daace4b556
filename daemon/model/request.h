/* SPDX-License-Identifier: MIT */
/* A change that a client asked for, on its way to a chip and back. */
#pragma once

#include "queue.h"
#include "values.h"

typedef enum RequestKind {
    REQUEST_SET,
    REQUEST_ADJUST,
    REQUEST_RESET,
    REQUEST_REAPPLY,
} RequestKind;

typedef struct Request {
    STAILQ_ENTRY(Request) next;
    RequestKind kind;
    Values changes;          /* SET */
    uint64_t fade_us;        /* SET */
    bool from_preset;        /* SET: values outside the range are taken, like saved ones */
    procamp_control control; /* ADJUST */
    double amount;           /* ADJUST: the delta, and afterwards the new value */

    /* Called on the main thread, once the request has its result. */
    void (*done)(struct Request *request);
    void *caller;

    int result; /* -ERANGE for a value, -ENODEV if the device is offline, -EIO if a write failed */
    Error error;
} Request;

typedef STAILQ_HEAD(RequestQueue, Request) RequestQueue;

static inline Request *request_queue_pop(RequestQueue *queue) {
    Request *request = STAILQ_FIRST(queue);

    if (request)
        STAILQ_REMOVE_HEAD(queue, next);
    return request;
}
