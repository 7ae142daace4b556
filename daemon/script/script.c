/* SPDX-License-Identifier: MIT */
#include "script.h"

#include "steps.h"

int script_parse(const char *path, char *text, const ScriptTarget *target, Script **ret_script,
                 Error *error) {
    _cleanup_(transcript_done) Transcript transcript = {0};
    const Section *section;
    int r = transcript_read(&transcript, path, text, target->name, error);

    if (r < 0)
        return r;
    r = transcript_choose(&transcript, target->name, &section, error);
    if (r < 0)
        return r;
    return steps_make(&transcript, section, target, ret_script, NULL, error);
}

void script_free(Script *script) {
    if (!script)
        return;
    free(script->steps);
    free(script->warnings);
    free(script);
}

uint64_t script_fingerprint(const Script *script) {
    uint64_t hash = 0;

    for (size_t i = 0; script && i < script->n_steps; i++) {
        const ScriptStep *step = &script->steps[i];

        /* Release 1.1 made no pauses, and an upgrade must not run its scripts again. */
        if (step->is_pause)
            continue;
        /* Fingerprints are saved. The address takes bits that no delay within the limit reaches. */
        hash ^= (uint64_t)step->address << 56 | (uint64_t)step->delay_us << 32 | (uint32_t)step->reg << 16 |
                (uint32_t)step->mask << 8 | step->value;
        hash = (hash + 1) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return hash;
}
