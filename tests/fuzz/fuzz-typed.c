/* SPDX-License-Identifier: MIT */
/* What people type at procampctl, and what they paste into it. */
#include <string.h>

#include "ctl/i2cdump.h"
#include "ctl/parse.h"
#include "fuzz.h"

static void expect_allowed(Property *setting) {
    Error error;

    expect(setting->is_setting && setting->value.type == setting->spec.type);
    expect(value_check(&setting->spec, &setting->value, &error) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Property list[] = {
        {{"Hue", PROCAMP_TYPE_NUMBER, "degrees", {-22.5, 22.5}}, .is_setting = true},
        {{"Brightness", PROCAMP_TYPE_NUMBER, "IRE", {-7.5, 15}}, .is_setting = true},
        {{"LumaScale", PROCAMP_TYPE_NUMBER, "factor", {0, 1.5}}, .is_setting = true},
        {{"AutoLevelTarget", PROCAMP_TYPE_NUMBER, "", {0, 255}, .is_whole = true}, .is_setting = true},
        {{"ColorBars", PROCAMP_TYPE_SWITCH, ""}, .is_setting = true},
        {{"FreeRunMode", PROCAMP_TYPE_CHOICE, "", .choices = {"off", "auto", "force"}}, .is_setting = true},
        {{"FreeRunColor", PROCAMP_TYPE_COLOR, ""}, .is_setting = true},
        {{"Standard", .unit = ""}},
    };
    Properties properties = {list, ELEMENTSOF(list)};
    _cleanup_free_ char *text = decoded(data, size), *dump = decoded(data, size);
    int registers[DUMP_SIZE];
    char *words[16], *rest = text;
    size_t n = 0;
    uint32_t ms = 0;
    Error error;

    if (!text || !dump)
        return 0;
    if (succeeded(i2cdump_parse("input", dump, registers, &error), &error))
        for (size_t i = 0; i < DUMP_SIZE; i++)
            expect(registers[i] >= DUMP_UNKNOWN && registers[i] <= UINT8_MAX);

    succeeded(parse_duration("--fade", text, 60000, &ms, &error), &error);
    expect(ms <= 60000);
    while (n < ELEMENTSOF(words) && rest && *rest)
        words[n++] = strsep(&rest, "\n");
    if (succeeded(parse_values(&properties, words, n, &error), &error))
        FOREACH_LISTED(property, &properties)
            if (property->chosen)
                expect_allowed(property);
    return 0;
}
