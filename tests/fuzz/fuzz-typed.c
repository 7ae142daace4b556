/* SPDX-License-Identifier: MIT */
/* What people type at procampctl, and what they paste into it. */
#include <string.h>

#include "ctl/controls.h"
#include "ctl/i2cdump.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Controls controls = {
        {{"Hue", "degrees", -22.5, 22.5}, {"Brightness", "IRE", -7.5, 15}, {"LumaScale", "factor", 0, 1.5}},
        3};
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

    succeeded(duration_parse("--fade", text, 60000, &ms, &error), &error);
    expect(ms <= 60000);
    while (n < ELEMENTSOF(words) && rest && *rest)
        words[n++] = strsep(&rest, "\n");
    if (succeeded(controls_assign(&controls, words, n, false, &error), &error))
        FOREACH_LISTED(control, &controls)
            expect(control->value >= control->minimum && control->value <= control->maximum);
    return 0;
}
