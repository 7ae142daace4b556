/* SPDX-License-Identifier: MIT */
#include "config/config-file.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    _cleanup_free_ char *text = decoded(data, size);
    Config config;
    Error error;

    if (!text || !succeeded(config_file_parse("/nonexistent/input", text, &config, &error), &error))
        return 0;
    for (size_t i = 0; i < config.n_devices; i++)
        expect(config.devices[i]->address <= 0x77 && text_is_utf8(config.devices[i]->bus));
    config_file_done(&config);
    return 0;
}
