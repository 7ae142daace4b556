/* SPDX-License-Identifier: MIT */
/*
 * The counter's layout is not known, so a read tells only whether an edge has passed since the last one.
 * That is enough to keep a window that is sure to hold the next edge. Clock error widens the window a little
 * with each field, and now and then an extra read inside it cuts it down again. The sample is taken just
 * after the window, which leaves most of a field for the caller to be late in.
 */
#include <math.h>

#include "arith.h"
#include "procamp-private.h"

#define CLOCK_TOLERANCE 0.0015 /* half again the 1000 ppm that we promise to follow */
#define SETTLE_US 1500.0       /* the luma may be refreshed a few lines after the counter */
#define WINDOW_US 3500.0       /* probe when the window is wider than this */
#define WINDOW_LOST 0.6        /* of a field */
#define PROBE_SPACING 8        /* fields; this bounds the extra transfers */
#define AUDIT_SPACING 32

#define SEEK_STEP_US 1500.0
#define SEEK_PERIODS 6   /* enough to tell 50 Hz from 60 */
#define SEEK_BRACKET 0.4 /* of a field: an edge known less exactly than this is no use */
#define SEEK_RATE_ERROR 0.07
#define SEEK_LIMIT_US 1e6
#define SEEK_PAUSE_MIN_US 25e4
#define SEEK_PAUSE_MAX_US 6e7

#define WRITE_MARGIN_US 2000.0
#define WRITE_ROOM_US 4000.0

typedef struct procamp_field_clock Clock;

typedef struct Read {
    double begin;
    double end;
    int counter;
} Read;

static double period(const Clock *c) {
    return 1e6 / c->rate;
}

static void set_due(Clock *c, double due) {
    c->due = (uint64_t)round_up(due);
}

static void take_sample(Clock *c, uint64_t field, Read read) {
    c->field = field;
    c->sampled_at = read.begin;
}

static void use_timer(Clock *c) {
    c->mode = PROCAMP_FIELD_TIMER;
    c->timer_origin = c->sampled_at;
    c->timer_origin_field = c->field;
    set_due(c, c->timer_origin + period(c));
}

static void start_seeking(Clock *c, Read read) {
    c->mode = PROCAMP_FIELD_SEEKING;
    c->seek_began = read.begin;
    c->edges = 0;
    set_due(c, read.begin + SEEK_STEP_US);
}

/* Seeking keeps the bus busy, so a counter that will not lock is tried less and less often. */
static void pause_seeking(Clock *c, Read read) {
    c->seek_pause = smaller(larger(2 * c->seek_pause, SEEK_PAUSE_MIN_US), SEEK_PAUSE_MAX_US);
    c->seek_after = read.end + c->seek_pause;
    use_timer(c);
}

void procamp_field_clock_start(Clock *c, uint64_t now, double rate, bool finds_rate) {
    c->rate = rate;
    c->finds_rate = finds_rate;
    c->counter = -1;
    c->seek_after = c->seek_pause = 0;
    if (c->field == 0)
        c->sampled_at = (double)now - period(c);
    use_timer(c);
}

static bool has_moved(const Clock *c, Read read) {
    return c->counter >= 0 && read.counter != c->counter;
}

static bool feed_timer(Clock *c, Read read) {
    /* Deadlines are multiples of the period from one origin, so rounding never adds up. */
    double ticks = round_down((read.begin + 0.5 - c->timer_origin) / period(c));
    uint64_t field = c->timer_origin_field + (uint64_t)larger(ticks, 0);
    bool bus_is_fast = read.end - read.begin < period(c) / 6;

    set_due(c, c->timer_origin + (ticks + 1) * period(c));
    if (has_moved(c, read) && bus_is_fast && read.begin >= c->seek_after)
        start_seeking(c, read);
    c->counter = read.counter;
    if (field <= c->field)
        return false;
    take_sample(c, field, read);
    return true;
}

static void advance_window(Clock *c) {
    c->earliest += period(c) * (1 - CLOCK_TOLERANCE);
    c->latest += period(c) * (1 + CLOCK_TOLERANCE);
    c->next_field++;
}

static void schedule_locked(Clock *c) {
    double width = c->latest - c->earliest;
    bool may_probe = c->counter >= 0 && c->next_field >= c->probed_field + PROBE_SPACING;

    if (may_probe && c->next_field >= c->audited_field + AUDIT_SPACING) {
        /* A new source can move the edge earlier, which samples alone would never show. */
        c->probed_field = c->audited_field = c->next_field;
        set_due(c, c->earliest - period(c) / 6);
    } else if (may_probe && width > WINDOW_US) {
        /* Short of the middle, because reads are only ever late. */
        c->probed_field = c->next_field;
        set_due(c, c->earliest + width / 3);
    } else
        set_due(c, c->latest + SETTLE_US);
}

static double nearest_standard_rate(double rate) {
    return rate > (PROCAMP_RATE_525 + PROCAMP_RATE_625) / 2 ? PROCAMP_RATE_525 : PROCAMP_RATE_625;
}

static void try_lock(Clock *c, Read read, double measured_rate) {
    double rate = c->rate;

    if (c->finds_rate)
        rate = nearest_standard_rate(measured_rate);
    if (fabs(measured_rate / rate - 1) > SEEK_RATE_ERROR) {
        pause_seeking(c, read);
        return;
    }

    c->mode = PROCAMP_FIELD_LOCKED;
    c->rate = rate;
    c->seek_pause = 0;
    c->earliest = c->last_begin;
    c->latest = read.end;
    c->next_field = c->audited_field = c->field;
    advance_window(c);
    schedule_locked(c);
}

static bool feed_seeking(Clock *c, Read read) {
    double bracket = read.end - c->last_begin, edge = read.end - bracket / 2;
    double since_sample = read.begin - c->sampled_at;
    /* A counter that changes on every read must not make a field of each. */
    bool new_field = has_moved(c, read) && (c->edges == 0 || since_sample > period(c) / 3);

    c->counter = read.counter;
    set_due(c, read.begin + SEEK_STEP_US);
    if (new_field) {
        /* A stall may lie anywhere since the last sample, so the time says how many fields have passed. */
        double fields = larger(1, round_nearest(since_sample / period(c)));

        take_sample(c, c->field + (uint64_t)fields, read);
    }

    if (bracket > SEEK_BRACKET * period(c))
        c->edges = 0;
    else if (new_field && c->edges++ == 0)
        c->first_edge = edge;

    if (c->edges > SEEK_PERIODS)
        try_lock(c, read, SEEK_PERIODS * 1e6 / (edge - c->first_edge));
    else if (read.end - c->seek_began > SEEK_LIMIT_US)
        pause_seeking(c, read);
    else if (read.begin - larger(c->sampled_at, c->seek_began) > 2 * period(c))
        use_timer(c);
    return new_field;
}

static bool lose_lock(Clock *c, Read read) {
    start_seeking(c, read);
    return feed_seeking(c, read);
}

static bool window_is_lost(const Clock *c) {
    return c->latest - c->earliest > WINDOW_LOST * period(c);
}

/* Returns false if the read shows that the edge lies outside the window. */
static bool narrow_window(Clock *c, Read read) {
    if (has_moved(c, read)) {
        if (read.end < c->earliest)
            return false;
        c->latest = smaller(c->latest, read.end);
        return true;
    }
    if (read.begin > c->latest)
        return false;
    c->earliest = larger(c->earliest, read.begin);
    return true;
}

static bool feed_locked(Clock *c, Read read) {
    bool is_sample = read.begin >= c->latest + SETTLE_US;

    /* After a stall the counter may have gone all the way round, so only the time can name the field. */
    while (!window_is_lost(c) && read.end >= c->earliest + period(c) * (1 - CLOCK_TOLERANCE)) {
        advance_window(c);
        c->counter = -1;
        is_sample = read.begin >= c->latest + SETTLE_US;
    }
    if (window_is_lost(c))
        return lose_lock(c, read);

    if (c->counter >= 0 && !narrow_window(c, read))
        return lose_lock(c, read);

    if (is_sample) {
        take_sample(c, c->next_field, read);
        c->counter = read.counter;
        c->last_edge_after = c->earliest;
        advance_window(c);
    }
    schedule_locked(c);
    return is_sample;
}

bool procamp_field_clock_feed(Clock *c, uint64_t begin, uint64_t end, int counter) {
    Read read = {(double)begin, (double)end, counter};
    bool is_sample;

    if (c->mode == PROCAMP_FIELD_LOCKED)
        is_sample = feed_locked(c, read);
    else if (c->mode == PROCAMP_FIELD_SEEKING)
        is_sample = feed_seeking(c, read);
    else
        is_sample = feed_timer(c, read);
    c->last_begin = read.begin;
    return is_sample;
}

uint64_t procamp_field_clock_quiet_at(const Clock *c, uint64_t now, uint64_t duration) {
    double width = c->latest - c->earliest, lead, latest;

    if (c->mode != PROCAMP_FIELD_LOCKED)
        return now;

    /* A write too long for any field still gets to start. */
    lead = smaller((double)duration + WRITE_MARGIN_US, period(c) - width - WRITE_ROOM_US);
    latest = c->latest + period(c) * larger(0, round_up(((double)now - c->latest) / period(c)));
    return (double)now < latest - width - lead ? now : (uint64_t)latest + 1;
}

bool procamp_field_clock_saw_edge_after(const Clock *c, uint64_t time) {
    return c->last_edge_after > (double)time;
}
