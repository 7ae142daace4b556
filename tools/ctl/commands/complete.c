/* SPDX-License-Identifier: MIT */
/* complete prints the names that a command takes, or the values of one setting, for a shell to offer. */
#include <string.h>

#include "ctl/bus/client.h"
#include "ctl/local-chip.h"
#include "ctl/print/output.h"

static void offer(const char *word) {
    print_text(NULL, word);
    putchar('\n');
}

static void offer_name(const Property *property) {
    SpeltName name = spell_name(property->spec.name);

    offer(name.text);
    for (const char *const *alias = property_aliases(property); *alias; alias++)
        if (!alias_is_only_a_spelling(*alias, name.text))
            offer(*alias);
}

static int offer_values(const Properties *properties, const char *name, Error *error) {
    Property *setting;
    int r = properties_find_setting(properties, name, &setting, error);

    if (r < 0)
        return r;
    if (setting->spec.type == PROCAMP_TYPE_SWITCH)
        puts("on\noff");
    for (const char *const *choice = setting->spec.choices; *choice; choice++)
        offer(*choice);
    if (setting->spec.type == PROCAMP_TYPE_NUMBER)
        puts("min\nmax");
    offer("default");
    return 0;
}

static int complete(const Properties *properties, PropertyFilter *takes, const Arguments *arguments,
                    Error *error) {
    if (arguments->n_words > 1)
        return offer_values(properties, arguments->words[1], error);
    FOREACH_LISTED(property, properties)
        if (takes(property))
            offer_name(property);
    return 0;
}

static int complete_from_daemon(PropertyFilter *takes, const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    return complete(&client.device->properties, takes, arguments, error);
}

static int complete_unset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    r = remote_add_saved_settings(client.device);
    if (r < 0)
        return error_no_memory(error);
    return complete(&client.device->properties, property_is_setting, arguments, error);
}

static int complete_from_library(const Arguments *arguments, Error *error) {
    _cleanup_(local_chip_done) LocalChip chip = {0};
    int r = local_chip_open(&chip, arguments, error);

    if (r < 0)
        return r;
    r = local_chip_list_settings(&chip, error);
    if (r < 0)
        return r;
    return complete(&chip.settings, local_setting_has_registers, arguments, error);
}

int command_complete(const Arguments *arguments, Error *error) {
    const char *command = arguments->words[0];

    if (strcmp(command, "get") == 0)
        return complete_from_daemon(property_is_any, arguments, error);
    if (strcmp(command, "set") == 0 || strcmp(command, "reset") == 0)
        return complete_from_daemon(property_is_setting, arguments, error);
    if (strcmp(command, "adjust") == 0)
        return complete_from_daemon(property_is_picture_control, arguments, error);
    if (strcmp(command, "unset") == 0)
        return complete_unset(arguments, error);
    if (strcmp(command, "calc") == 0)
        return complete_from_library(arguments, error);
    return error_set(error, BAD_USAGE,
                     "complete takes get, set, adjust, reset, unset or calc, not \"%.60s\".", command);
}
