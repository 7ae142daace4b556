#include "cfg.h"

#include <errno.h>
#include <math.h>
#include <regex.h>
#include <string.h>

#include "cfg-scan.h"
#include "names.h"
#include "text.h"

static bool matches(const char *text, const char *pattern) {
    regex_t regex;
    bool found;

    if (regcomp(&regex, pattern, REG_EXTENDED | REG_NOSUB | REG_ICASE) != 0)
        return false;
    found = regexec(&regex, text, 0, NULL, 0) == 0;
    regfree(&regex);
    return found;
}

/* libconfig says no more than "syntax error". */
static const char *likely_cause(const char *line, bool follows_comma) {
    static const struct {
        const char *pattern;
        const char *cause;
    } causes[] = {
        {"[=:] *[-+]?[0-9]+,[0-9]", "Write decimals with a point, not a comma"},
        {", *[])]", "Remove the comma after the last item"},
        {"\u201c|\u201d|\u201e|[=:] *('|\u2018)", "Put text in plain double quotes"},
        {"address *[=:] *[0-9]+[a-f]", "Write a hex number with 0x in front"},
        {"[=:] *([^-+0-9\"{([ .tf]|t[^r]|f[^a])",
         "Put text in double quotes, and write true or false for a switch"},
        {"[=:] *[-+]?[0-9]+(\\.[0-9]*)? *([g-wyz%]|deg|\u00b0)", "Write the number without a unit"},
        {"^ *[{]|[}] *[{]", "Separate the items of a list with commas"},
        {"[=:] *[[]", "Use ( ) for a list of groups"},
    };

    if (follows_comma && matches(line, "^ *[])]"))
        return "Remove the comma after the last item, above this line";
    for (size_t i = 0; i < ELEMENTSOF(causes); i++)
        if (matches(line, causes[i].pattern))
            return causes[i].cause;
    return "Each setting is written: key = value;";
}

static int explain(const Cfg *cfg, char *text) {
    int number = config_error_line(&cfg->tree);
    const char *what = config_error_text(&cfg->tree);
    bool follows_comma = false;
    char line[160];

    for (int i = 1; i < number && strchr(text, '\n'); i++) {
        char *earlier = strsep(&text, "\n");

        earlier = text_trim(strsep(&earlier, "#"));
        if (*earlier)
            follows_comma = earlier[strlen(earlier) - 1] == ',';
    }
    snprintf(line, sizeof(line), "%s", text_trim(strsep(&text, "\n")));
    if (what && strcmp(what, "syntax error") != 0)
        return error_set(cfg->error, -EBADMSG, "%s:%d: %s in `%s`", cfg->path, number, what, line);
    return error_set(cfg->error, -EBADMSG, "%s:%d: syntax error in `%s`. %s", cfg->path, number, line,
                     likely_cause(line, follows_comma));
}

int cfg_parse(Cfg *cfg, const char *path, char *text, Error *error) {
    int r;

    *cfg = (Cfg){.path = path, .error = error};
    config_init(&cfg->tree);
    r = cfg_scan(path, text, error);
    if (r < 0)
        return r;
    return config_read_string(&cfg->tree, text) ? 0 : explain(cfg, text);
}

void cfg_done(Cfg *cfg) {
    config_destroy(&cfg->tree);
}

int cfg_locate(const Cfg *cfg, const CfgNode *node) {
    return error_set(cfg->error, -EBADMSG, "%s:%u: %s", cfg->path, MAX(config_setting_source_line(node), 1U),
                     cfg->error->text);
}

const CfgNode *cfg_member(const CfgNode *parent, unsigned index) {
    return parent && config_setting_is_aggregate(parent) ? config_setting_get_elem(parent, index) : NULL;
}

const CfgNode *cfg_find(const CfgNode *group, const char *key) {
    const CfgNode *member;

    FOREACH_MEMBER(member, group)
        if (config_setting_name(member) && names_match(config_setting_name(member), key))
            return member;
    return NULL;
}

/* The items of a list go by the list's name. */
static const char *key_of(const CfgNode *node) {
    while (!config_setting_name(node) && config_setting_parent(node))
        node = config_setting_parent(node);
    return config_setting_name(node) ? config_setting_name(node) : "the file";
}

static int check_key(const Cfg *cfg, const CfgNode *member, const char *const *keys) {
    Suggestion suggestion = {.typed = config_setting_name(member)};
    const CfgNode *first = cfg_find(config_setting_parent(member), suggestion.typed);
    char known[400] = "";

    if (first != member)
        return cfg_fail(cfg, member, "\"%s\" is already set on line %u", suggestion.typed,
                        config_setting_source_line(first));
    for (const char *const *key = keys; *key; key++)
        if (names_match(*key, suggestion.typed))
            return 0;

    for (; *keys; keys++) {
        suggestion_offer(&suggestion, *keys);
        text_append(known, sizeof(known), ", ", "%s", *keys);
    }
    if (suggestion.best)
        return cfg_fail(cfg, member, "unknown key \"%.60s\". Did you mean \"%s\"?", suggestion.typed,
                        suggestion.best);
    return cfg_fail(cfg, member, "unknown key \"%.60s\". Known here: %s", suggestion.typed, known);
}

int cfg_expect_group(const Cfg *cfg, const CfgNode *node, const char *const *keys) {
    const CfgNode *member;

    if (!config_setting_is_group(node))
        return cfg_fail(cfg, node, "expected { key = value; ... } in %s", key_of(node));
    FOREACH_MEMBER(member, node) {
        int r = check_key(cfg, member, keys);

        if (r < 0)
            return r;
    }
    return 0;
}

int cfg_require(const Cfg *cfg, const CfgNode *group, const char *const *keys) {
    for (; *keys; keys++)
        if (!cfg_find(group, *keys))
            return cfg_fail(cfg, group, "\"%s\" is missing", *keys);
    return 0;
}

int cfg_expect_list(const Cfg *cfg, const CfgNode *node) {
    if (node && !config_setting_is_list(node) && !config_setting_is_array(node))
        return cfg_fail(cfg, node, "%s must be a list: ( item, item )", key_of(node));
    return 0;
}

int cfg_read_number(const Cfg *cfg, const CfgNode *node, double *ret_value) {
    char text[64];

    if (!node)
        return 0;
    switch (config_setting_type(node)) {
    case CONFIG_TYPE_INT:
    case CONFIG_TYPE_INT64:
        *ret_value = (double)config_setting_get_int64(node);
        return 0;
    case CONFIG_TYPE_FLOAT:
        *ret_value = config_setting_get_float(node);
        return 0;
    case CONFIG_TYPE_STRING:
        if (snprintf(text, sizeof(text), "%s", config_setting_get_string(node)) < (int)sizeof(text)) {
            text_replace_lookalikes(text);
            if (text_to_double(text_trim(text), ret_value))
                return 0;
        }
        return cfg_fail(cfg, node, "%s must be a number, with a point for decimals, not \"%s\"", key_of(node),
                        text);
    default:
        return cfg_fail(cfg, node, "%s must be a number", key_of(node));
    }
}

int cfg_read_unsigned(const Cfg *cfg, const CfgNode *node, unsigned most, unsigned *ret_value) {
    double value = 0;
    int r = cfg_read_number(cfg, node, &value);

    if (r < 0 || !node)
        return r;
    if (value < 0 || value > most || value != floor(value))
        return cfg_fail(cfg, node, "%s must be a whole number from 0 to %u, not %g", key_of(node), most,
                        value);
    *ret_value = (unsigned)value;
    return 0;
}

int cfg_read_bool(const Cfg *cfg, const CfgNode *node, bool *ret_value) {
    int type = node ? config_setting_type(node) : CONFIG_TYPE_NONE;

    if (type == CONFIG_TYPE_BOOL)
        *ret_value = config_setting_get_bool(node);
    else if (type == CONFIG_TYPE_INT && (unsigned)config_setting_get_int(node) <= 1)
        *ret_value = config_setting_get_int(node);
    else if (node &&
             (type != CONFIG_TYPE_STRING || !text_to_bool(config_setting_get_string(node), ret_value)))
        return cfg_fail(cfg, node, "%s must be true or false", key_of(node));
    return 0;
}

int cfg_read_string(const Cfg *cfg, const CfgNode *node, const char **ret_value) {
    if (!node)
        return 0;
    if (config_setting_type(node) != CONFIG_TYPE_STRING)
        return cfg_fail(cfg, node, "%s must be text in double quotes", key_of(node));
    if (!text_is_utf8(config_setting_get_string(node)))
        return cfg_fail(cfg, node, "%s has a character in an unknown code page. Save the file as UTF-8",
                        key_of(node));
    *ret_value = config_setting_get_string(node);
    return 0;
}

CfgNode *cfg_add(CfgNode *parent, const char *key, int type) {
    return parent ? config_setting_add(parent, key, type) : NULL;
}

bool cfg_add_number(CfgNode *parent, const char *key, double value) {
    CfgNode *node = cfg_add(parent, key, CONFIG_TYPE_FLOAT);

    return node && config_setting_set_float(node, value);
}

bool cfg_add_integer(CfgNode *parent, const char *key, int value) {
    CfgNode *node = cfg_add(parent, key, CONFIG_TYPE_INT);

    return node && config_setting_set_int(node, value);
}

bool cfg_add_bool(CfgNode *parent, const char *key, bool value) {
    CfgNode *node = cfg_add(parent, key, CONFIG_TYPE_BOOL);

    return node && config_setting_set_bool(node, value);
}

bool cfg_add_string(CfgNode *parent, const char *key, const char *value) {
    CfgNode *node = cfg_add(parent, key, CONFIG_TYPE_STRING);

    return node && config_setting_set_string(node, value);
}
