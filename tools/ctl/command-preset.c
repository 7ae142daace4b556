/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "client.h"
#include "names.h"
#include "output.h"
#include "text.h"

/* Leaves the reply at the first name. */
static int fetch_names(Client *client, sd_bus_message **ret_reply, Error *error) {
    int r =
        client_call(client, PROPERTIES_INTERFACE, "Get", ret_reply, error, "ss", PRESETS_INTERFACE, "Names");

    if (r < 0)
        return r;
    r = sd_bus_message_enter_container(*ret_reply, 'v', "as");
    if (r >= 0)
        r = sd_bus_message_enter_container(*ret_reply, 'a', "s");
    return r < 0 ? bad_reply(r, error) : 0;
}

static int list(Client *client, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    bool as_json = client->arguments->json;
    int r = fetch_names(client, &reply, error);

    if (r < 0)
        return r;
    if (as_json)
        json_open(NULL, '[');
    for (const char *name; sd_bus_message_read(reply, "s", &name) > 0;)
        if (as_json)
            json_string(NULL, name);
        else {
            print_text(NULL, name);
            putchar('\n');
        }
    if (as_json)
        json_close(']');
    return 0;
}

static void suggest(Client *client, const char *typed, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    Suggestion suggestion = {.typed = typed};
    Error ignored;

    if (fetch_names(client, &reply, &ignored) < 0)
        return;
    for (const char *name; sd_bus_message_read(reply, "s", &name) > 0;)
        suggestion_offer(&suggestion, name);
    if (suggestion.best)
        error_format(error, "%s. Did you mean \"%s\"?", error->text, suggestion.best);
}

int command_preset(const Arguments *arguments, Error *error) {
    static const char *const verbs[] = {"list", "save", "load", "delete"};
    Suggestion meant = {.typed = arguments->words[0]};
    _cleanup_client_ Client client = {0};
    const char *verb = arguments->words[0], *name = arguments->n_words > 1 ? arguments->words[1] : NULL;
    bool is_list = strcasecmp(verb, "list") == 0, is_load = strcasecmp(verb, "load") == 0,
         is_save = strcasecmp(verb, "save") == 0;
    uint32_t fade_ms = 0;
    int r;

    for (size_t i = 0; i < ELEMENTSOF(verbs); i++)
        suggestion_offer(&meant, verbs[i]);
    if (meant.best && strcasecmp(verb, meant.best) != 0)
        return error_set(error, BAD_USAGE, "unknown command \"preset %.60s\". Did you mean \"preset %s\"?",
                         verb, meant.best);
    if (!meant.best || is_list != !name)
        return error_set(error, BAD_USAGE,
                         "usage: procampctl preset list, or procampctl preset save|load|delete NAME");
    if (arguments->fade && !is_load)
        return error_set(error, BAD_USAGE, "preset %s does not take --fade.", verb);
    if (name && !text_is_utf8(name))
        return error_set(error, BAD_USAGE, "a preset's name must be UTF-8.");

    r = fade_parse(arguments, &fade_ms, error);
    if (r >= 0)
        r = client_fetch_one(&client, arguments, error);
    if (r < 0 || is_list)
        return r < 0 ? r : list(&client, error);

    r = is_load
            ? client_call(&client, PRESETS_INTERFACE, "Load", NULL, error, "su", name, fade_ms)
            : client_call(&client, PRESETS_INTERFACE, is_save ? "Save" : "Delete", NULL, error, "s", name);
    if (r == NOT_FOUND)
        suggest(&client, name, error);
    return r;
}
