/* SPDX-License-Identifier: MIT */
/* Start-up scripts of every form are refused in good order, or give steps within the limits. */
#include "fuzz.h"
#include "script/script.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ScriptTarget target = {
        .chip = procamp_chip_find(size % 4 ? "adv7393" : "adv8005"),
        .bus = "/dev/i2c-1",
        .address = 0x2b,
        .name = size % 3 ? NULL : "PAL",
    };
    _cleanup_free_ char *text = decoded(data, size);
    uint64_t delay_us = 0;
    unsigned lines = 1;
    Script *script;
    Error error;

    if (!text)
        return 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n';
    if (!succeeded(script_parse("input", text, &target, &script, &error), &error))
        return 0;
    for (size_t i = 0; i < script->n_steps; i++) {
        expect(script->steps[i].line >= 1 && script->steps[i].line <= lines);
        delay_us += script->steps[i].delay_us;
    }
    expect(script->n_steps <= SCRIPT_STEPS_MAX);
    expect(script->n_steps > 0 && delay_us <= SCRIPT_DELAY_MAX_S * UINT64_C(1000000) + script->n_steps);
    script_free(script);
    return 0;
}
