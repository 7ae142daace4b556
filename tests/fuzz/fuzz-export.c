/* SPDX-License-Identifier: MIT */
/* The file that procampctl import reads. */
#include "ctl/export-file.h"
#include "fuzz.h"

static void expect_whole(const Section *section) {
    expect(text_is_utf8(section->preset));
    for (size_t i = 0; i < section->n; i++)
        expect(section->list[i].line > 0 && section->list[i].name && section->list[i].value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    _cleanup_free_ char *text = decoded(data, size);
    ExportFile file = {0};
    Error error;

    if (!text)
        return 0;
    if (succeeded(export_file_parse("input", text, &file, &error), &error)) {
        expect_whole(&file.settings);
        for (size_t i = 0; i < file.n_presets; i++)
            expect_whole(&file.presets[i]);
    }
    export_file_done(&file);
    return 0;
}
