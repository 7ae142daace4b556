/* SPDX-License-Identifier: MIT */
#include "fuzz.h"
#include "script/script.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ScriptTarget target = {procamp_chip_find(size % 4 ? "adv7393" : "adv8005"), "/dev/i2c-1", 0x2b, 0,
                           size % 3 ? NULL : "PAL"};
    _cleanup_free_ char *text = decoded(data, size);
    uint64_t delay_us = 0;
    Script *script;
    Error error;

    if (!text || !succeeded(script_parse("input", text, &target, &script, &error), &error))
        return 0;
    for (size_t i = 0; i < script->n_steps; i++)
        delay_us += script->steps[i].delay_us;
    expect(script->n_steps > 0 && delay_us <= SCRIPT_DELAY_MAX_S * UINT64_C(1000000) + script->n_steps);
    script_free(script);
    return 0;
}
