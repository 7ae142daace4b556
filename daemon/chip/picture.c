/* SPDX-License-Identifier: MIT */
/*
 * A setting's value passes through three stages:
 *
 *   goal      what a user set, or else the default; none if the base is to show
 *   baseline  the goal, or a point on the fade towards it, within the present range; for a control that has
 *             no goal but is moved by automatic level, its value in the base
 *   target    the baseline with automatic level on top, which is what the chip gets
 */
#include "picture.h"

#include <errno.h>
#include <string.h>

#include "arith.h"
#include "kernel/ownership.h"

static bool is_in_chip(const Picture *picture, Setting setting) {
    return setting_has_registers(setting) && setting_is_stored(picture->config->chip, setting);
}

static Value neutral(const Picture *picture, Setting setting) {
    return setting_neutral(picture->config->chip, setting);
}

Value picture_asked_for(const Picture *picture, Setting setting) {
    const Values *requested = &picture->requested.values, *defaults = &picture->config->defaults;

    if (setting_takes(picture->image, setting, requested->of[setting]))
        return requested->of[setting];
    if (setting_takes(picture->image, setting, defaults->of[setting]))
        return defaults->of[setting];
    if (!setting_has_registers(setting) || (requested->was_reset[setting] && is_in_chip(picture, setting)))
        return neutral(picture, setting);
    return (Value){0};
}

Value picture_goal(const Picture *picture, Setting setting) {
    if (kernel_owns(picture->kernel_driver, picture->config->chip, setting))
        return (Value){0};
    if (picture->requested.claims[setting] == CLAIM_YIELDED)
        return (Value){0};
    return picture_asked_for(picture, setting);
}

/* Ranges follow the wanted standard, so the image must hear of that before anything is clamped or checked. */
static void want_standard(const Picture *picture, procamp_image *image, Value standard) {
    if (!value_is_set(standard))
        standard = picture_goal(picture, PROCAMP_OUTPUT_STANDARD);
    setting_want(image, PROCAMP_OUTPUT_STANDARD, standard);
}

void picture_want_goals(const Picture *picture, procamp_image *image) {
    want_standard(picture, image, (Value){0});
    FOREACH_SETTING(setting)
        if (is_in_chip(picture, setting))
            setting_want(image, setting, picture_goal(picture, setting));
}

static Value found_in_chip(const Picture *picture, Setting setting) {
    Value value = setting_read(picture->image, setting);

    if (!value_is_set(value))
        return neutral(picture, setting);
    return value;
}

static Value clamped(const Picture *picture, Setting setting, Value value) {
    if (value.type == PROCAMP_TYPE_NUMBER)
        value.number = procamp_image_clamp(picture->image, setting, value.number);
    return value;
}

static bool level_is_on(const Picture *picture) {
    return picture->config->poll && !picture->has_stopped && picture_goal(picture, PROCAMP_AUTO_LEVEL).on;
}

static bool level_is_active(const Picture *picture) {
    return level_is_on(picture) || !procamp_level_is_at_rest(&picture->level);
}

/* Where the baseline is once any fade has ended. */
static Value resting_value(const Picture *picture, Setting setting) {
    Value goal = picture_goal(picture, setting);

    if (value_is_set(goal) || !procamp_level_moves(setting) || !level_is_active(picture))
        return goal;
    return setting_read(procamp_base_image(picture->base), setting);
}

static Value baseline(const Picture *picture, Setting setting) {
    Value value = clamped(picture, setting, resting_value(picture, setting));

    if (value.type == PROCAMP_TYPE_NUMBER)
        value.number =
            procamp_fade_value(&picture->requested.fades[setting], value.number, picture->field_time);
    return value;
}

/* Where a number stands now, without automatic level. */
static double position(const Picture *picture, Setting setting) {
    Value value = baseline(picture, setting);

    if (!value_is_set(value))
        value = found_in_chip(picture, setting);
    return value.number;
}

static void take_changes(Picture *picture, Values changes, uint64_t now, uint64_t fade_us) {
    values_spread_saturation(&changes, picture->config->chip);
    FOREACH_SETTING(setting) {
        if (!values_have(&changes, setting))
            continue;
        if (setting_type(setting) == PROCAMP_TYPE_NUMBER && is_in_chip(picture, setting))
            picture->requested.fades[setting] =
                (struct procamp_fade){position(picture, setting), now, fade_us};
        picture->requested.values.of[setting] = changes.of[setting];
        picture->requested.claims[setting] = CLAIM_PENDING;
    }
}

void picture_yield(Picture *picture, Setting setting) {
    picture->requested.claims[setting] = CLAIM_YIELDED;
    procamp_base_give_up(picture->base, setting);
    setting_want(picture->image, setting, (Value){0});
}

void picture_reclaim(Picture *picture) {
    FOREACH_SETTING(setting)
        picture->requested.claims[setting] = CLAIM_PENDING;
}

void picture_note_written(Picture *picture) {
    FOREACH_SETTING(setting)
        if (picture->requested.claims[setting] == CLAIM_PENDING)
            picture->requested.claims[setting] = CLAIM_WRITTEN;
}

void picture_accept(Picture *picture, const Values *changes) {
    take_changes(picture, *changes, 0, 0);
    FOREACH_SETTING(setting)
        if (value_is_choice(changes->of[setting], "custom")) {
            picture->requested.values.of[setting] = (Value){0};
            picture_yield(picture, setting);
        }
    picture_plan(picture, procamp_image_plan);
}

/* Numbers are judged by the standard that comes with them. */
static int check_changes(Picture *picture, Values *changes, Error *error) {
    const procamp_chip *chip = picture->config->chip;
    Value *standard = &changes->of[PROCAMP_OUTPUT_STANDARD];
    Range ranges[SETTING_COUNT];

    if (value_is_set(*standard)) {
        ValueSpec spec = setting_spec(chip, PROCAMP_OUTPUT_STANDARD,
                                      setting_range(picture->image, PROCAMP_OUTPUT_STANDARD));
        int r = value_check(&spec, standard, error);

        if (r < 0)
            return r;
    }
    want_standard(picture, picture->image, *standard);
    setting_ranges(picture->image, ranges);
    return values_check(changes, chip, ranges, error);
}

static bool reads_as(const Picture *picture, Setting setting, Value value) {
    return value_equal(setting_quantize(picture->image, setting, found_in_chip(picture, setting)),
                       setting_quantize(picture->image, setting, value));
}

static bool would_write(const Picture *picture, Setting setting, Value value) {
    size_t n_without, n_with;

    picture_want_goals(picture, picture->image);
    n_without = procamp_image_plan(picture->image);
    setting_want(picture->image, setting, value);
    n_with = procamp_image_plan(picture->image);
    setting_want(picture->image, setting, (Value){0});
    return n_with != n_without;
}

/*
 * A preset holds only the nearest value to what a script has loaded, such as a gamma curve of its own. While
 * the chip still reads as that value, writing it could only spoil the original.
 */
static void spare_what_was_found(const Picture *picture, Values *preset) {
    FOREACH_SETTING(setting) {
        Value value = preset->of[setting];

        if (!value_is_set(value) || !is_in_chip(picture, setting))
            continue;
        if (value_is_set(resting_value(picture, setting)))
            continue;
        if (reads_as(picture, setting, value) && would_write(picture, setting, value))
            preset->of[setting] = (Value){0};
    }
}

static int take_set(Picture *picture, Request *request, uint64_t now) {
    if (!request->from_preset && check_changes(picture, &request->changes, &request->error) < 0) {
        want_standard(picture, picture->image, (Value){0});
        return -ERANGE;
    }
    if (request->from_preset)
        spare_what_was_found(picture, &request->changes);
    take_changes(picture, request->changes, now, request->fade_us);
    return 0;
}

/* Where a number will stand when its fade has ended: as it was asked for, so that small steps add up. */
static double destination(const Picture *picture, Setting setting) {
    Value value = resting_value(picture, setting);

    if (!value_is_set(value))
        return found_in_chip(picture, setting).number;
    return clamped(picture, setting, value).number;
}

/* The two scales keep their ratio, which decides the hues, and so stop together at the end of the range. */
static void add_to_saturation(const Picture *picture, double amount, Values *sums) {
    double cb = destination(picture, PROCAMP_CB_SCALE), cr = destination(picture, PROCAMP_CR_SCALE);
    double mean = (cb + cr) / 2, cb_share = 1, cr_share = 1, sum;

    if (mean > 0) {
        cb_share = cb / mean;
        cr_share = cr / mean;
    }
    sum = smaller(larger(mean + amount, 0),
                  setting_range(picture->image, PROCAMP_CB_SCALE).maximum / larger(cb_share, cr_share));
    sums->of[PROCAMP_CB_SCALE] = value_of_number(sum * cb_share);
    sums->of[PROCAMP_CR_SCALE] = value_of_number(sum * cr_share);
}

/* A fade that is under way goes on, for at least the time that it has left. */
static void move_to(Picture *picture, Setting setting, Value value, uint64_t now, uint64_t fade_us) {
    const struct procamp_fade *fade = &picture->requested.fades[setting];
    Values changes = {0};

    if (procamp_fade_is_running(fade, now))
        fade_us = MAX(fade_us, fade->start + fade->duration - now);
    changes.of[setting] = clamped(picture, setting, value);
    take_changes(picture, changes, now, fade_us);
}

static void add_amount(Picture *picture, Setting setting, double amount, uint64_t now, uint64_t fade_us) {
    Values sums = {0};

    if (is_in_chip(picture, setting))
        sums.of[setting] = value_of_number(destination(picture, setting) + amount);
    else
        add_to_saturation(picture, amount, &sums);
    FOREACH_SETTING(each)
        if (values_have(&sums, each))
            move_to(picture, each, sums.of[each], now, fade_us);
}

static void take_adjustment(Picture *picture, Request *request, uint64_t now) {
    Values *changes = &request->changes, results = {0};

    FOREACH_SETTING(setting)
        if (values_have(changes, setting))
            add_amount(picture, setting, changes->of[setting].number, now, request->fade_us);

    FOREACH_SETTING(setting)
        if (procamp_control_is_picture(setting) && is_in_chip(picture, setting))
            results.of[setting] =
                setting_quantize(picture->image, setting, value_of_number(destination(picture, setting)));
    values_derive_saturation(&results, picture->config->chip);
    FOREACH_SETTING(setting)
        if (values_have(changes, setting))
            changes->of[setting] = results.of[setting];
}

static void forget(Picture *picture, Setting setting) {
    picture->requested.values.of[setting] = (Value){0};
    picture->requested.values.was_reset[setting] = false;
    picture->requested.fades[setting].duration = 0;
    picture->was_unset[setting] = true;
    picture->requested.claims[setting] = CLAIM_PENDING;
}

static void take_unset(Picture *picture, const bool keys[SETTING_COUNT]) {
    FOREACH_SETTING(setting)
        if (keys[setting])
            forget(picture, setting);
    if (keys[PROCAMP_SATURATION]) {
        forget(picture, PROCAMP_CB_SCALE);
        forget(picture, PROCAMP_CR_SCALE);
    }
    want_standard(picture, picture->image, (Value){0});
}

/* Forgetting, rather than saving the defaults, lets a later change of the defaults show. */
static void take_reset(Picture *picture) {
    FOREACH_SETTING(setting)
        if (procamp_control_is_picture(setting) && is_in_chip(picture, setting)) {
            forget(picture, setting);
            picture->requested.values.was_reset[setting] = true;
        }
}

int picture_take(Picture *picture, Request *request, uint64_t now) {
    int r = kernel_check_request(picture->kernel_driver, picture->config, request);

    if (r < 0)
        return r;
    switch (request->kind) {
    case REQUEST_SET:
        return take_set(picture, request, now);
    case REQUEST_ADJUST:
        take_adjustment(picture, request, now);
        break;
    case REQUEST_UNSET:
        take_unset(picture, request->keys);
        break;
    case REQUEST_RESET:
        take_reset(picture);
        break;
    case REQUEST_RESTART:
    case REQUEST_REAPPLY:
        picture_reclaim(picture);
        break;
    }
    return 0;
}

void picture_take_back(Picture *picture, const Requested *requested) {
    Requested failed = picture->requested;

    picture->requested = *requested;
    /* These may have been written in part. */
    FOREACH_SETTING(setting)
        if (failed.claims[setting] == CLAIM_PENDING)
            picture->requested.claims[setting] = CLAIM_PENDING;
    picture_want_goals(picture, picture->image);
}

void picture_recall(Picture *picture, const Values *unsaved) {
    FOREACH_SETTING(setting) {
        if (picture->was_unset[setting] || values_have(&picture->config->defaults, setting))
            continue;
        picture->is_recalled[setting] = values_have(unsaved, setting);
        if (picture->is_recalled[setting])
            picture->requested.values.of[setting] = unsaved->of[setting];
    }
}

void picture_end_recall(Picture *picture, bool chip_is_as_left) {
    FOREACH_SETTING(setting) {
        if (!picture->is_recalled[setting])
            continue;
        picture->is_recalled[setting] = false;
        if (!chip_is_as_left || !value_equal(picture_goal(picture, setting), found_in_chip(picture, setting)))
            forget(picture, setting);
    }
}

bool picture_is_fading(const Picture *picture) {
    FOREACH_SETTING(setting) {
        const struct procamp_fade *fade = &picture->requested.fades[setting];

        if (fade->duration > 0 && procamp_fade_is_running(fade, picture->field_time))
            return true;
    }
    return false;
}

static bool advance_level(Picture *picture, uint8_t luma, double field_rate) {
    struct procamp_level *level = &picture->level;
    double boost = level->boost, lift = level->lift;
    struct procamp_level_tuning tuning = {
        .black = picture->config->luma_black,
        .white = picture->config->luma_white,
        .target = picture_goal(picture, PROCAMP_AUTO_LEVEL_TARGET).number,
        .headroom = setting_range(picture->image, PROCAMP_LUMA_SCALE).maximum /
                    larger(position(picture, PROCAMP_LUMA_SCALE), 0.01),
        .field_rate = field_rate,
    };

    if (level_is_on(picture))
        tuning.strength = picture_goal(picture, PROCAMP_AUTO_LEVEL_STRENGTH).number;
    procamp_level_step(level, &tuning, luma);
    return level->boost != boost || level->lift != lift;
}

bool picture_advance(Picture *picture, uint64_t now, int luma, double field_rate) {
    bool moved = picture_is_fading(picture);

    picture->field_time = now;
    if (luma >= 0 && level_is_active(picture))
        moved |= advance_level(picture, (uint8_t)luma, field_rate);
    else
        picture->level.fields = 0;
    return moved;
}

bool picture_settle(Picture *picture) {
    bool moving = picture_is_fading(picture) || level_is_active(picture);

    memset(picture->requested.fades, 0, sizeof(picture->requested.fades));
    picture->level = (struct procamp_level){0};
    picture->has_stopped = true;
    return moving;
}

/* The colour scales stop together when the larger meets its limit, because their ratio decides the hues. */
static double with_level(const Picture *picture, Setting setting, double number) {
    double lifted = procamp_level_apply(&picture->level, setting, number), largest;

    if (lifted <= number || (setting != PROCAMP_CB_SCALE && setting != PROCAMP_CR_SCALE))
        return lifted;
    largest = larger(position(picture, PROCAMP_CB_SCALE), position(picture, PROCAMP_CR_SCALE));
    return smaller(lifted, number * setting_range(picture->image, setting).maximum / largest);
}

static Value target(const Picture *picture, Setting setting) {
    Value value = baseline(picture, setting);

    if (value.type == PROCAMP_TYPE_NUMBER)
        value.number = with_level(picture, setting, value.number);
    return value;
}

Values picture_targets(const Picture *picture) {
    Values targets = {0};

    FOREACH_SETTING(setting)
        if (is_in_chip(picture, setting))
            targets.of[setting] = target(picture, setting);
    return targets;
}

static void want_targets(const Picture *picture) {
    want_standard(picture, picture->image, (Value){0});
    FOREACH_SETTING(setting)
        if (is_in_chip(picture, setting))
            setting_want(picture->image, setting, target(picture, setting));
}

size_t picture_plan(Picture *picture, size_t (*plan)(procamp_image *image)) {
    size_t n_writes;

    want_targets(picture);
    n_writes = plan(picture->image);
    procamp_base_cover(picture->base);
    return n_writes;
}

void picture_keep_ntsc_range(Picture *picture) {
    size_t n_writes;

    want_targets(picture);
    n_writes = procamp_image_plan(picture->image);
    procamp_image_assume_standard(picture->image, "ntsc");
    want_targets(picture);
    if (procamp_image_plan(picture->image) >= n_writes)
        procamp_image_assume_standard(picture->image, "unknown");
}

static void describe_setting(const Picture *picture, Setting setting, Status *status) {
    Value value = baseline(picture, setting), found = found_in_chip(picture, setting);

    status->applied.of[setting] = found;
    if (value_is_set(value)) {
        status->values.of[setting] = setting_quantize(picture->image, setting, value);
    } else
        status->values.of[setting] = found;

    /* A register can hold more than a setting's range, and a preset cannot. */
    status->goals.of[setting] = picture_goal(picture, setting);
    if (!values_have(&status->goals, setting))
        status->goals.of[setting] = clamped(picture, setting, status->values.of[setting]);
}

void picture_describe(const Picture *picture, Status *status) {
    const procamp_chip *chip = picture->config->chip;

    setting_ranges(picture->image, status->ranges);
    FOREACH_SETTING(setting)
        if (is_in_chip(picture, setting))
            describe_setting(picture, setting, status);
        else if (!setting_has_registers(setting))
            status->values.of[setting] = picture_goal(picture, setting);
    status->values.of[PROCAMP_AUTO_LEVEL].on &= picture->config->poll;
    values_derive_saturation(&status->values, chip);
    values_derive_saturation(&status->applied, chip);

    status->saved = picture->requested.values;
    values_keep(&status->saved, PROCAMP_SAVED);
}
