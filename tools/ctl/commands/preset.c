/* SPDX-License-Identifier: MIT */
/* preset lists, shows, saves, loads, renames and deletes presets. */
#include <string.h>

#include "ctl/bus/change-warnings.h"
#include "ctl/hints.h"
#include "ctl/parse.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "names.h"
#include "text.h"

static int list(const Property *names, bool as_json) {
    if (as_json) {
        json_property(NULL, names);
        return 0;
    }
    for (char **name = names->texts; *name; name++) {
        print_text(NULL, *name);
        putchar('\n');
    }
    return 0;
}

static int show(Client *client, const char *name, Error *error) {
    int r = client_read_preset(client, name, error);

    if (r < 0)
        return r;
    if (client->arguments->json)
        json_chosen(NULL, &client->device->properties, property_is_any);
    else
        print_chosen(&client->device->properties);
    return 0;
}

static int load(Client *client, const char *name, uint32_t fade_ms, Error *error) {
    int r = client_call(client, PRESETS_INTERFACE, "Load", NULL, error, "su", name, fade_ms);

    if (r < 0)
        return r;
    properties_choose(&client->device->properties, property_is_picture_control);
    warn_of_chosen(client);
    return 0;
}

static void suggest(const Property *names, const char *typed, Error *error) {
    Suggestion suggestion = {.typed = typed};

    for (char **name = names->texts; *name; name++)
        suggestion_offer(&suggestion, *name);
    if (suggestion.best)
        error_format(error, "%s. Did you mean \"%s\"?", error->text, suggestion.best);
}

static size_t names_taken(const char *verb) {
    if (strcasecmp(verb, "list") == 0)
        return 0;
    return strcasecmp(verb, "rename") == 0 ? 2 : 1;
}

static int check_usage(const Arguments *arguments, Error *error) {
    static const char *const verbs[] = {"list", "show", "save", "load", "delete", "rename"};
    const char *verb = arguments->words[0];
    Suggestion meant = {.typed = verb};
    char command[32];

    snprintf(command, sizeof(command), "preset %s", verb);
    if (hint_for(command))
        return error_set(error, BAD_USAGE, "unknown command \"%s\". Use: procampctl %s", command,
                         hint_for(command));
    for (size_t i = 0; i < ELEMENTSOF(verbs); i++)
        suggestion_offer(&meant, verbs[i]);
    if (meant.best && strcasecmp(verb, meant.best) != 0)
        return error_set(error, BAD_USAGE, "unknown command \"preset %.60s\". Did you mean \"preset %s\"?",
                         verb, meant.best);
    if (!meant.best || arguments->n_words != 1 + names_taken(verb))
        return error_set(
            error, BAD_USAGE,
            "usage: procampctl preset list, preset show|save|load|delete NAME, or preset rename OLD NEW");
    if (arguments->fade && strcasecmp(verb, "load") != 0)
        return error_set(error, BAD_USAGE, "preset %s does not take --fade.", verb);
    for (size_t i = 1; i < arguments->n_words; i++)
        if (!text_is_utf8(arguments->words[i]))
            return error_set(error, BAD_USAGE, "a preset's name must be UTF-8.");
    return 0;
}

static int call_verb(Client *client, const char *verb, const char *name, uint32_t fade_ms, Error *error) {
    if (strcasecmp(verb, "show") == 0)
        return show(client, name, error);
    if (strcasecmp(verb, "load") == 0)
        return load(client, name, fade_ms, error);
    if (strcasecmp(verb, "rename") == 0)
        return client_call(client, PRESETS_INTERFACE, "Rename", NULL, error, "ss", name,
                           client->arguments->words[2]);
    if (strcasecmp(verb, "save") == 0)
        return client_call(client, PRESETS_INTERFACE, "Save", NULL, error, "s", name);
    return client_call(client, PRESETS_INTERFACE, "Delete", NULL, error, "s", name);
}

int command_preset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    const Property *names;
    uint32_t fade_ms;
    int r = check_usage(arguments, error);

    if (r < 0)
        return r;
    r = parse_fade(arguments, &fade_ms, error);
    if (r < 0)
        return r;
    r = client_fetch_one(&client, arguments, error);
    if (r < 0)
        return r;
    names = properties_get(&client.device->properties, "Names");
    if (!names || !names->texts)
        return bad_reply(-EBADMSG, error);

    if (strcasecmp(arguments->words[0], "list") == 0)
        return list(names, arguments->json);
    r = call_verb(&client, arguments->words[0], arguments->words[1], fade_ms, error);
    if (r == NOT_FOUND)
        suggest(names, arguments->words[1], error);
    return r;
}
