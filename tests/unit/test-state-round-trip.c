/* SPDX-License-Identifier: MIT */
/* Whatever the records hold, the text that is written for them opens whole. */
#include <errno.h>
#include <float.h>
#include <stdio.h>

#include "state/state-format.h"
#include "text-file.h"
#include "text.h"
#include "unit.h"

#define SEEDS 4
#define FILES_PER_SEED 250
#define PICK(table) ((table)[random_below(ELEMENTSOF(table))])

static Records written = STAILQ_HEAD_INITIALIZER(written), expected = STAILQ_HEAD_INITIALIZER(expected),
               opened = STAILQ_HEAD_INITIALIZER(opened);
static Error error;

static void clear(void) {
    records_clear(&written);
    records_clear(&expected);
    records_clear(&opened);
}

static void write_and_open(const Records *from, Records *to) {
    _cleanup_free_ char *file = NULL, *text = NULL;

    ck_assert_int_eq(state_format(from, &file), 0);
    require(text_decode("state.cfg", file, strlen(file), &text, &error) == 0, "%s", error.text);
    require(state_parse("state.cfg", text, to, &error) == 0, "%s", error.text);
}

/* May be empty. */
static void random_text(char *text, size_t size) {
    static const char *const pieces[] = {
        "a",    "b",    "v",        "x00",    "4",      " ",      "\\",         "\"",
        "#",    "/*",   "@include", ",)",     "}",      "\n",     "\r",         "\a",
        "\x1a", "\x7f", "0b11",     "\u00e9", "\u2212", "\ufeff", "\U0001f4fa", "\nversion=9",
    };

    *text = '\0';
    for (unsigned n = random_below((unsigned)size); n > 0; n--) {
        const char *piece = PICK(pieces);

        if (strlen(text) + strlen(piece) < size)
            text_append(text, size, "", "%s", piece);
    }
}

static double random_number(Range range) {
    static const double oddities[] = {NAN,  INFINITY, -INFINITY, DBL_MAX, -DBL_MAX, DBL_TRUE_MIN,
                                      -0.0, 1e15,     3e9,       1e-5,    255.5};

    if (random_below(4) == 0)
        return PICK(oddities);
    return random_between(range.minimum - 1, range.maximum + 1);
}

/* Among decoders, the ADV7180 has the widest brightness and the ADV7184 the widest offsets. */
static bool fits_another_decoder(const ValueSpec *spec, double number) {
    if (strcmp(spec->unit, "mV") == 0)
        return fabs(number) <= 568;
    return strcmp(spec->unit, "IRE") == 0 && spec->range.minimum == -spec->range.maximum &&
           fabs(number) <= 30;
}

/* Each of these two gives a value, and sets what must come back for it. */
static Value number_to_save(const ValueSpec *spec, Value *ret_expected) {
    double number = random_number(spec ? spec->range : (Range){-300, 300}), back = number;

    if (spec && !isnan(number) && !fits_another_decoder(spec, number))
        back = fmin(fmax(number, spec->range.minimum), spec->range.maximum);
    if (spec && spec->is_whole)
        back = round(back);
    if (isfinite(back))
        *ret_expected = value_of_number(back);
    return value_of_number(number);
}

static Value choice_to_save(const ValueSpec *spec, Value *ret_expected) {
    char name[CHOICE_SIZE + 8];
    unsigned n = 0;

    while (spec && spec->choices[n])
        n++;
    random_text(name, sizeof(name));
    *ret_expected = value_of_choice(n > 0 && random_below(2) ? spec->choices[random_below(n)] : name);
    return *ret_expected;
}

/* `spec` is NULL for a setting that the chip lacks. */
static Value value_to_save(Setting setting, const ValueSpec *spec, Value *ret_expected) {
    switch (setting_type(setting)) {
    case PROCAMP_TYPE_NUMBER:
        return number_to_save(spec, ret_expected);
    case PROCAMP_TYPE_CHOICE:
        return choice_to_save(spec, ret_expected);
    case PROCAMP_TYPE_SWITCH:
        *ret_expected = value_of_switch(random_below(2));
        return *ret_expected;
    default:
        *ret_expected = (Value){PROCAMP_TYPE_COLOR};
        for (unsigned i = 0; i < COLOR_PARTS; i++)
            ret_expected->color[i] = (uint8_t)random_below(256);
        return *ret_expected;
    }
}

static void random_values(const procamp_chip *chip, Values *values, Values *back) {
    unsigned density = 1 + random_below(4);
    Range ranges[SETTING_COUNT];

    *values = *back = (Values){0};
    if (chip)
        ck_assert_int_eq(setting_widest_ranges(chip, ranges), 0);
    FOREACH_SETTING(setting) {
        bool exists = chip && setting_exists(chip, setting);
        ValueSpec spec = {0};

        if (random_below(4) >= density)
            continue;
        if (exists)
            spec = setting_spec(chip, setting, ranges[setting]);
        if (setting_type(setting) == PROCAMP_TYPE_NONE || random_below(50) == 0)
            values->of[setting] =
                (Value){.type = (setting_type(setting) == PROCAMP_TYPE_COLOR) ? PROCAMP_TYPE_SWITCH
                                                                              : PROCAMP_TYPE_COLOR};
        else
            values->of[setting] = value_to_save(setting, exists ? &spec : NULL, &back->of[setting]);
    }
    if (chip)
        values_spread_saturation(back, chip);
}

static void add_random_preset(const procamp_chip *chip, Record *record, Record *twin) {
    char name[PRESET_NAME_MAX + 8];
    Values values, back;

    random_text(name, sizeof(name));
    random_values(chip, &values, &back);
    if (record_put_preset(record, name, &values, &error) == 0)
        ck_assert_int_eq(record_put_preset(twin, name, &back, &error), 0);
}

static void add_random_record(void) {
    char name[100], chip_name[40];
    const procamp_chip *chip;
    Record *record, *twin;
    unsigned n_chips = 0;

    while (procamp_chip_at(n_chips))
        n_chips++;
    chip = procamp_chip_at(random_below(n_chips + 5));
    random_text(name, sizeof(name));
    random_text(chip_name, sizeof(chip_name));
    if (chip)
        snprintf(chip_name, sizeof(chip_name), "%s", procamp_chip_name(chip));
    if (records_find(&written, name, chip_name))
        return;

    record = records_add(&written, name, chip_name);
    twin = records_add(&expected, name, chip_name);
    random_values(chip, &record->settings, &twin->settings);
    FOREACH_SETTING(setting) {
        record->settings.was_reset[setting] = random_below(4) == 0;
        if (setting_type(setting) != PROCAMP_TYPE_NONE)
            twin->settings.was_reset[setting] = record->settings.was_reset[setting];
    }
    for (unsigned n = random_below(30) == 0 ? 2 * PRESETS_MAX : random_below(3); n > 0; n--)
        add_random_preset(chip, record, twin);
}

static void assert_same_values(const Values *actual, const Values *wanted) {
    FOREACH_SETTING(setting)
        require(value_equal(actual->of[setting], wanted->of[setting]), "%s differs", setting_name(setting));
    require(values_equal(actual, wanted), "the neutral settings differ");
}

static void assert_came_back(const Record *wanted) {
    const Record *actual = records_find(&opened, wanted->name, wanted->chip);

    require(actual && actual->n_presets == wanted->n_presets, "a device or a preset is missing");
    assert_same_values(&actual->settings, &wanted->settings);
    for (size_t i = 0; i < wanted->n_presets; i++) {
        require(strcmp(actual->presets[i].name, wanted->presets[i].name) == 0, "a preset's name differs");
        assert_same_values(&actual->presets[i].settings, &wanted->presets[i].settings);
    }
}

START_TEST(random_records_come_back) {
    random_seed((uint64_t)_i);
    for (unsigned i = 0; i < FILES_PER_SEED; i++) {
        const Record *wanted;

        clear();
        for (unsigned n = random_below(4); n > 0; n--)
            add_random_record();
        write_and_open(&written, &opened);
        STAILQ_FOREACH(wanted, &expected, next)
            if (!record_is_empty(wanted))
                assert_came_back(wanted);
    }
}
END_TEST

START_TEST(a_long_choice_is_not_cut_inside_a_character) {
    char file[] = "version = 2; devices = ({ name = \"tv\"; chip = \"adv7393\";"
                  "settings = { output = \"1234567890123456789012\u00e9\"; }; });\n";

    ck_assert_int_eq(state_parse("state.cfg", file, &written, &error), 0);
    write_and_open(&written, &opened);
    assert_came_back(STAILQ_FIRST(&written));
}
END_TEST

static const char *const not_text[] = {"f\xfcr", "\xe2\x82", "\xef\xbf\xbe", "\xed\xa0\x80"};

START_TEST(a_preset_needs_a_name_that_can_be_read) {
    Record *record = records_add(&written, "tv", "adv7393");

    ck_assert_int_eq(record_put_preset(record, not_text[_i], &record->settings, &error), -EINVAL);
}
END_TEST

static void add_device(const char *name) {
    records_add(&written, name, "adv9999")->settings.was_reset[PROCAMP_HUE] = true;
}

START_TEST(no_more_devices_are_written_than_are_read) {
    char name[16], *text = NULL;

    for (unsigned i = 0; i < 10000; i++) {
        snprintf(name, sizeof(name), "%u", i);
        add_device(name);
    }
    records_add(&written, "empty", "adv7393");
    write_and_open(&written, &opened);
    add_device("one more");
    ck_assert_int_eq(state_format(&written, &text), -EFBIG);
}
END_TEST

START_TEST(no_more_bytes_are_written_than_are_read) {
    /* Each takes four bytes in the file. */
    size_t length = 64 * MIB / 4;
    _cleanup_free_ char *name = calloc(length + 1, 1);
    char *text = NULL;

    add_device(memset(name, '\a', length));
    ck_assert_int_eq(state_format(&written, &text), -EFBIG);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, clear);
    tcase_add_loop_test(tests, random_records_come_back, 0, SEEDS);
    tcase_add_test(tests, a_long_choice_is_not_cut_inside_a_character);
    add_table_test(tests, a_preset_needs_a_name_that_can_be_read, not_text);
    tcase_add_test(tests, no_more_devices_are_written_than_are_read);
    tcase_add_test(tests, no_more_bytes_are_written_than_are_read);
}
