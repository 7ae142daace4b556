/* SPDX-License-Identifier: MIT */
/* Says when to read a chip so that each video field is read once. Included by procamp-private.h. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum procamp_field_mode {
    PROCAMP_FIELD_TIMER,   /* free-running at the nominal rate */
    PROCAMP_FIELD_SEEKING, /* reading fast, to find the edges */
    PROCAMP_FIELD_LOCKED,
};

/* Starts as all zero. Times are microseconds on the caller's clock. Callers read the first four members. */
struct procamp_field_clock {
    uint64_t due;   /* when to read next */
    uint64_t field; /* number of the last sampled field, from 1 */
    double rate;
    enum procamp_field_mode mode;

    bool finds_rate;
    double sampled_at;
    double last_begin; /* of the previous read */
    int counter;       /* as last read in a known field; -1 if there is none */

    double timer_origin;
    uint64_t timer_origin_field;
    double seek_after;
    double seek_pause;

    double seek_began;
    double first_edge;
    unsigned edges;

    /* Field `next_field` begins somewhere from `earliest` to `latest`. */
    double earliest;
    double latest;
    double last_edge_after; /* the last sampled field began later than this */
    uint64_t next_field;
    uint64_t probed_field;
    uint64_t audited_field;
};

/* Also restarts: field numbers go on, with a gap. With `finds_rate`, a lock may pick 50 or 59.94 Hz. */
void procamp_field_clock_start(struct procamp_field_clock *clock, uint64_t now, double rate, bool finds_rate);

/*
 * Reports a read that took place between `begin` and `end`, with its field counter or -1. Returns true if
 * that read is the sample for a new field.
 */
bool procamp_field_clock_feed(struct procamp_field_clock *clock, uint64_t begin, uint64_t end, int counter);

/* The first moment from `now` on at which `duration` of writing stays clear of a field edge. */
uint64_t procamp_field_clock_quiet_at(const struct procamp_field_clock *clock, uint64_t now,
                                      uint64_t duration);

/* Whether a field is known to have begun since `time`. */
bool procamp_field_clock_saw_edge_after(const struct procamp_field_clock *clock, uint64_t time);
