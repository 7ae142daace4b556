/* SPDX-License-Identifier: MIT */
/* procampd.conf as people write it. */
#include "config/config-file.h"
#include "config/precheck.h"
#include "text-file.h"
#include "unit.h"

#define DEVICE(keys) "devices = (\n{ name = \"tv\"; chip = \"adv7393\"; bus = 1;\n" keys "\n}\n);"
#define TV(keys) DEVICE("address = 0x2a;\n" keys)
#define DEFAULTS "defaults = { hue = -4.0; luma_scale = 1.0; };"
#define CLEAN TV(DEFAULTS)

static Error error;

static int parse_bytes(const void *data, size_t size, Config *config) {
    _cleanup_free_ char *text = NULL;
    int r = text_decode("a.conf", data, size, &text, &error);

    return r < 0 ? r : config_file_parse("a.conf", text, config, &error);
}

static void assert_like_clean(const void *data, size_t size) {
    Config config;
    const DeviceConfig *device;

    require(parse_bytes(data, size, &config) == 0, "%s", error.text);
    ck_assert_uint_eq(config.n_devices, 1);
    device = config.devices[0];
    ck_assert_str_eq(device->name, "tv");
    ck_assert_str_eq(procamp_chip_name(device->chip), "adv7393");
    ck_assert_str_eq(device->bus, "/dev/i2c-1");
    ck_assert_uint_eq(device->address, 0x2a);
    ck_assert_double_eq(device->defaults.of[PROCAMP_HUE].number, -4);
    ck_assert_double_eq(device->defaults.of[PROCAMP_LUMA_SCALE].number, 1);
    ck_assert(!values_have(&device->defaults, PROCAMP_BRIGHTNESS));
    config_file_done(&config);
}

static const char *const spellings[] = {
    CLEAN,
    TV("defaults =\v{ hue = -4, luma_scale = 1, },"),
    "\xef\xbb\xbf" CLEAN,
    CLEAN " # no newline after this",
    "# 4\xb0 f\xfcr NTSC\r\n// @include \"/\"\r/* 99999999999 \" */" CLEAN "\r\n\x1a",
    TV("defaults = { hue = -4; luma_scale = 1; };"),
    TV("defaults = { tint = \"-4,0\u00b0\"; contrast = \"100%\"; };"),
    TV("Defaults: { Hue = \"-4\"; LumaScale = \"1.0\" }"),
    TV("defaults\u00a0= { hue = \u22124; luma-scale = 1e0; }; poll = \"yes\"; force = 0;"),
    "DEVICES = ({ NAME = \"tv\", Chip = \"ADV7393\", bus = \"1\", address = \"0x2A\", defaults = { hue = -4, "
    "luma_scale = 1 } })",
    "devices = ({ name = \"tv\"; chip = \"adv7393\"; bus = \"i2c-1\"; address = 42; defaults = { hue = -4; "
    "luma_scale = 1; }; });",
    /* Release 1.0.0 took each of these with some version of libconfig. */
    TV("defaults = { hue = \"\u22120x4\"; luma_scale = \" 0x1 \"; };"),
    DEVICE("address = 0x0000000000000002a;" DEFAULTS),
    DEVICE("address = 0b101010" DEFAULTS),
    DEVICE("address = 0o52L;" DEFAULTS),
    DEVICE("address = 0Q52;" DEFAULTS),
    "devices = ({ name = \"tv\"; chip = \"adv7393\"; bus = 1; address = 42;" DEFAULTS "},, # last\n);",
};

START_TEST(reads_like_the_clean_file) {
    assert_like_clean(spellings[_i], strlen(spellings[_i]));
}
END_TEST

/* As libconfig 1.5 reads them. */
static const struct {
    const char *written, *meant;
} strings[] = {
    {"boards\\adv.txt", "boards\\adv.txt"},
    {"a\\boot\\video\\A\\q", "a\\boot\\video\\A\\q"},
    {"a\\\\b\\\\\\v\\\"\\\\", "a\\b\\\\v\"\\"},
    {"\\n\\r\\t\\f\\x41\\X42\\x4\\xg", "\n\r\t\fAB\\x4\\xg"},
    {"t\\x00\\X00v", "tv"},
    {"\\x4\\x001", "\\x41"},
};

START_TEST(a_backslash_that_starts_no_escape_stays) {
    char text[200];
    Config config;

    snprintf(
        text, sizeof(text),
        "devices = ({ name = \"tv\"; chip = \"adv7393\"; bus = \"simulated\"; simulation_file = \"%s\"; });",
        strings[_i].written);
    require(parse_bytes(text, strlen(text), &config) == 0, "%s", error.text);
    ck_assert_str_eq(config.devices[0]->simulation_file, strings[_i].meant);
    config_file_done(&config);
}
END_TEST

/* The installed libconfig cannot show what another version would make of a text. */
START_TEST(libconfig_gets_only_what_its_versions_agree_on) {
    char text[] = "a = \"\\a\\b\\v\\x00\\n\"; # \\a\nb = [0x00000000000000002a, 0b11L, 0o17,\n];";
    _cleanup_free_ char *portable = NULL;
    unsigned line;

    ck_assert_int_eq(precheck_text("a.conf", text, &portable, &line, &error), 0);
    ck_assert_str_eq(portable, "a = \"\\\\a\\\\b\\\\v\\n\"; # \\a\nb = [0x2a , 0x3L, 0xf  \n];");
}
END_TEST

START_TEST(defaults_take_every_type_as_procampctl_does) {
    static const char text[] =
        "devices = ({ name = \"a\"; chip = \"adv7393\"; bus = \"simulated\";"
        "  defaults = { auto-level = \"on\"; auto_level_target = \"0x5a\"; dnr = \"50%\"; }; },"
        "{ name = \"b\"; chip = \"adv7184\"; bus = \"simulated\";"
        "  defaults = { free_run_mode = \"Force\"; free_run_colour = \"16,128,129\"; }; });";
    const Values *encoder, *decoder;
    Config config;

    require(parse_bytes(text, strlen(text), &config) == 0, "%s", error.text);
    encoder = &config.devices[0]->defaults;
    decoder = &config.devices[1]->defaults;
    ck_assert(encoder->of[PROCAMP_AUTO_LEVEL].on);
    ck_assert_double_eq(encoder->of[PROCAMP_AUTO_LEVEL_TARGET].number, 90);
    ck_assert_double_eq(encoder->of[PROCAMP_NOISE_REDUCTION].number, 0.5);
    ck_assert_str_eq(decoder->of[PROCAMP_FREE_RUN_MODE].choice, "force");
    ck_assert_mem_eq(decoder->of[PROCAMP_FREE_RUN_COLOR].color, "\x10\x80\x81", 3);
    config_file_done(&config);
}
END_TEST

START_TEST(reads_utf16_and_utf32) {
    size_t width = _i & 4 ? 4 : 2, size = 0;
    bool big_endian = _i & 1, marked = _i & 2;
    uint8_t data[4 * sizeof(CLEAN) + 4] = {0};

    for (int i = marked ? -1 : 0; i < (int)strlen(CLEAN); i++, size += width) {
        unsigned unit = i < 0 ? 0xfeff : (unsigned char)CLEAN[i];

        data[size + (big_endian ? width - 1 : 0)] = (uint8_t)unit;
        data[size + (big_endian ? width - 2 : 1)] = (uint8_t)(unit >> 8);
    }
    assert_like_clean(data, size);
}
END_TEST

START_TEST(converts_characters_beyond_ascii) {
    static const uint8_t data[] = {0xff, 0xfe, 0xe9, 0x00, 0xac, 0x20, 0x3d, 0xd8, 0xfa, 0xdc};
    _cleanup_free_ char *text = NULL;

    ck_assert_int_eq(text_decode("a", data, sizeof(data), &text, &error), 0);
    ck_assert_str_eq(text, "\u00e9\u20ac\U0001f4fa\n");
}
END_TEST

static const struct {
    const char *text, *message;
} mistakes[] = {
    {TV("defaults = { hue = 4,5; };"),
     "a.conf:4: syntax error in `defaults = { hue = 4,5; };`. Write decimals with a point"},
    {"devices = (\n{ name = \"a\"; }\n{ name = \"b\"; });",
     "a.conf:3: syntax error in `{ name = \"b\"; });`. Separate"},
    {TV("init_script = pal.txt;"), "a.conf:4: a stray \".\". Text goes in double quotes"},
    {"devices = ({ name = tv; });", "Put text in double quotes"},
    {"devices = ({ name = \u201ctv\u201d; });", "plain double quotes"},
    {TV("defaults = { hue = 4\u00b0; };"), "without a unit"},
    {TV("poll =\nforce = true;"), "a.conf:4: syntax error in `poll =`. The value is missing"},
    {"devices = (,);", "a.conf:1: syntax error"},
    {DEVICE("address = 2a;"), "0x in front"},
    {DEVICE("address = 4294967338;"), "a.conf:3: the number 4294967338 is too large"},
    {DEVICE("address = 0x10000002a;"), "is too large"},
    {DEVICE("address = 052;"), "decimal or octal"},
    {DEVICE("address = 0o20000000052;"), "the number 0o20000000052 is too large"},
    {DEVICE("address = 0x1000000000000002a;"), "is too large"},
    {DEVICE("address = 0b101012;"), "a.conf:3: syntax error in `address = 0b101012;`"},
    {TV("init_script = \"a\\b\" c;"), "a.conf:4: syntax error in `init_script = \"a\\b\" c;`"},
    {DEVICE("address = 54;"), "looks like hex"},
    {DEVICE("address = 0x54;"),
     "a.conf:3: 0x54 is the datasheet's 8-bit address. Linux uses 7 bits: write 0x2a"},
    {DEVICE("address = 0xd4;"), "not a 7-bit I2C address"},
    {DEVICE("address = 42.5;"), "whole number"},
    {DEVICE(""), "a.conf:2: \"address\" is missing. An ADV7393 is at 0x2a or 0x2b"},
    {DEVICE("adress = 0x2a;"), "a.conf:3: unknown key \"adress\". Did you mean \"address\"?"},
    {TV("Address = 0x2b;"), "a.conf:4: \"Address\" is already set on line 3"},
    {TV("address = 0x2b;"), "a.conf:4: duplicate setting name"},
    {TV("defaults = { contrast = 1;\nluma_scale = 1; };"),
     "a.conf:5: \"luma_scale\" is already set on line 4"},
    {TV("defaults = { contarst = 1; };"), "Did you mean \"contrast\"?"},
    {TV("defaults = { contrast = \"110\u00b0\"; };"), "a.conf:4: LumaScale is not measured in"},
    {TV("defaults = { contrast = \"160%\"; };"), "LumaScale 160% is outside the range 0 to 1.5"},
    {TV("defaults = { auto_level = { traget = 1; }; };"), "Did you mean \"target\"?"},
    {TV("defaults = { auto_level_target = 1; auto_level = { target = 2; }; };"), "is already set"},
    {TV("defaults = { color_bars = \"maybe\"; };"), "takes on or off"},
    {TV("defaults = { free_run_mode = \"off\"; };"), "an ADV7393 has no FreeRunMode"},
    {TV("defaults = { hue = 30; };"), "a.conf:4: Hue 30 is outside the range -22.5 to 22.5"},
    {TV("defaults = { hue = 1e999; };"), "outside the range"},
    {TV("defaults = { hue = \"4,5,6\"; };"), "Hue takes a number"},
    {TV("defaults = { hue = true; };"), "hue must be a number"},
    {TV("defaults = { cb_offset = 1; };"), "an ADV7393 has no CbOffset"},
    {TV("defaults = 4;"), "expected { key = value; ... } in defaults"},
    {TV("hue = 4;"), "goes in a group: defaults"},
    {TV("poll = false; defaults = { auto_level = { enabled = true; }; };"), "needs poll = true"},
    {DEVICE("address = \"54\";"), "looks like hex"},
    {TV("poll = 2;"), "true or false"},
    {TV("luma_black = 240;"), "must be above luma_black"},
    {TV("init_script = \"/\";"), "a.conf:4: cannot read /: it is a folder"},
    {TV("init_script = \"f\xfcr.txt\";"), "Save the file as UTF-8"},
    {TV("init_script_name = \"PAL\";"), "needs an init_script"},
    {TV("simulation_file = \"x\";"), "needs bus = \"simulated\""},
    {TV("}, { name = \"b\"; chip = \"adv7393\"; bus = \"/dev/i2c-1\"; address = 42;"),
     "same bus and address as \"tv\" on line 2"},
    {"devices = ({ name = \"a-b\"; chip = \"adv7393\"; bus = \"simulated\" }, { name = \"a_b\"; chip = "
     "\"adv7393\"; bus = \"simulated\" })",
     "same name"},
    {"devices = ({ name = \"a b\"; chip = \"adv7393\"; bus = 1; });", "letters, digits"},
    {"devices = ({ name = \"a\"; chip = \"adv7399\"; bus = 1; });",
     "a.conf:1: unknown chip \"adv7399\". Known chips: adv7390"},
    {"devices = { name = \"a\"; };", "must be a list"},
    {"\n@include \"/\"\n", "a.conf:2: @include is not supported"},
    {"devices = (\n{ name = \"a; }\n);", "a.conf:2: the closing \" is missing"},
    {"devices = (\n{ name = \"a\";\n);", "a.conf:3: this \")\" does not match the \"{\" on line 2"},
    {"devices = ();\n/* off", "a.conf:2: this /* comment is never closed"},
    {"a = ((((((((((((((((", "nested"},
};

START_TEST(names_file_line_and_cause) {
    Config config = {0};

    ck_assert_int_lt(parse_bytes(mistakes[_i].text, strlen(mistakes[_i].text), &config), 0);
    assert_contains(error.text, mistakes[_i].message);
    ck_assert_uint_eq(config.n_devices, 0);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, reads_like_the_clean_file, spellings);
    add_table_test(tests, a_backslash_that_starts_no_escape_stays, strings);
    tcase_add_test(tests, libconfig_gets_only_what_its_versions_agree_on);
    tcase_add_test(tests, defaults_take_every_type_as_procampctl_does);
    tcase_add_loop_test(tests, reads_utf16_and_utf32, 0, 8);
    tcase_add_test(tests, converts_characters_beyond_ascii);
    add_table_test(tests, names_file_line_and_cause, mistakes);
}
