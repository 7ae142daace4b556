/* SPDX-License-Identifier: MIT */
#include "change-warnings.h"

#include <ctype.h>
#include <string.h>

#include "text.h"
#include "variant.h"

static bool has_word(const char *text, const char *word) {
    for (const char *at = text; (at = strstr(at, word)); at++)
        if ((at == text || at[-1] == ' ') && !isalnum((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

/* The daemon's warning names the setting that it is about, or says that no setting can show. */
static bool concerns(const char *warning, const char *setting) {
    if (has_word(warning, "no effect") || has_word(warning, "no picture"))
        return true;
    /* An encoder has no saturation of its own. */
    if (strcmp(setting, "Saturation") == 0 && (has_word(warning, "CbScale") || has_word(warning, "CrScale")))
        return true;
    return has_word(warning, setting);
}

static bool concerns_chosen(const char *warning, const Properties *properties) {
    FOREACH_LISTED(setting, properties)
        if (setting->chosen && concerns(warning, setting->spec.name))
            return true;
    return false;
}

void warn_of_chosen(Client *client) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    _cleanup_(property_done) Property warnings = {0};
    Error ignored;

    /* The change was made, so a failure here is not the command's. */
    if (client_call(client, PROPERTIES_INTERFACE, "Get", &reply, &ignored, "ss", DEVICE_INTERFACE,
                    "Warnings") < 0)
        return;
    if (variant_read(reply, &warnings) < 0)
        return;
    for (char **warning = warnings.texts; warning && *warning; warning++) {
        if (!concerns_chosen(*warning, &client->device->properties))
            continue;
        text_make_printable(*warning);
        fprintf(stderr, "procampctl: warning: %s: %s\n", client->device->name, *warning);
    }
}
