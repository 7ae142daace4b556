/* SPDX-License-Identifier: MIT */
#include "backlog.h"

#include <errno.h>

void backlog_init(Backlog *backlog, const char *name) {
    *backlog = (Backlog){.name = name};
    STAILQ_INIT(&backlog->waiting);
    STAILQ_INIT(&backlog->in_flight);
    STAILQ_INIT(&backlog->answered);
}

void backlog_add(Backlog *backlog, RequestQueue *requests) {
    STAILQ_CONCAT(&backlog->waiting, requests);
}

void backlog_collect(Backlog *backlog, RequestQueue *answered) {
    STAILQ_CONCAT(answered, &backlog->answered);
}

bool backlog_has_waiting(const Backlog *backlog) {
    return !STAILQ_EMPTY(&backlog->waiting);
}

bool backlog_has_in_flight(const Backlog *backlog) {
    return !STAILQ_EMPTY(&backlog->in_flight);
}

bool backlog_has_kind_in_flight(const Backlog *backlog, RequestKind kind) {
    const Request *request;

    STAILQ_FOREACH(request, &backlog->in_flight, next)
        if (request->kind == kind)
            return true;
    return false;
}

void backlog_take_waiting(Backlog *backlog, Picture *picture, uint64_t now) {
    Request *request;

    backlog->before_in_flight = picture->requested;
    while ((request = request_queue_pop(&backlog->waiting))) {
        request->result = picture_take(picture, request, now);
        if (request->result < 0)
            STAILQ_INSERT_TAIL(&backlog->answered, request, next);
        else
            STAILQ_INSERT_TAIL(&backlog->in_flight, request, next);
    }
}

static void refuse(Backlog *backlog, Request *request, int result, const char *reason) {
    request->result = error_set(&request->error, result, "%s: %s", backlog->name, reason);
    STAILQ_INSERT_TAIL(&backlog->answered, request, next);
}

bool backlog_answer_without_chip(Backlog *backlog, Picture *picture, const char *reason) {
    bool has_unset = false;
    Request *request;

    while ((request = request_queue_pop(&backlog->waiting))) {
        if (request->kind != REQUEST_UNSET) {
            refuse(backlog, request, -ENODEV, reason);
            continue;
        }
        request->result = picture_take(picture, request, 0);
        STAILQ_INSERT_TAIL(&backlog->answered, request, next);
        has_unset = true;
    }
    return has_unset;
}

void backlog_complete_in_flight(Backlog *backlog) {
    Request *request;

    STAILQ_FOREACH(request, &backlog->in_flight, next)
        request->result = 0;
    STAILQ_CONCAT(&backlog->answered, &backlog->in_flight);
}

void backlog_fail_in_flight(Backlog *backlog, Picture *picture, int result, const char *reason) {
    RequestQueue unsets = STAILQ_HEAD_INITIALIZER(unsets);
    Request *request;

    if (!backlog_has_in_flight(backlog))
        return;
    picture_take_back(picture, &backlog->before_in_flight);
    while ((request = request_queue_pop(&backlog->in_flight)))
        if (request->kind == REQUEST_UNSET)
            STAILQ_INSERT_TAIL(&unsets, request, next);
        else
            refuse(backlog, request, result, reason);

    STAILQ_CONCAT(&unsets, &backlog->waiting);
    STAILQ_CONCAT(&backlog->waiting, &unsets);
}
