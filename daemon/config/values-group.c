/* SPDX-License-Identifier: MIT */
/*
 * A setting's key is its name. One whose property has another name may also stand in a group that is named
 * after its interface, and is written that way: auto_level = { enabled = true; };
 */
#include "values-group.h"

#include <errno.h>
#include <string.h>

#include "arith.h"
#include "chip-names.h"
#include "log.h"
#include "names.h"
#include "precheck.h"
#include "text.h"

#define KEY_SIZE 32
/* Release 1.0.0 saved numbers with as few as six decimals. */
#define ROUNDING_SLACK 1e-6

_Static_assert(SETTING_COUNT <= GROUP_KEYS_MAX, "a group with every setting must be readable");

typedef struct Reader {
    const Document *doc;
    const procamp_chip *chip;
    bool is_saved;
    Range ranges[SETTING_COUNT];
    const Node *set_by[SETTING_COUNT];
    Values values;
} Reader;

static bool belongs_in_group(Setting setting, const char *group_name) {
    const struct procamp_setting *row = procamp_setting_row(setting);

    return row->property && names_match(row->interface, group_name);
}

/* Its key in the group with this name, or with NULL at the top level. NULL if it has none there. */
static const char *key_in(Setting setting, const char *group_name) {
    if (!group_name && setting_type(setting) != PROCAMP_TYPE_NONE)
        return setting_name(setting);
    if (group_name && belongs_in_group(setting, group_name))
        return setting_property(setting);
    return NULL;
}

static int refuse_key(const Reader *reader, const Node *node, const char *group_name) {
    Suggestion suggestion = {.typed = config_setting_name(node)};
    char known[500] = "", key[KEY_SIZE];

    FOREACH_SETTING(setting) {
        const char *name = key_in(setting, group_name);

        if (!name || (reader->chip && !setting_exists(reader->chip, setting)))
            continue;
        suggestion_offer(&suggestion, name);
        for (const char *const *alias = procamp_setting_row(setting)->aliases; alias && *alias; alias++)
            suggestion_offer(&suggestion, *alias);
        text_append(known, sizeof(known), ", ", "%s", name_to_snake_case(name, key, sizeof(key)));
    }
    if (suggestion.best)
        return document_fail(reader->doc, node, "unknown key \"%.60s\". Did you mean \"%s\"?",
                             suggestion.typed, name_to_snake_case(suggestion.best, key, sizeof(key)));
    return document_fail(reader->doc, node, "unknown key \"%.60s\". Known here: %s", suggestion.typed,
                         known[0] ? known : "none");
}

static int find_setting(const char *key, const char *group_name) {
    if (!group_name)
        return setting_find(key);
    FOREACH_SETTING(setting)
        if (belongs_in_group(setting, group_name) && names_match(setting_property(setting), key))
            return (int)setting;
    return -ENOENT;
}

static int read_color(const Document *doc, const Node *node, Value *value) {
    if (config_setting_is_group(node) || config_setting_length(node) != COLOR_PARTS)
        return document_fail(doc, node, "%s must be three numbers: [Y, Cb, Cr]", config_setting_name(node));
    for (unsigned i = 0; i < COLOR_PARTS; i++) {
        unsigned part = 0;
        int r = document_read_unsigned(doc, node_member(node, i), UINT8_MAX, &part);

        if (r < 0)
            return r;
        value->color[i] = (uint8_t)part;
    }
    return 0;
}

static int read_choice(const Document *doc, const Node *node, Value *value) {
    const char *name = "";
    int r = document_read_string(doc, node, &name);

    if (r < 0)
        return r;
    *value = value_of_choice(name);
    return 0;
}

static int read_typed(const Document *doc, const Node *node, enum procamp_type type, Value *value) {
    *value = (Value){.type = type};
    switch (type) {
    case PROCAMP_TYPE_SWITCH:
        return document_read_bool(doc, node, &value->on);
    case PROCAMP_TYPE_CHOICE:
        return read_choice(doc, node, value);
    case PROCAMP_TYPE_COLOR:
        return read_color(doc, node, value);
    default:
        return document_read_number(doc, node, &value->number);
    }
}

/* Text that is more than a quoted number is read as procampctl would read it: "110%". */
static bool is_typed_text(const Node *node) {
    double number;

    return config_setting_type(node) == CONFIG_TYPE_STRING && !node_to_quoted_number(node, &number);
}

/* Earlier releases saved what they found in a chip, even beyond the range. Anything further out is damage. */
static int clamp_found_number(const Reader *reader, const Node *node, Setting setting, double *number) {
    double nearest = range_clamp(reader->ranges[setting], *number);
    Range span;

    if (!setting_has_registers(setting))
        return 0;
    if (setting_register_span(reader->chip, setting, &span) < 0)
        return error_no_memory(reader->doc->error);
    if (fabs(*number - range_clamp(span, *number)) > ROUNDING_SLACK)
        return 0;
    log_info("%s:%u: %s %g is outside the range, and is taken as %g.", reader->doc->path,
             config_setting_source_line(node), setting_name(setting), *number, nearest);
    *number = nearest;
    return 0;
}

static int read_checked(const Reader *reader, const Node *node, Setting setting, Value *value) {
    const Document *doc = reader->doc;
    ValueSpec spec = setting_spec(reader->chip, setting, reader->ranges[setting]);
    int r;

    if (!setting_exists(reader->chip, setting))
        return document_fail(doc, node, "an %s has no %s%s", chip_label(reader->chip).text, spec.name,
                             setting_absence_hint(reader->chip, setting));
    if (is_typed_text(node) && value_parse(&spec, config_setting_get_string(node), value, doc->error) >= 0)
        return 0;
    if (is_typed_text(node))
        return document_locate(doc, node);

    r = read_typed(doc, node, spec.type, value);
    if (r < 0)
        return r;
    if (reader->is_saved && setting_is_beyond(reader->chip, setting, spec.range, *value)) {
        if (setting_fits_kind(reader->chip, setting, value->number))
            return 0;
        r = clamp_found_number(reader, node, setting, &value->number);
        if (r < 0)
            return r;
    }
    if (value_check(&spec, value, doc->error) < 0)
        return document_locate(doc, node);
    return 0;
}

static int read_unchecked(const Reader *reader, const Node *node, Setting setting, Value *value) {
    int r = read_typed(reader->doc, node, setting_type(setting), value);

    if (r < 0)
        return r;
    if (value->type == PROCAMP_TYPE_NUMBER && !isfinite(value->number))
        return document_fail(reader->doc, node, "%s is not a finite number", setting_name(setting));
    return 0;
}

static int read_value(const Reader *reader, const Node *node, Setting setting, Value *value) {
    int r;

    if (!reader->chip || (reader->is_saved && !setting_exists(reader->chip, setting)))
        return read_unchecked(reader, node, setting, value);
    r = read_checked(reader, node, setting, value);
    if (r < 0 && reader->is_saved && setting_type(setting) == PROCAMP_TYPE_CHOICE)
        return read_unchecked(reader, node, setting, value);
    return r;
}

static int read_setting(Reader *reader, const Node *node, const char *group_name) {
    int found = find_setting(config_setting_name(node), group_name);
    Setting setting = (Setting)found;
    Value value = {0};
    int r;

    if (found < 0)
        return refuse_key(reader, node, group_name);
    if (reader->set_by[setting])
        return document_fail(reader->doc, node, "\"%s\" is already set on line %u", config_setting_name(node),
                             config_setting_source_line(reader->set_by[setting]));
    r = read_value(reader, node, setting, &value);
    if (r < 0)
        return r;
    reader->set_by[setting] = node;
    reader->values.of[setting] = value;
    return 0;
}

static bool is_interface_group(const Node *node) {
    FOREACH_SETTING(setting)
        if (belongs_in_group(setting, config_setting_name(node)))
            return config_setting_is_group(node);
    return false;
}

static int read_member(Reader *reader, const Node *node) {
    const Node *member;

    if (!is_interface_group(node))
        return read_setting(reader, node, NULL);
    FOREACH_MEMBER(member, node) {
        int r = document_tolerate(reader->doc, read_setting(reader, member, config_setting_name(node)));

        if (r < 0)
            return r;
    }
    return 0;
}

static int read_group(Reader reader, const Node *group, Values *ret_values) {
    const Document *doc = reader.doc;
    const procamp_chip *chip = reader.chip;
    const Node *member;

    if (group && !config_setting_is_group(group))
        return document_fail(doc, group, "expected { key = value; ... } in %s", config_setting_name(group));
    if (chip && setting_widest_ranges(chip, reader.ranges) < 0)
        return error_no_memory(doc->error);

    FOREACH_MEMBER(member, group) {
        int r = document_tolerate(doc, read_member(&reader, member));

        if (r < 0)
            return r;
    }
    if (chip)
        values_spread_saturation(&reader.values, chip);
    *ret_values = reader.values;
    return 0;
}

int values_from_group(const Document *doc, const Node *group, const procamp_chip *chip, Values *ret_values) {
    return read_group((Reader){doc, chip}, group, ret_values);
}

int values_from_saved_group(const Document *doc, const Node *group, const procamp_chip *chip,
                            Values *ret_values) {
    return read_group((Reader){doc, chip, .is_saved = true}, group, ret_values);
}

static bool write_color(Node *group, const char *key, const uint8_t color[COLOR_PARTS]) {
    Node *array = node_add(group, key, CONFIG_TYPE_ARRAY);

    for (unsigned i = 0; i < COLOR_PARTS; i++)
        if (!node_add_integer(array, NULL, color[i]))
            return false;
    return true;
}

static bool write_setting(Node *group, Setting setting, Value value) {
    const struct procamp_setting *row = procamp_setting_row(setting);
    char key[KEY_SIZE];

    if (row->property) {
        name_to_snake_case(row->interface, key, sizeof(key));
        group = config_setting_get_member(group, key) ?: node_add(group, key, CONFIG_TYPE_GROUP);
    }
    name_to_snake_case(setting_property(setting), key, sizeof(key));

    switch (value.type) {
    case PROCAMP_TYPE_SWITCH:
        return node_add_bool(group, key, value.on);
    case PROCAMP_TYPE_CHOICE:
        return node_add_string(group, key, value.choice);
    case PROCAMP_TYPE_COLOR:
        return write_color(group, key, value.color);
    default:
        if (row->is_byte && value.number == round_nearest(value.number) && fabs(value.number) <= UINT8_MAX)
            return node_add_integer(group, key, (int)value.number);
        return node_add_number(group, key, value.number);
    }
}

bool values_to_group(const Values *values, Node *group) {
    if (!group)
        return false;
    FOREACH_SETTING(setting)
        if (values_have(values, setting) && !write_setting(group, setting, values->of[setting]))
            return false;
    return true;
}
