/* SPDX-License-Identifier: MIT */
/* From format 3 on, what a newer procamp has saved is kept and written back. */
#include <errno.h>
#include <stdio.h>

#include "state/renaming.h"
#include "state/state-format.h"
#include "text.h"
#include "unit.h"

#define LONG_CHOICE "a-choice-whose-name-is-longer-than-any-of-ours"

static Records records = STAILQ_HEAD_INITIALIZER(records), backup = STAILQ_HEAD_INITIALIZER(backup);
static Error error;
static char saved[8192];

static void clear(void) {
    records_clear(&records);
    records_clear(&backup);
}

static int parse(const char *file, Records *to) {
    _cleanup_free_ char *text = NULL;

    records_clear(to);
    ck_assert_int_eq(text_decode("state.cfg", file, strlen(file), &text, &error), 0);
    return state_parse("state.cfg", text, to, &error);
}

/* Checks that the text opens whole and is stable, and leaves it in `saved` without its layout. */
static void save(void) {
    _cleanup_free_ char *text = NULL, *again = NULL;
    char *out = saved;

    ck_assert_int_eq(state_format(&records, &text), 0);
    require(parse(text, &records) == 0, "%s", error.text);
    ck_assert_int_eq(state_format(&records, &again), 0);
    ck_assert_str_eq(text, again);
    for (const char *in = text; *in; in++)
        if (!strchr(" \n", *in))
            *out++ = *in;
    *out = '\0';
}

#define assert_lacks(part) ck_assert_msg(!strstr(saved, (part)), "\"%s\" has \"%s\"", saved, (part))

enum {
    TOP,
    DEVICE,
    SETTINGS,
    AUTO_LEVEL,
    PRESET,
    VALUES,
    PLACES
};

static int open_with(int version, int place, const char *text, Records *to) {
    const char *at[PLACES] = {"", "", "", "", "", ""};
    char file[2048];

    at[place] = text;
    snprintf(file, sizeof(file),
             "%s\nversion = %d; devices = ({ name = \"tv\"; chip = \"adv7393\"; %s\n"
             "settings = { hue = 4.0; %s auto_level = { target = 90; %s }; };\n"
             "presets = ({ name = \"Day\"; %s values = { hue = 5.0; %s }; }); });",
             at[TOP], version, at[DEVICE], at[SETTINGS], at[AUTO_LEVEL], at[PRESET], at[VALUES]);
    return parse(file, to);
}

static void open_whole(int place, const char *text) {
    require(open_with(3, place, text, &records) == 0, "%s", error.text);
}

static const char *const unknown_keys[] = {
    "zoom=-2;",
    "zoom=0.1;",
    "zoom=true;",
    "zoom=5000000000L;",
    "zoom=[1L,-9223372036854775807L];",
    "zoom=[1e999,-1e999];",
    "zoom=\"\\\";};@include\\n\\\\x41\u00e9\";",
    "zoom=\"f\\xFCr\";",
    "zoom={hue=\"x\";a=(1,[],(),{},{b=[\"c\"];});};",
    "zoom_x=1;ZoomX=2;",
    "version9=1;",
};

START_TEST(an_unknown_key_comes_back_in_its_place) {
    static const char *const follows[PLACES] = {
        "version=3;", "});", "auto_level={target=90;};", "target=90;", "values={hue=5.0;};", "hue=5.0;"};

    for (int place = 0; place < PLACES; place++) {
        char expected[200];

        open_whole(place, unknown_keys[_i]);
        save();
        snprintf(expected, sizeof(expected), "%s%s", follows[place], unknown_keys[_i]);
        assert_contains(saved, expected);
        ck_assert_double_eq(STAILQ_FIRST(&records)->settings.of[PROCAMP_HUE].number, 4);
    }
}
END_TEST

START_TEST(in_older_formats_it_is_damage) {
    for (int place = 0; place < PLACES; place++) {
        ck_assert_int_eq(open_with(_i, place, "zoom = 1;", &records), 1);
        save();
        assert_lacks("zoom");
    }
}
END_TEST

static const char *const mistakes[] = {"luma_scale = 400;", "luma_scale = \"high\";", "Hue = 1;"};

START_TEST(a_wrong_value_of_a_known_key_is_still_damage) {
    ck_assert_int_eq(open_with(3, SETTINGS, mistakes[_i], &records), 1);
}
END_TEST

static const char *const neutral_lists[] = {
    "neutral=[\"gamma\",\"zoom\",\"tilt\"];",
    "neutral=(\"gamma\",\"zoom\",{a=1;},7);",
};

START_TEST(unknown_neutral_controls_come_back) {
    open_whole(DEVICE, neutral_lists[_i]);
    ck_assert(STAILQ_FIRST(&records)->settings.was_reset[PROCAMP_GAMMA]);
    save();
    assert_contains(saved, neutral_lists[_i]);
    STAILQ_FIRST(&records)->settings.was_reset[PROCAMP_GAMMA] = false;
    save();
    assert_contains(saved, "\"zoom\"");
    assert_lacks("gamma");
}
END_TEST

static const char *const whole_devices[] = {
    "{name=\"x\";chip=\"adv9999\";neutral=5;settings={hue=\"warm\";Tint=1;};presets=({a=1;});}",
    "{name=\"x\";chip=\"adv7393\";settings={zoom=1;};}",
    "{name=\"x\";chip=\"adv7393\";neutral=[1,2];}",
};

START_TEST(a_device_with_nothing_known_comes_back) {
    char file[200];

    snprintf(file, sizeof(file), "version = 3; devices = (%s);", whole_devices[_i]);
    require(parse(file, &records) == 0, "%s", error.text);
    save();
    assert_contains(saved, whole_devices[_i]);
}
END_TEST

START_TEST(an_unknown_choice_stays_until_its_setting_changes) {
    Value *output;

    open_whole(SETTINGS, "Output = \"" LONG_CHOICE "\"; aspect = \"21:9\";");
    save();
    assert_contains(saved, "output=\"" LONG_CHOICE "\";aspect=\"21:9\";");
    output = &STAILQ_FIRST(&records)->settings.of[PROCAMP_OUTPUT];
    *output = _i ? value_of_choice("cvbs") : (Value){0};
    save();
    assert_lacks("a-choice");
    ck_assert_int_eq(strstr(saved, "output=\"cvbs\";") != NULL, _i);
}
END_TEST

START_TEST(a_preset_takes_its_unknown_keys_along) {
    Record *tv;

    open_whole(_i % 2 ? PRESET : VALUES, "zoom = 1;");
    tv = STAILQ_FIRST(&records);
    ck_assert_int_eq(records_put_preset(&records, tv, "A", &tv->settings, &error), 0);
    save();
    assert_contains(saved, "target=90;};};},{name=\"Day\";");
    assert_contains(saved, "zoom");

    tv = STAILQ_FIRST(&records);
    if (_i / 2)
        records_remove_preset(&records, tv, "Day");
    else
        ck_assert_int_eq(records_put_preset(&records, tv, "Day", &tv->settings, &error), 0);
    save();
    assert_lacks("zoom");
}
END_TEST

START_TEST(the_backup_fills_in_unknown_keys) {
    ck_assert_int_eq(open_with(3, _i, "zoom = 1; tilt = 1;", &backup), 0);
    open_whole(_i, "zoom = 2;");
    ck_assert_int_eq(records_fill_gaps(&records, &backup), 0);
    save();
    assert_contains(saved, "zoom=2;tilt=1;");

    records_clear(&records);
    ck_assert_int_eq(records_fill_gaps(&records, &backup), 0);
    save();
    assert_contains(saved, "zoom=1;tilt=1;");
}
END_TEST

START_TEST(no_more_keys_are_written_than_are_read) {
    char keys[1024] = "", *text = NULL;

    /* With the two known ones, the group is full. */
    for (unsigned i = 0; i < 62; i++)
        text_append(keys, sizeof(keys), " ", "k%u = 1;", i);
    open_whole(SETTINGS, keys);
    save();
    STAILQ_FIRST(&records)->settings.of[PROCAMP_GAMMA] = value_of_number(1);
    ck_assert_int_eq(state_format(&records, &text), -EFBIG);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, clear);
    add_table_test(tests, an_unknown_key_comes_back_in_its_place, unknown_keys);
    tcase_add_loop_test(tests, in_older_formats_it_is_damage, 1, 3);
    add_table_test(tests, a_wrong_value_of_a_known_key_is_still_damage, mistakes);
    add_table_test(tests, unknown_neutral_controls_come_back, neutral_lists);
    add_table_test(tests, a_device_with_nothing_known_comes_back, whole_devices);
    tcase_add_loop_test(tests, an_unknown_choice_stays_until_its_setting_changes, 0, 2);
    tcase_add_loop_test(tests, a_preset_takes_its_unknown_keys_along, 0, 4);
    tcase_add_loop_test(tests, the_backup_fills_in_unknown_keys, 0, PLACES);
    tcase_add_test(tests, no_more_keys_are_written_than_are_read);
}
