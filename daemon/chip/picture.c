/* SPDX-License-Identifier: MIT */
#include "picture.h"

#include <errno.h>
#include <string.h>

void picture_init(Picture *picture, const DeviceConfig *config, procamp_image *image, const Settings *saved) {
    *picture = (Picture){.config = config, .image = image, .requested.settings = *saved};
    settings_clear(&picture->to_restore);
}

static bool is_stored(const Picture *picture, procamp_control control) {
    return control_is_stored(picture->config->chip, control);
}

static double neutral(const Picture *picture, unsigned setting) {
    return setting_range(picture->image, setting).neutral;
}

/* What a setting should end up as, or NaN to leave it as found. */
static double goal(const Picture *picture, unsigned setting) {
    const Settings *settings = &picture->requested.settings;

    if (settings_has(settings, setting))
        return settings->value[setting];
    if (settings_has(&picture->config->defaults, setting))
        return picture->config->defaults.value[setting];
    if (setting >= PROCAMP_CONTROL_COUNT || (settings->neutral && procamp_control_is_picture(setting)))
        return neutral(picture, setting);
    return NAN;
}

static double in_chip(const Picture *picture, procamp_control control) {
    double value;

    return procamp_image_get(picture->image, control, &value) >= 0 ? value : neutral(picture, control);
}

/* The user's value at this point of any fade, within today's range, or NaN. */
static double baseline(const Picture *picture, procamp_control control) {
    double value = goal(picture, control);

    if (isnan(value))
        return NAN;
    return procamp_fade_value(&picture->requested.fades[control],
                              procamp_image_clamp(picture->image, control, value), picture->field_time);
}

static double position(const Picture *picture, procamp_control control) {
    double value = baseline(picture, control);

    return isnan(value) ? in_chip(picture, control) : value;
}

static double mean_scale(const double *values) {
    return (values[PROCAMP_CB_SCALE] + values[PROCAMP_CR_SCALE]) / 2;
}

static void take_changes(Picture *picture, Settings changes, uint64_t now, uint64_t fade_us) {
    settings_spread_saturation(&changes, picture->config->chip);
    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        if (!settings_has(&changes, i))
            continue;
        if (i < PROCAMP_CONTROL_COUNT)
            picture->requested.fades[i] = (struct procamp_fade){position(picture, i), now, fade_us};
        picture->requested.settings.value[i] = changes.value[i];
    }
}

/* Adds to the value as it was asked for, not as it was rounded, so that small turns of a knob add up. */
static double take_adjustment(Picture *picture, procamp_control control, double delta) {
    double from = is_stored(picture, control)
                      ? position(picture, control)
                      : (position(picture, PROCAMP_CB_SCALE) + position(picture, PROCAMP_CR_SCALE)) / 2;
    Settings changes;

    settings_clear(&changes);
    changes.value[control] = procamp_image_clamp(picture->image, control, from + delta);
    take_changes(picture, changes, 0, 0);
    return procamp_image_quantize(picture->image, control, changes.value[control]);
}

int picture_take(Picture *picture, Request *request, uint64_t now) {
    switch (request->kind) {
    case REQUEST_SET:
        for (unsigned i = 0; i < SETTING_COUNT && !request->from_preset; i++)
            if (settings_has(&request->changes, i) &&
                setting_check(i, setting_range(picture->image, i), request->changes.value[i],
                              &request->error) < 0)
                return -ERANGE;
        take_changes(picture, request->changes, now, request->fade_us);
        break;
    case REQUEST_ADJUST:
        request->amount = take_adjustment(picture, request->control, request->amount);
        break;
    case REQUEST_RESET:
        /* Forgetting, rather than saving the defaults, lets a later change of the defaults show. */
        picture->requested.settings.neutral = true;
        FOREACH_CONTROL(control)
            if (procamp_control_is_picture(control)) {
                picture->requested.settings.value[control] = NAN;
                picture->requested.fades[control].duration = 0;
            }
        break;
    case REQUEST_REAPPLY:
        break;
    }
    return 0;
}

void picture_take_back(Picture *picture, const Requested *requested, const Status *before) {
    Settings attempted;

    FOREACH_CONTROL(control)
        attempted.value[control] = goal(picture, control);
    picture->requested = *requested;
    FOREACH_CONTROL(control)
        if (is_stored(picture, control) && settings_has(&attempted, control) && isnan(goal(picture, control)))
            picture->to_restore.value[control] = before->values[control];
}

void picture_confirm(Picture *picture) {
    settings_clear(&picture->to_restore);
}

static bool levels(const Picture *picture) {
    return picture->config->poll && goal(picture, SETTING_LEVEL_ENABLED) > 0;
}

bool picture_is_fading(const Picture *picture) {
    FOREACH_CONTROL(control)
        if (procamp_fade_is_running(&picture->requested.fades[control], picture->field_time))
            return true;
    return false;
}

static bool advance_level(Picture *picture, uint8_t luma, double field_rate) {
    struct procamp_level *level = &picture->level;
    double boost = level->boost, lift = level->lift;
    struct procamp_level_tuning tuning = {
        .black = picture->config->luma_black,
        .white = picture->config->luma_white,
        .target = goal(picture, SETTING_LEVEL_TARGET),
        .strength = levels(picture) ? goal(picture, SETTING_LEVEL_STRENGTH) : 0,
        .headroom = setting_range(picture->image, PROCAMP_LUMA_SCALE).maximum /
                    fmax(position(picture, PROCAMP_LUMA_SCALE), 0.01),
        .field_rate = field_rate,
    };

    procamp_level_step(level, &tuning, luma);
    return level->boost != boost || level->lift != lift;
}

bool picture_advance(Picture *picture, uint64_t now, int luma, double field_rate) {
    bool moved = picture_is_fading(picture);

    picture->field_time = now;
    if (luma >= 0 && (levels(picture) || !procamp_level_is_at_rest(&picture->level)))
        moved |= advance_level(picture, (uint8_t)luma, field_rate);
    else
        picture->level.fields = 0;
    return moved;
}

bool picture_settle(Picture *picture) {
    bool moving = picture_is_fading(picture) || !procamp_level_is_at_rest(&picture->level);

    memset(picture->requested.fades, 0, sizeof(picture->requested.fades));
    picture->level = (struct procamp_level){0};
    return moving;
}

void picture_set_targets(Picture *picture) {
    FOREACH_CONTROL(control) {
        double value;

        if (!is_stored(picture, control))
            continue;
        /* Once we move a control, the chip no longer shows its baseline. So that becomes a setting. */
        if (levels(picture) && procamp_level_moves(control) && isnan(goal(picture, control)))
            picture->requested.settings.value[control] =
                procamp_image_clamp(picture->image, control, in_chip(picture, control));

        value = procamp_level_apply(&picture->level, control, baseline(picture, control));
        if (isnan(value) && settings_has(&picture->to_restore, control) &&
            picture->to_restore.value[control] != in_chip(picture, control))
            value = picture->to_restore.value[control];

        if (isnan(value))
            procamp_image_unset(picture->image, control);
        else
            procamp_image_set(picture->image, control, procamp_image_clamp(picture->image, control, value));
    }

    /* A reset between loading these and enabling them would leave zeros, which would pass for "as found". */
    FOREACH_CONTROL(control)
        if (is_stored(picture, control) && procamp_image_needs_neutral(picture->image, control))
            picture->to_restore.value[control] = neutral(picture, control);
}

void picture_describe(const Picture *picture, Status *status) {
    for (unsigned i = 0; i < SETTING_COUNT; i++)
        status->ranges[i] = setting_range(picture->image, i);
    for (unsigned i = PROCAMP_CONTROL_COUNT; i < SETTING_COUNT; i++)
        status->values[i] = goal(picture, i);
    status->values[SETTING_LEVEL_ENABLED] = levels(picture);

    FOREACH_CONTROL(control) {
        double value;

        if (!is_stored(picture, control))
            continue;
        value = baseline(picture, control);
        status->applied[control] = in_chip(picture, control);
        status->values[control] =
            isnan(value) ? status->applied[control] : procamp_image_quantize(picture->image, control, value);
        status->goals[control] = isnan(value)
                                     ? procamp_image_clamp(picture->image, control, status->applied[control])
                                     : goal(picture, control);
    }
    if (!is_stored(picture, PROCAMP_SATURATION)) {
        status->values[PROCAMP_SATURATION] = mean_scale(status->values);
        status->applied[PROCAMP_SATURATION] = mean_scale(status->applied);
    }

    status->settings = picture->requested.settings;
    /* Nobody wants to boot into colour bars. */
    status->settings.value[PROCAMP_COLOR_BARS] = NAN;
}
