/* SPDX-License-Identifier: MIT */
#include "values.h"

bool values_equal(const Values *a, const Values *b) {
    FOREACH_SETTING(setting)
        if (!value_equal(a->of[setting], b->of[setting]) || a->was_reset[setting] != b->was_reset[setting])
            return false;
    return true;
}

int values_check(Values *values, const procamp_chip *chip, const Range ranges[SETTING_COUNT], Error *error) {
    FOREACH_SETTING(setting) {
        ValueSpec spec;
        int r;

        if (!values_have(values, setting))
            continue;
        spec = setting_spec(chip, setting, ranges[setting]);
        r = value_check(&spec, &values->of[setting], error);
        if (r < 0)
            return r;
    }
    return 0;
}

void values_keep(Values *values, enum procamp_keeping keeping) {
    FOREACH_SETTING(setting)
        if (procamp_setting_row(setting)->keeping < keeping)
            values->of[setting] = (Value){0};
}

void values_spread_saturation(Values *values, const procamp_chip *chip) {
    if (setting_is_stored(chip, PROCAMP_SATURATION))
        return;
    for (Setting scale = PROCAMP_CB_SCALE; scale <= PROCAMP_CR_SCALE; scale++)
        if (!values_have(values, scale))
            values->of[scale] = values->of[PROCAMP_SATURATION];
    values->of[PROCAMP_SATURATION] = (Value){0};
}

void values_derive_saturation(Values *values, const procamp_chip *chip) {
    if (setting_is_stored(chip, PROCAMP_SATURATION))
        return;
    values->of[PROCAMP_SATURATION] =
        value_of_number((values->of[PROCAMP_CB_SCALE].number + values->of[PROCAMP_CR_SCALE].number) / 2);
}
