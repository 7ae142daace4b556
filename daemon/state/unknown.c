/* SPDX-License-Identifier: MIT */
#include "unknown.h"

#include <string.h>

#include "config/values-group.h"
#include "log.h"
#include "names.h"
#include "text.h"

struct Unknown {
    config_t tree;                     /* has the shape of its owner's group */
    char *long_choices[SETTING_COUNT]; /* a Value holds only their beginning */
};

void unknown_free(Unknown *unknown) {
    if (!unknown)
        return;
    FOREACH_SETTING(setting)
        free(unknown->long_choices[setting]);
    config_destroy(&unknown->tree);
    free(unknown);
}

/* NULL without memory. Most owners have nothing unknown, so it is made only when there is something. */
static Node *make_root(Unknown **unknown) {
    if (*unknown)
        return config_root_setting(&(*unknown)->tree);
    *unknown = calloc(1, sizeof(**unknown));
    if (!*unknown)
        return NULL;
    config_init(&(*unknown)->tree);
    return config_root_setting(&(*unknown)->tree);
}

static const Node *root_of(const Unknown *unknown) {
    return unknown ? config_root_setting(&unknown->tree) : NULL;
}

static Node *make_member(Node *group, const char *key, int type) {
    if (!group)
        return NULL;
    return config_setting_get_member(group, key) ?: node_add(group, key, type);
}

static const char *text_of(const Node *node) {
    return config_setting_get_string(node) ?: "";
}

static bool copy_node(const Node *node, Node *parent) {
    Node *copy = node_add(parent, config_setting_name(node), config_setting_type(node));
    const Node *member;

    if (!copy)
        return false;
    switch (config_setting_type(node)) {
    case CONFIG_TYPE_INT:
        return config_setting_set_int(copy, config_setting_get_int(node));
    case CONFIG_TYPE_INT64:
        return config_setting_set_int64(copy, config_setting_get_int64(node));
    case CONFIG_TYPE_FLOAT:
        return config_setting_set_float(copy, config_setting_get_float(node));
    case CONFIG_TYPE_BOOL:
        return config_setting_set_bool(copy, config_setting_get_bool(node));
    case CONFIG_TYPE_STRING:
        return config_setting_set_string(copy, text_of(node));
    default:
        FOREACH_MEMBER(member, node)
            if (!copy_node(member, copy))
                return false;
        return true;
    }
}

static bool copy_missing(const Node *from, Node *group) {
    const Node *member;

    FOREACH_MEMBER(member, from) {
        Node *present = config_setting_get_member(group, config_setting_name(member));
        bool ok = true;

        if (!present)
            ok = copy_node(member, group);
        else if (config_setting_is_group(present) && config_setting_is_group(member))
            ok = copy_missing(member, present);
        if (!ok)
            return false;
    }
    return true;
}

/* Taking */

/* The next member then has this one's index. */
static bool move_node(const Node *node, Node *parent) {
    if (!copy_node(node, parent))
        return false;
    return config_setting_remove_elem(config_setting_parent(node), (unsigned)config_setting_index(node));
}

static bool is_among(const char *key, const char *const *keys) {
    for (; *keys; keys++)
        if (names_match(*keys, key))
            return true;
    return false;
}

bool unknown_take_keys(Unknown **unknown, const Node *owner, const char *const *known) {
    const Node *member;

    if (!config_setting_is_group(owner))
        return true;
    for (unsigned i = 0; (member = node_member(owner, i));) {
        if (is_among(config_setting_name(member), known))
            i++;
        else if (!move_node(member, make_root(unknown)))
            return false;
    }
    return true;
}

static bool keep_choice(Unknown **unknown, Setting setting, const char *choice) {
    if (!make_root(unknown))
        return false;
    if (!(*unknown)->long_choices[setting])
        (*unknown)->long_choices[setting] = strdup(choice);
    return (*unknown)->long_choices[setting];
}

static bool is_long_choice(Setting setting, const char *text) {
    return setting_type(setting) == PROCAMP_TYPE_CHOICE && strlen(text) >= CHOICE_SIZE && text_is_utf8(text);
}

static Node *make_values(Unknown **unknown, const char *key, const char *interface) {
    Node *values = make_member(make_root(unknown), key, CONFIG_TYPE_GROUP);

    if (!interface)
        return values;
    return make_member(values, interface, CONFIG_TYPE_GROUP);
}

/* `interface` is NULL for the group of values itself. */
static bool take_settings(Unknown **unknown, const Node *group, const char *key, const char *interface) {
    const Node *member;

    for (unsigned i = 0; (member = node_member(group, i));) {
        int setting = values_find_setting(config_setting_name(member), interface);
        bool ok = true;

        if (!interface && values_is_interface_group(member))
            ok = take_settings(unknown, member, key, config_setting_name(member));
        else if (setting < 0) {
            if (!move_node(member, make_values(unknown, key, interface)))
                return false;
            continue;
        } else if (is_long_choice((Setting)setting, text_of(member)))
            ok = keep_choice(unknown, (Setting)setting, text_of(member));
        if (!ok)
            return false;
        i++;
    }
    return true;
}

bool unknown_take_values(Unknown **unknown, const Node *owner, const char *key) {
    const Node *group = node_find(owner, key);

    if (!group || !config_setting_is_group(group))
        return true;
    return take_settings(unknown, group, key, NULL);
}

bool unknown_take_neutral(Unknown **unknown, const Node *owner) {
    const Node *list = node_find(owner, "neutral"), *item;

    if (!list || config_setting_is_group(list))
        return true;
    for (unsigned i = 0; (item = node_member(list, i));) {
        if (setting_find(text_of(item)) >= 0)
            i++;
        else if (!move_node(item, make_member(make_root(unknown), "neutral", config_setting_type(list))))
            return false;
    }
    return true;
}

bool unknown_fill_gaps(Unknown **unknown, const Unknown *from) {
    Node *root;

    if (!from)
        return true;
    FOREACH_SETTING(setting)
        if (from->long_choices[setting] && !keep_choice(unknown, setting, from->long_choices[setting]))
            return false;
    root = make_root(unknown);
    return root && copy_missing(root_of(from), root);
}

/* Putting back */

/* The items of an array must all have one type. */
static int type_to_hold_names(const Node *others) {
    const Node *first = node_member(others, 0);

    if (!first)
        return CONFIG_TYPE_ARRAY;
    if (config_setting_type(first) != CONFIG_TYPE_STRING)
        return CONFIG_TYPE_LIST;
    return config_setting_is_array(others) ? CONFIG_TYPE_ARRAY : CONFIG_TYPE_LIST;
}

bool unknown_write_neutral(const Unknown *unknown, const char *const *names, Node *owner) {
    const Node *others = node_find(root_of(unknown), "neutral"), *item;
    Node *list = node_add(owner, "neutral", type_to_hold_names(others));

    for (; *names; names++)
        if (!node_add_string(list, NULL, *names))
            return false;
    FOREACH_MEMBER(item, others)
        if (!copy_node(item, list))
            return false;
    return true;
}

static bool write_choice(Setting setting, const char *choice, Node *group) {
    char key[32];
    Node *node =
        config_setting_get_member(group, name_to_snake_case(setting_name(setting), key, sizeof(key)));

    if (!node || !value_is_choice(value_of_choice(choice), text_of(node)))
        return true;
    return config_setting_set_string(node, choice);
}

bool unknown_write_choices(const Unknown *unknown, Node *group) {
    if (!unknown)
        return true;
    FOREACH_SETTING(setting)
        if (unknown->long_choices[setting] && !write_choice(setting, unknown->long_choices[setting], group))
            return false;
    return true;
}

bool unknown_write_keys(const Unknown *unknown, Node *owner) {
    return copy_missing(root_of(unknown), owner);
}

static void list_keys(const Node *group, const char *prefix, char *list, size_t size) {
    const Node *member;

    FOREACH_MEMBER(member, group) {
        char path[160];

        snprintf(path, sizeof(path), "%s%s%s", prefix, *prefix ? "." : "", config_setting_name(member));
        if (config_setting_is_group(member) && config_setting_length(member) > 0)
            list_keys(member, path, list, size);
        else
            text_append(list, size, ", ", "%s", path);
    }
}

void unknown_log(const Unknown *unknown, const char *owner) {
    char list[500] = "";

    list_keys(root_of(unknown), "", list, sizeof(list));
    if (list[0])
        log_warning("%s: what this procamp does not know is kept, but not applied. See these keys in "
                    "state.cfg: %s.",
                    owner, list);
}
