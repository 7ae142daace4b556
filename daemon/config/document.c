/* SPDX-License-Identifier: MIT */
#include "document.h"

#include <errno.h>
#include <math.h>
#include <regex.h>
#include <string.h>

#include "arith.h"
#include "names.h"
#include "precheck.h"
#include "text.h"

/* Each costs another pass over the text. */
#define BAD_LINES_MAX 16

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
static const char *likely_cause(const char *line) {
    static const struct {
        const char *pattern;
        const char *cause;
    } causes[] = {
        {"[=:] *[-+]?[0-9]+,[0-9]", "Write decimals with a point, not a comma"},
        {"\u201c|\u201d|\u201e|[=:] *('|\u2018)", "Put text in plain double quotes"},
        {"=$", "The value is missing"},
        {"address *[=:] *[0-9]+[a-f]", "Write a hex number with 0x in front"},
        {"[=:] *([^-+0-9\"{([ .tf]|t[^r]|f[^a])",
         "Put text in double quotes, and write true or false for a switch"},
        {"[=:] *[-+]?[0-9]+(\\.[0-9]*)? *([g-wyz%]|deg|\u00b0)", "Write the number without a unit"},
        {"^ *[{]|[}] *[{]", "Separate the items of a list with commas"},
        {"[=:] *[[]", "Use ( ) for a list of groups"},
    };

    for (size_t i = 0; i < ELEMENTSOF(causes); i++)
        if (matches(line, causes[i].pattern))
            return causes[i].cause;
    return "Each setting is written: key = value;";
}

static char *find_line(char *text, unsigned number) {
    for (unsigned i = 1; i < number && strchr(text, '\n'); i++)
        text = strchr(text, '\n') + 1;
    return text;
}

static int explain_parse_error(const Document *doc, char *text, unsigned number) {
    const char *what = config_error_text(&doc->tree), *line = find_line(text, number);
    char copy[160];

    line += strspn(line, " \t");
    snprintf(copy, sizeof(copy), "%.*s", (int)strcspn(line, "\n"), line);
    line = text_trim(copy);
    if (what && strcmp(what, "syntax error") != 0)
        return error_set(doc->error, -EBADMSG, "%s:%u: %s in `%s`", doc->path, number, what, line);
    return error_set(doc->error, -EBADMSG, "%s:%u: syntax error in `%s`. %s", doc->path, number, line,
                     likely_cause(line));
}

/* libconfig notices a missing value only at the next key or bracket, which is usually on the next line. */
static bool follows_missing_value(char *text, unsigned number) {
    char two_lines[320];

    snprintf(two_lines, sizeof(two_lines), "%s", find_line(text, number - 1));
    return number > 1 && matches(two_lines, "^[^\n#]*=[ \t]*\n[ \t]*([a-z][-_a-z0-9]* *[=:]|[})])");
}

static int parse(Document *doc, char *text, unsigned *ret_bad_line) {
    _cleanup_free_ char *portable = NULL;
    int r;

    config_init(&doc->tree);
    r = precheck_text(doc->path, text, &portable, ret_bad_line, doc->error);
    if (r < 0)
        return r;
    if (config_read_string(&doc->tree, portable))
        return 0;
    *ret_bad_line = (unsigned)config_error_line(&doc->tree);
    if (follows_missing_value(text, *ret_bad_line))
        --*ret_bad_line;
    return explain_parse_error(doc, text, *ret_bad_line);
}

int document_parse(Document *doc, const char *path, char *text, Error *error) {
    unsigned bad_line;

    *doc = (Document){.path = path, .error = error};
    return parse(doc, text, &bad_line);
}

/* Not one that opens or closes a group or a list: without it, values could end up in the wrong place. */
static bool blank_out_line(char *line) {
    size_t length = strcspn(line, "\n");

    if (strcspn(line, "{}()") < length || strspn(line, " ") >= length)
        return false;
    memset(line, ' ', length);
    return true;
}

int document_salvage(Document *doc, const char *path, char *text, Flaws *flaws, Error *error) {
    *doc = (Document){.path = path, .error = error, .flaws = flaws};
    for (;;) {
        unsigned bad_line = 0;
        int r = parse(doc, text, &bad_line);

        if (r != -EBADMSG)
            return r;
        document_tolerate(doc, r);
        if (flaws->n > BAD_LINES_MAX || !blank_out_line(find_line(text, bad_line)))
            return r;
        config_destroy(&doc->tree);
    }
}

int document_tolerate(const Document *doc, int r) {
    if (r != -EBADMSG || !doc->flaws)
        return r;
    if (doc->flaws->n++ == 0)
        doc->flaws->first = *doc->error;
    return 0;
}

void document_done(Document *doc) {
    config_destroy(&doc->tree);
}

int document_locate(const Document *doc, const Node *node) {
    return error_set(doc->error, -EBADMSG, "%s:%u: %s", doc->path, MAX(config_setting_source_line(node), 1U),
                     doc->error->text);
}

const Node *node_member(const Node *parent, unsigned index) {
    if (!parent || !config_setting_is_aggregate(parent))
        return NULL;
    return config_setting_get_elem(parent, index);
}

const Node *node_find(const Node *group, const char *key) {
    const Node *member;

    FOREACH_MEMBER(member, group)
        if (config_setting_name(member) && names_match(config_setting_name(member), key))
            return member;
    return NULL;
}

/* The items of a list go by the list's name. */
static const char *key_of(const Node *node) {
    for (; node; node = config_setting_parent(node))
        if (config_setting_name(node))
            return config_setting_name(node);
    return "the file";
}

static int check_key(const Document *doc, const Node *member, const char *const *keys) {
    Suggestion suggestion = {.typed = config_setting_name(member)};
    const Node *first = node_find(config_setting_parent(member), suggestion.typed);
    char known[400] = "";

    if (first != member)
        return document_fail(doc, member, "\"%s\" is already set on line %u", suggestion.typed,
                             config_setting_source_line(first));
    for (const char *const *key = keys; *key; key++)
        if (names_match(*key, suggestion.typed))
            return 0;

    for (; *keys; keys++) {
        suggestion_offer(&suggestion, *keys);
        text_append(known, sizeof(known), ", ", "%s", *keys);
    }
    if (suggestion.best)
        return document_fail(doc, member, "unknown key \"%.60s\". Did you mean \"%s\"?", suggestion.typed,
                             suggestion.best);
    return document_fail(doc, member, "unknown key \"%.60s\". Known here: %s", suggestion.typed, known);
}

int document_expect_group(const Document *doc, const Node *node, const char *const *keys) {
    const Node *member;

    if (!config_setting_is_group(node))
        return document_fail(doc, node, "expected { key = value; ... } in %s", key_of(node));
    FOREACH_MEMBER(member, node) {
        int r = document_tolerate(doc, check_key(doc, member, keys));

        if (r < 0)
            return r;
    }
    return 0;
}

int document_require(const Document *doc, const Node *group, const char *const *keys) {
    for (; *keys; keys++)
        if (!node_find(group, *keys))
            return document_fail(doc, group, "\"%s\" is missing", *keys);
    return 0;
}

int document_expect_list(const Document *doc, const Node *node) {
    if (node && !config_setting_is_list(node) && !config_setting_is_array(node))
        return document_fail(doc, node, "%s must be a list: ( item, item )", key_of(node));
    return 0;
}

bool node_to_quoted_number(const Node *node, double *ret_value) {
    char text[64];

    if (snprintf(text, sizeof(text), "%s", config_setting_get_string(node)) >= (int)sizeof(text))
        return false;
    text_replace_lookalikes(text);
    return text_to_double(text_trim(text), ret_value);
}

int document_read_number(const Document *doc, const Node *node, double *ret_value) {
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
        if (node_to_quoted_number(node, ret_value))
            return 0;
        return document_fail(doc, node, "%s must be a number, with a point for decimals, not \"%.63s\"",
                             key_of(node), config_setting_get_string(node));
    default:
        return document_fail(doc, node, "%s must be a number", key_of(node));
    }
}

int document_read_unsigned(const Document *doc, const Node *node, unsigned most, unsigned *ret_value) {
    double value = 0;
    int r;

    if (!node)
        return 0;
    r = document_read_number(doc, node, &value);
    if (r < 0)
        return r;
    if (value < 0 || value > most || value != round_down(value))
        return document_fail(doc, node, "%s must be a whole number from 0 to %u, not %g", key_of(node), most,
                             value);
    *ret_value = (unsigned)value;
    return 0;
}

int document_read_bool(const Document *doc, const Node *node, bool *ret_value) {
    int type;

    if (!node)
        return 0;
    type = config_setting_type(node);
    if (type == CONFIG_TYPE_BOOL) {
        *ret_value = config_setting_get_bool(node);
        return 0;
    }
    if (type == CONFIG_TYPE_INT && (unsigned)config_setting_get_int(node) <= 1) {
        *ret_value = config_setting_get_int(node);
        return 0;
    }
    if (type == CONFIG_TYPE_STRING && text_to_bool(config_setting_get_string(node), ret_value))
        return 0;
    return document_fail(doc, node, "%s must be true or false", key_of(node));
}

int document_read_string(const Document *doc, const Node *node, const char **ret_value) {
    if (!node)
        return 0;
    if (config_setting_type(node) != CONFIG_TYPE_STRING)
        return document_fail(doc, node, "%s must be text in double quotes", key_of(node));
    if (!text_is_utf8(config_setting_get_string(node)))
        return document_fail(doc, node, "%s has a character in an unknown code page. Save the file as UTF-8",
                             key_of(node));
    *ret_value = config_setting_get_string(node);
    return 0;
}

Node *node_add(Node *parent, const char *key, int type) {
    if (!parent)
        return NULL;
    return config_setting_add(parent, key, type);
}

bool node_add_number(Node *parent, const char *key, double value) {
    Node *node = node_add(parent, key, CONFIG_TYPE_FLOAT);

    return node && config_setting_set_float(node, value);
}

bool node_add_integer(Node *parent, const char *key, int value) {
    Node *node = node_add(parent, key, CONFIG_TYPE_INT);

    return node && config_setting_set_int(node, value);
}

bool node_add_bool(Node *parent, const char *key, bool value) {
    Node *node = node_add(parent, key, CONFIG_TYPE_BOOL);

    return node && config_setting_set_bool(node, value);
}

bool node_add_string(Node *parent, const char *key, const char *value) {
    Node *node = node_add(parent, key, CONFIG_TYPE_STRING);

    return node && config_setting_set_string(node, value);
}
