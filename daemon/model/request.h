/* SPDX-License-Identifier: MIT */
/* A change that a client asked for, on its way to a chip and back. */
#pragma once

#include "queue.h"
#include "values.h"

typedef enum RequestKind {
    REQUEST_SET,
    REQUEST_ADJUST,
    REQUEST_UNSET,
    REQUEST_RESET,
    REQUEST_REAPPLY,
    REQUEST_RESTART,
} RequestKind;

typedef struct Request {
    STAILQ_ENTRY(Request) next;
    RequestKind kind;
    Values changes;           /* SET; for ADJUST the amounts, and afterwards the new values */
    uint64_t fade_us;         /* SET and ADJUST */
    bool from_preset;         /* SET: values outside the range are taken, like saved ones */
    bool keys[SETTING_COUNT]; /* UNSET */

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
