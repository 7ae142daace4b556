/* SPDX-License-Identifier: MIT */
/* The text of state.cfg, its files, and the pace of saving. */
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>

#include "state/save-pace.h"
#include "state/state-files.h"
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

START_TEST(numbers_come_back_to_the_last_bit) {
    random_seed(1);
    for (unsigned i = 0; i < 500; i++) {
        double hue = random_between(-22.5, 22.5) / (1U << i % 30);
        _cleanup_free_ char *text = NULL;

        clear();
        records_add(&records, "tv", "adv7393")->settings.of[PROCAMP_HUE] = value_of_number(hue);
        text = format();
        require(parse(text, strlen(text)) == 0, "%s", error.text);
        require(STAILQ_FIRST(&records)->settings.of[PROCAMP_HUE].number == hue, "%.17g became %s", hue, text);
    }
}
END_TEST

/* Each goes into one of the places in the file below. */
static const struct {
    unsigned place;
    const char *text;
} flaws[] = {
    {0, "junk = 1;"},
    {1, "{ name = 5; chip = \"adv7393\"; },"},
    {1, "7,"},
    {2, "junk = 1;"},
    {2, "neutral = [ \"huf\" ];"},
    {2, "was_reset = 7;"},
    {3, "huf = 1;"},
    {3, "luma_scale ="},
    {3, "luma_scale = 400;"},
    {3, "luma_scale = \"high\";"},
    {3, "luma_scale = 1,5;"},
    {3, "luma_scale = 010;"},
    {3, "output = \"cvbs;"},
    {3, "auto_level = { traget = 1; };"},
    {4, "{ name = \"\"; values = {}; },"},
    {4, "{ name = \"Night\"; },"},
    {5, "luma_scale = 400;"},
};

START_TEST(a_mistake_costs_nothing_else) {
    const char *at[6] = {"", "", "", "", "", ""};
    const Record *tv;
    char file[600];

    at[flaws[_i].place] = flaws[_i].text;
    snprintf(file, sizeof(file),
             "version = 2;\n%s\ndevices = (\n%s\n{ name = \"tv\"; chip = \"adv7393\";\n%s\n"
             "settings = {\n%s\nhue = 4.0;\n};\npresets = (\n%s\n{ name = \"Day\"; values = {\n%s\nhue = "
             "5.0; }; });\n},\n"
             "{ name = \"in\"; chip = \"adv7184\"; settings = { hue = -45.0; }; });",
             at[0], at[1], at[2], at[3], at[4], at[5]);
    require(parse(file, strlen(file)) == 1, "%s", error.text);
    assert_contains(error.text, "state.cfg:");
    tv = records_find(&records, "tv", NULL);
    ck_assert_double_eq(tv->settings.of[PROCAMP_HUE].number, 4);
    ck_assert(!values_have(&tv->settings, PROCAMP_LUMA_SCALE));
    ck_assert_uint_eq(tv->n_presets, 1);
    ck_assert_double_eq(tv->presets[0].settings.of[PROCAMP_HUE].number, 5);
    ck_assert_double_eq(records_find(&records, "in", NULL)->settings.of[PROCAMP_HUE].number, -45);
}
END_TEST

/* The first of each pair is about the most that the registers hold. NAN stands for damage. */
static const struct {
    const char *chip, *key;
    double saved, taken;
} beyond_range[] = {
    {"adv7393", "brightness", 63 / 2.015631, 22.5},
    {"adv7393", "brightness", 32, NAN},
    {"adv7393", "brightness", -31.75184347, -7.5},
    {"adv7393", "brightness", -32, NAN},
    {"adv7321", "luma_scale", 1023.0 / 512, 1.5},
    {"adv7321", "luma_scale", 2.1, NAN},
    {"adv8005", "sharpness", 6, 4},
    {"adv8005", "sharpness", 7, NAN},
    {"adv7343", "output_gain", -15, -7.5},
    {"adv7343", "output_gain", -16, NAN},
    {"adv7393", "noise_reduction", 15.0 / 8, 1},
    {"adv7393", "noise_reduction", -0.1, NAN},
    {"adv7393", "hue", 23, NAN},
    /* Another decoder's range is no damage, and is not clamped. */
    {"adv7180", "cb_offset", -568, -568},
    {"adv7180", "cb_offset", -569, NAN},
    {"adv7184", "brightness", 30, 30},
    {"adv7184", "brightness", 31, NAN},
    {"adv7393", "auto_level_strength", 1.1, NAN},
};

START_TEST(what_only_a_register_holds_is_taken_at_the_end_of_the_range) {
    int setting = setting_find(beyond_range[_i].key);
    double taken = beyond_range[_i].taken;
    char values[80], file[400];

    snprintf(values, sizeof(values), "{ %s = %.17g; }", beyond_range[_i].key, beyond_range[_i].saved);
    snprintf(file, sizeof(file),
             "version = 2; devices = ({ name = \"tv\"; chip = \"%s\"; settings = %s;"
             "presets = ({ name = \"Day\"; values = %s; }); });",
             beyond_range[_i].chip, values, values);
    require(parse(file, strlen(file)) == (isnan(taken) ? 2 : 0), "%s", error.text);
    if (isnan(taken))
        return;
    ck_assert_double_eq(STAILQ_FIRST(&records)->settings.of[setting].number, taken);
    ck_assert_double_eq(STAILQ_FIRST(&records)->presets[0].settings.of[setting].number, taken);
}
END_TEST

static int folder_sync_errno;

/* Takes the place of the C library's. */
int fsync(int fd) {
    struct stat st;

    if (fstat(fd, &st) < 0 || !S_ISDIR(st.st_mode) || folder_sync_errno == 0)
        return 0;
    errno = folder_sync_errno;
    return -1;
}

/* Returns how many files it held. */
static size_t remove_folder(const char *dir) {
    char pattern[64];
    glob_t found;
    size_t n;

    snprintf(pattern, sizeof(pattern), "%s/*", dir);
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    for (n = 0; n < found.gl_pathc; n++)
        unlink(found.gl_pathv[n]);
    globfree(&found);
    ck_assert_int_eq(rmdir(dir), 0);
    return n;
}

static const struct {
    int sync_errno, result;
    size_t n_files;
} sync_failures[] = {{EINVAL, 0, 2}, {ENOTSUP, 0, 2}, {EIO, -EIO, 1}};

START_TEST(a_folder_that_cannot_be_synced_gathers_no_files) {
    char dir[] = "state-XXXXXX";
    StateFiles files;

    ck_assert_ptr_nonnull(mkdtemp(dir));
    ck_assert_int_eq(state_files_open(&files, dir, &records, &error), 0);
    folder_sync_errno = sync_failures[_i].sync_errno;
    for (unsigned i = 0; i < 3; i++)
        ck_assert_int_eq(state_files_write(&files, "version = 2;\ndevices = ();\n", &error),
                         sync_failures[_i].result);
    state_files_close(&files);
    ck_assert_uint_eq(remove_folder(dir), sync_failures[_i].n_files);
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
    tcase_add_test(tests, numbers_come_back_to_the_last_bit);
    add_table_test(tests, a_mistake_costs_nothing_else, flaws);
    add_table_test(tests, what_only_a_register_holds_is_taken_at_the_end_of_the_range, beyond_range);
    add_table_test(tests, a_folder_that_cannot_be_synced_gathers_no_files, sync_failures);
    tcase_add_test(tests, keeps_a_chip_that_it_does_not_know);
    tcase_add_test(tests, knows_a_newer_version_even_in_newer_syntax);
    tcase_add_test(tests, a_minute_of_dragging_is_about_30_saves);
}
