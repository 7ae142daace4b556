/* SPDX-License-Identifier: MIT */
/* The register measures the picture before any scaling, so this is feed-forward and cannot oscillate. */
#include <math.h>
#include <string.h>

#include "arith.h"
#include "procamp-private.h"

#define GAIN_MAX 1.5
#define LIFT_MAX_IRE 3.0
#define LIFT_SHARE 0.2 /* of what gain leaves to do; more would turn shadows grey */

/* Fractions of the span from black to white. */
#define BLACK_BELOW 0.02
#define PICTURE_ABOVE 0.10
#define DEADBAND 0.016
#define FALLING 0.003

#define AVERAGED 12 /* fields */
#define FOLLOW_FIELDS 40

/* Per second. Too much gain clips highlights, so it leaves faster than it comes. */
#define BOOST_RISE 0.3
#define BOOST_FALL 0.9
#define LIFT_RISE 2.0
#define LIFT_FALL 12.0

static double clamp(double value, double low, double high) {
    return larger(smaller(value, high), low);
}

static uint8_t median(const uint8_t values[PROCAMP_LEVEL_MEDIAN]) {
    uint8_t sorted[PROCAMP_LEVEL_MEDIAN];

    for (size_t i = 0; i < PROCAMP_LEVEL_MEDIAN; i++) {
        size_t at = i;

        for (; at > 0 && sorted[at - 1] > values[i]; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = values[i];
    }
    return sorted[PROCAMP_LEVEL_MEDIAN / 2];
}

/* The median removes flashes of one or two fields. */
static void record_luma(struct procamp_level *level, uint8_t luma) {
    if (level->fields == 0) {
        memset(level->recent, luma, sizeof(level->recent));
        memset(level->history, luma, sizeof(level->history));
        level->following = FOLLOW_FIELDS;
    }
    level->recent[level->fields++ % PROCAMP_LEVEL_MEDIAN] = luma;
    memmove(level->history + 1, level->history, sizeof(level->history) - 1);
    level->history[0] = median(level->recent);
}

static double fraction(const struct procamp_level_tuning *tuning, double code) {
    return (code - tuning->black) / (tuning->white - tuning->black);
}

static double average(const struct procamp_level_tuning *tuning, const uint8_t *codes, unsigned n) {
    double sum = 0;

    for (size_t i = 0; i < n; i++)
        sum += codes[i];
    return fraction(tuning, sum / n);
}

/* The scene's level freezes once the input stays near it, so noise causes no writes. */
static void track_scene(struct procamp_level *level, double input, double long_average) {
    if (fabs(input - level->scene) > DEADBAND)
        level->following = FOLLOW_FIELDS;
    if (level->following > 0) {
        level->following--;
        level->scene = level->following > 0 ? input : long_average;
        return;
    }
    /* Black is never corrected, however small the step that led to it. */
    if (input <= BLACK_BELOW)
        level->scene = input;
}

static double approach(double value, double goal, double rise, double fall) {
    return clamp(goal, value - fall, value + rise);
}

void procamp_level_step(struct procamp_level *level, const struct procamp_level_tuning *tuning,
                        uint8_t luma) {
    double target = fraction(tuning, tuning->target), per_field = 1 / tuning->field_rate;
    double input, weight, gain, lift, rise;
    bool falling;

    record_luma(level, luma);
    input = average(tuning, level->history, AVERAGED);
    track_scene(level, input, average(tuning, level->history, PROCAMP_LEVEL_HISTORY));

    weight = tuning->strength * clamp((level->scene - BLACK_BELOW) / (PICTURE_ABOVE - BLACK_BELOW), 0, 1);
    gain = clamp(target / larger(level->scene, BLACK_BELOW), 1, smaller(GAIN_MAX, tuning->headroom));
    lift = clamp((target - level->scene * gain) * 100 * LIFT_SHARE, 0, LIFT_MAX_IRE);
    /* Brightness shows on black at once, so it does not wait for the average. */
    if (fraction(tuning, level->history[0]) <= BLACK_BELOW)
        lift = 0;

    /* A picture that keeps getting darker is being faded out on purpose. */
    falling = average(tuning, level->history + PROCAMP_LEVEL_HISTORY - AVERAGED, AVERAGED) - input > FALLING;
    rise = falling ? 0 : per_field;

    level->boost = approach(level->boost, (gain - 1) * weight, BOOST_RISE * rise, BOOST_FALL * per_field);
    level->lift = approach(level->lift, lift * weight, LIFT_RISE * rise, LIFT_FALL * per_field);
}

bool procamp_level_is_at_rest(const struct procamp_level *level) {
    return level->boost <= 0 && level->lift <= 0;
}

bool procamp_level_moves(procamp_control control) {
    return control == PROCAMP_BRIGHTNESS || control == PROCAMP_LUMA_SCALE || control == PROCAMP_SATURATION ||
           control == PROCAMP_CB_SCALE || control == PROCAMP_CR_SCALE;
}

double procamp_level_apply(const struct procamp_level *level, procamp_control control, double baseline) {
    if (control == PROCAMP_BRIGHTNESS)
        return baseline + level->lift;
    if (!procamp_level_moves(control))
        return baseline;
    /* The same gain on luma and colour keeps the saturation that the eye sees. */
    return baseline * (1 + level->boost);
}
