/* SPDX-License-Identifier: MIT */
/* The text of state.cfg, and the pace of saving. */
#include <errno.h>
#include <stdio.h>

#include "state/save-pace.h"
#include "state/state-format.h"
#include "text-file.h"
#include "unit.h"

static Records records = STAILQ_HEAD_INITIALIZER(records);
static Error error;

static void clear(void) {
    records_clear(&records);
}

static int parse(const char *data, size_t size) {
    _cleanup_free_ char *text = NULL;

    clear();
    ck_assert_int_eq(text_decode("state.cfg", data, size, &text, &error), 0);
    return state_parse("state.cfg", text, &records, &error);
}

static char *format(void) {
    char *text = NULL;

    ck_assert_int_eq(state_format(&records, &text), 0);
    return text;
}

static const char *const names[] = {
    "Night", "\"; }; ) @include \"/\"", "back\\slash\\x41\\", "two\nlines\r\t\x01\x7f", "# /* //",
    "%s%n",  "\u5915\u65b9 \U0001f4fa", " \u00a0\u2212 ",     "\xef\xbb\xbf",           "\nversion = 9;",
};

START_TEST(a_presets_name_stays_text) {
    Record *record = records_add(&records, "tv", "adv7393");
    _cleanup_free_ char *text = NULL;

    record->settings.of[PROCAMP_HUE] = value_of_number(1e-17);
    ck_assert_int_eq(record_put_preset(record, names[_i], &record->settings, &error), 0);
    text = format();
    require(parse(text, strlen(text)) == 0, "%s", error.text);
    ck_assert_str_eq(STAILQ_FIRST(&records)->presets[0].name, names[_i]);
    ck_assert_double_eq(STAILQ_FIRST(&records)->presets[0].settings.of[PROCAMP_HUE].number, 1e-17);
}
END_TEST

static Value extreme_value(ValueSpec spec, bool highest) {
    size_t last = 0;

    switch (spec.type) {
    case PROCAMP_TYPE_SWITCH:
        return value_of_switch(highest);
    case PROCAMP_TYPE_CHOICE:
        while (highest && spec.choices[last + 1])
            last++;
        return value_of_choice(spec.choices[last]);
    case PROCAMP_TYPE_COLOR:
        return (Value){spec.type, .color = {highest ? 255 : 0, 1, 2}};
    default:
        return value_of_number(highest ? spec.range.maximum : spec.range.minimum);
    }
}

START_TEST(every_setting_of_every_chip_comes_back) {
    for (size_t i = 0; procamp_chip_at(i); i++) {
        const procamp_chip *chip = procamp_chip_at(i);
        _cleanup_free_ char *text = NULL;
        Range ranges[SETTING_COUNT];
        Values settings = {0};

        settings.was_reset[PROCAMP_HUE] = true;
        setting_widest_ranges(chip, ranges);
        FOREACH_SETTING(setting)
            if (setting_is_stored(chip, setting))
                settings.of[setting] = extreme_value(setting_spec(chip, setting, ranges[setting]), _i);
        clear();
        records_add(&records, "tv", procamp_chip_name(chip))->settings = settings;
        text = format();
        require(parse(text, strlen(text)) == 0, "%s", error.text);
        ck_assert(values_equal(&STAILQ_FIRST(&records)->settings, &settings));
    }
}
END_TEST

START_TEST(a_file_cut_anywhere_is_damaged_or_whole) {
    _cleanup_free_ char *text = NULL;

    records_add(&records, "tv", "adv7393")->settings.of[PROCAMP_HUE] = value_of_number(4);
    records_add(&records, "in", "adv7184")->settings.of[PROCAMP_HUE] = value_of_number(-45);
    text = format();
    for (size_t size = 0; size < strlen(text); size++)
        if (parse(text, size) == 0)
            ck_assert_double_eq(records_find(&records, "in", NULL)->settings.of[PROCAMP_HUE].number, -45);
        else
            ck_assert(STAILQ_EMPTY(&records));
}
END_TEST

START_TEST(keeps_a_chip_that_it_does_not_know) {
    static const char file[] =
        "version = 1; devices = ({ name = \"x\"; chip = \"adv9999\"; settings = { hue = 170; }; });";
    _cleanup_free_ char *text = NULL;

    ck_assert_int_eq(parse(file, strlen(file)), 0);
    text = format();
    assert_contains(text, "hue = 170");
}
END_TEST

START_TEST(knows_a_newer_version_even_in_newer_syntax) {
    char file[64];

    snprintf(file, sizeof(file), "version = %d;\ndevices = ( 0b101, );", STATE_VERSION + 1);
    ck_assert_int_eq(parse(file, strlen(file)), -EPROTONOSUPPORT);
}
END_TEST

START_TEST(a_minute_of_dragging_is_about_30_saves) {
    uint64_t last_save = 0, due = NEVER, oldest_change = 0;
    unsigned saves = 0;

    for (uint64_t now = SEC; now < 61 * SEC; now += 10 * MSEC) {
        if (due == NEVER) {
            due = save_due(now, last_save, false);
            oldest_change = now;
        }
        if (now >= due) {
            require(now - oldest_change < 2 * SEC, "a change waited too long");
            last_save = now;
            due = NEVER;
            saves++;
        }
    }
    ck_assert_uint_le(saves, 32);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, clear);
    add_table_test(tests, a_presets_name_stays_text, names);
    tcase_add_loop_test(tests, every_setting_of_every_chip_comes_back, 0, 2);
    tcase_add_test(tests, a_file_cut_anywhere_is_damaged_or_whole);
    tcase_add_test(tests, keeps_a_chip_that_it_does_not_know);
    tcase_add_test(tests, knows_a_newer_version_even_in_newer_syntax);
    tcase_add_test(tests, a_minute_of_dragging_is_about_30_saves);
}
