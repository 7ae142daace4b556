/* SPDX-License-Identifier: MIT */
/* Holds a driver's requests on their way from waiting, through being written, to answered. */
#pragma once

#include "picture.h"

typedef struct Backlog {
    const char *name; /* of the device, for errors */
    RequestQueue waiting;
    RequestQueue in_flight; /* in the picture, but not yet all in the chip */
    RequestQueue answered;
    Requested before_in_flight;
} Backlog;

void backlog_init(Backlog *backlog, const char *name);

/* Takes all of the queue. */
void backlog_add(Backlog *backlog, RequestQueue *requests);

/* Appends the requests that have their result. */
void backlog_collect(Backlog *backlog, RequestQueue *answered);

bool backlog_has_waiting(const Backlog *backlog);
bool backlog_has_in_flight(const Backlog *backlog);
bool backlog_has_kind_in_flight(const Backlog *backlog, RequestKind kind);

/* Puts every waiting request into the picture. Those that it refuses are answered; the rest are in flight. */
void backlog_take_waiting(Backlog *backlog, Picture *picture, uint64_t now);

/* Answers the waiting requests with -ENODEV. An unset needs no chip: returns whether one was taken. */
bool backlog_answer_without_chip(Backlog *backlog, Picture *picture, const char *reason);

/* Answers the requests in flight with success. */
void backlog_complete_in_flight(Backlog *backlog);

/* Takes them out of the picture, and refuses them. An unset waits again, since it cannot fail. */
void backlog_fail_in_flight(Backlog *backlog, Picture *picture, int result, const char *reason);
