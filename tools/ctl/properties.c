/* SPDX-License-Identifier: MIT */
#include "properties.h"

#include <string.h>

#include "chip-names.h"
#include "model/setting.h"
#include "names.h"
#include "text.h"

bool property_is_any(const Property *property) {
    return true;
}

bool property_is_none(const Property *property) {
    return false;
}

bool property_is_setting(const Property *property) {
    return property->is_setting;
}

bool property_is_saved(const Property *property) {
    int setting = setting_find(property->spec.name);

    if (setting < 0)
        return property->is_setting;
    return property->is_setting && procamp_setting_row((Setting)setting)->keeping != PROCAMP_NOT_SAVED;
}

bool property_is_picture_control(const Property *property) {
    return property->is_picture_control;
}

void property_done(Property *property) {
    for (char **text = property->texts; text && *text; text++)
        free(*text);
    free(TAKE(property->texts));
}

void properties_done(Properties *properties) {
    FOREACH_LISTED(property, properties)
        property_done(property);
    free(properties->list);
    *properties = (Properties){0};
}

Property *properties_add(Properties *properties, const char *name) {
    Property *list = reallocarray(properties->list, properties->n + 1, sizeof(*list));

    if (!list)
        return NULL;
    properties->list = list;
    list[properties->n] =
        (Property){.spec = {.name = name, .unit = ""}, .interface = "", .member = name, .label = name};
    return &list[properties->n++];
}

Property *properties_get(const Properties *properties, const char *name) {
    FOREACH_LISTED(property, properties)
        if (strcmp(property->spec.name, name) == 0)
            return property;
    return NULL;
}

const char *const *property_aliases(const Property *property) {
    static const char *const none[] = {NULL};
    int setting = setting_find(property->spec.name);

    if (setting < 0)
        return none;
    return procamp_setting_row((Setting)setting)->aliases ?: none;
}

static void explain_unknown(const Properties *properties, const char *typed, PropertyFilter *offered,
                            Error *error) {
    Suggestion suggestion = {.typed = typed};
    char known[sizeof(error->text)] = "";

    FOREACH_LISTED(property, properties) {
        if (!offered(property))
            continue;
        suggestion_offer(&suggestion, property->spec.name);
        for (const char *const *alias = property_aliases(property); *alias; alias++)
            suggestion_offer(&suggestion, *alias);
        text_append(known, sizeof(known), ", ", "%s", property->spec.name);
    }
    if (suggestion.best)
        error_format(error, "no control \"%.60s\". Did you mean \"%s\"? This chip has: %s.", typed,
                     suggestion.best, known);
    else
        error_format(error, "no control \"%.60s\". This chip has: %s.", typed, known);
}

int properties_find(const Properties *properties, const char *typed, PropertyFilter *offered,
                    Property **ret_property, Error *error) {
    int setting = setting_find(typed);
    const char *name = typed;

    if (setting >= 0)
        name = setting_name((Setting)setting);
    FOREACH_LISTED(property, properties)
        if (names_match(property->spec.name, name) ||
            (property->label && names_match(property->label, name))) {
            *ret_property = property;
            return 0;
        }
    if (setting >= 0 && properties->chip && *setting_absence_hint(properties->chip, (Setting)setting))
        return error_set(error, BAD_USAGE, "an %s has no %s%s.", chip_label(properties->chip).text, name,
                         setting_absence_hint(properties->chip, (Setting)setting));
    explain_unknown(properties, typed, offered, error);
    return BAD_USAGE;
}

int properties_find_setting(const Properties *properties, const char *typed, Property **ret_setting,
                            Error *error) {
    Property *property;
    int r = properties_find(properties, typed, property_is_setting, &property, error);

    if (r < 0)
        return r;
    if (!property->is_setting)
        return error_set(error, BAD_USAGE, "%s is read-only.", property->spec.name);
    if (property->spec.type == PROCAMP_TYPE_NONE)
        return error_set(error, BAD_USAGE, "%s has a type that is new to this procampctl. Upgrade it.",
                         property->spec.name);
    *ret_setting = property;
    return 0;
}

void properties_choose(Properties *properties, PropertyFilter *filter) {
    FOREACH_LISTED(property, properties)
        property->chosen = filter(property);
}

size_t properties_count_chosen(const Properties *properties) {
    size_t n = 0;

    FOREACH_LISTED(property, properties)
        n += property->chosen;
    return n;
}

static void take_ranges(Properties *properties, const Range ranges[SETTING_COUNT]) {
    FOREACH_LISTED(property, properties) {
        int setting = setting_find(property->spec.name);

        if (property->is_picture_control && setting >= 0)
            property->spec.range = ranges[setting];
    }
}

int properties_follow_chosen_standard(Properties *properties, const char *present, Error *error) {
    const Property *standard = properties_get(properties, "OutputStandard");
    Range ranges[SETTING_COUNT];
    procamp_image *image;

    if (!properties->chip || !standard)
        return 0;
    if (procamp_image_new(properties->chip, &image) < 0)
        return error_no_memory(error);
    procamp_image_assume_standard(image, present);
    if (standard->chosen)
        setting_want(image, PROCAMP_OUTPUT_STANDARD, standard->value);
    setting_ranges(image, ranges);
    procamp_image_free(image);
    take_ranges(properties, ranges);
    return 0;
}

int properties_assume_widest_ranges(Properties *properties, Error *error) {
    Range ranges[SETTING_COUNT];

    if (!properties->chip)
        return 0;
    if (setting_widest_ranges(properties->chip, ranges) < 0)
        return error_no_memory(error);
    take_ranges(properties, ranges);
    return 0;
}
