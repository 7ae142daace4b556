/* SPDX-License-Identifier: MIT */
#include "parse.h"

#include <ctype.h>
#include <string.h>

#include "bus-names.h"
#include "quantity.h"

typedef struct Words {
    char *const *next;
    size_t n_left;
} Words;

typedef int ValueParser(Property *setting, const char *typed, Error *error);

/* The parsers that the daemon shares leave their last sentence open. */
static int refuse_with_full_stop(Error *error) {
    size_t length = strlen(error->text);

    if (length > 0 && error->text[length - 1] != '?')
        error_format(error, "%s.", error->text);
    return BAD_USAGE;
}

static bool take_end_of_range(Property *setting, const char *typed) {
    if (strcasecmp(typed, "min") == 0)
        setting->value = value_of_number(setting->spec.range.minimum);
    else if (strcasecmp(typed, "max") == 0)
        setting->value = value_of_number(setting->spec.range.maximum);
    else
        return false;
    return true;
}

/* amixer writes a step as "5+". */
static bool ends_in_sign(const char *typed) {
    return isdigit((unsigned char)*typed) && strchr("+-", typed[strlen(typed) - 1]);
}

int parse_value(Property *setting, const char *typed, Error *error) {
    int last = (int)strlen(typed) - 1;

    if (setting->is_setting && setting->spec.type == PROCAMP_TYPE_NUMBER && take_end_of_range(setting, typed))
        return 0;
    if (setting->is_picture_control && ends_in_sign(typed))
        return error_set(error, BAD_USAGE,
                         "\"%.60s\" is a step, not a value. Use: procampctl adjust %s %c%.*s", typed,
                         setting->spec.name, typed[last], last, typed);
    if (strcasecmp(typed, "default") == 0 && value_is_set(setting->default_value)) {
        setting->value = setting->default_value;
        return 0;
    }
    if (value_parse(&setting->spec, typed, &setting->value, error) < 0)
        return refuse_with_full_stop(error);
    return 0;
}

static int parse_if_choice(Property *setting, const char *typed, Error *error) {
    if (setting->spec.type != PROCAMP_TYPE_CHOICE)
        return 0;
    return parse_value(setting, typed, error);
}

static int parse_amount(Property *setting, const char *typed, Error *error) {
    const ValueSpec *spec = &setting->spec;
    double span = spec->range.maximum - spec->range.minimum;

    if (!setting->is_picture_control)
        return error_set(error, BAD_USAGE, "adjust is for picture controls, and %s is not one. Use set.",
                         spec->name);
    if (quantity_parse(spec->name, typed, spec->unit, &setting->amount, error) < 0)
        return refuse_with_full_stop(error);
    if (fabs(setting->amount) <= span)
        return 0;

    error_format(error, "a step of %s is larger than the whole range of %s, which is %g to %g.", typed,
                 spec->name, spec->range.minimum, spec->range.maximum);
    if (quantity_takes_suffix(spec->unit, "%") && !strchr(typed, '%') && strcmp(spec->unit, "percent") != 0)
        error_format(error, "%s Did you mean %s%%?", error->text, typed);
    return BAD_USAGE;
}

static const char *take_word(Words *words) {
    words->n_left--;
    return *words->next++;
}

/* `rest` follows the name in its word. The "=" may be missing, or joined to either side, or stand alone. */
static const char *take_value(Words *words, const char *rest) {
    for (;;) {
        if (*rest == '=')
            rest++;
        if (*rest || words->n_left == 0)
            return rest;
        rest = take_word(words);
    }
}

static bool next_is_unit(const Words *words, const ValueSpec *spec) {
    return spec->type == PROCAMP_TYPE_NUMBER && words->n_left > 0 && **words->next &&
           quantity_takes_suffix(spec->unit, *words->next);
}

static int parse_pair(Properties *properties, Words *words, ValueParser *parse, Error *error) {
    char name[QUANTITY_SIZE], with_unit[2 * QUANTITY_SIZE];
    const char *word = take_word(words), *value;
    size_t name_length = strcspn(word, "=");
    Property *setting;
    int r;

    snprintf(name, sizeof(name), "%.*s", (int)name_length, word);
    r = properties_find_setting(properties, name, &setting, error);
    if (r < 0)
        return r;
    if (setting->chosen)
        return error_set(error, BAD_USAGE, "%s is given twice.", setting->spec.name);
    setting->chosen = true;

    value = take_value(words, word + name_length);
    if (!*value)
        return error_set(error, BAD_USAGE, "%s needs a value.", setting->spec.name);
    if (!next_is_unit(words, &setting->spec))
        return parse(setting, value, error);
    snprintf(with_unit, sizeof(with_unit), "%s %s", value, take_word(words));
    return parse(setting, with_unit, error);
}

/* A comma before a name or at the end of a word separates two settings. Any other is part of a value. */
static size_t piece_length(const char *word) {
    size_t length = 0;

    for (; word[length]; length++)
        if (word[length] == ',' && (!word[length + 1] || isalpha((unsigned char)word[length + 1])))
            break;
    return length;
}

/* Returns the number of pieces. Their text goes to `buffer`. */
static size_t split_at_commas(Words words, char *buffer, char **pieces) {
    size_t n = 0;

    while (words.n_left > 0)
        for (const char *word = take_word(&words); *word; word += *word == ',') {
            size_t length = piece_length(word);

            if (length == 0)
                continue;
            pieces[n++] = memcpy(buffer, word, length);
            buffer[length] = '\0';
            buffer += length + 1;
            word += length;
        }
    return n;
}

static int parse_pairs(Properties *properties, Words typed, ValueParser *parse, Error *error) {
    _cleanup_free_ char *buffer = NULL;
    _cleanup_free_ char **pieces = NULL;
    size_t size = 1;
    Words words;

    for (size_t i = 0; i < typed.n_left; i++)
        size += strlen(typed.next[i]) + 1;
    buffer = malloc(size);
    pieces = calloc(size, sizeof(*pieces));
    if (!buffer || !pieces)
        return error_no_memory(error);
    words = (Words){pieces, split_at_commas(typed, buffer, pieces)};
    if (typed.n_left > 0 && words.n_left == 0)
        return error_set(error, BAD_USAGE, "name a setting and its value, as in: hue -4");

    while (words.n_left > 0) {
        int r = parse_pair(properties, &words, parse, error);

        if (r < 0)
            return r;
    }
    return 0;
}

int parse_values(Properties *properties, char *const *words, size_t n_words, Error *error) {
    return parse_pairs(properties, (Words){words, n_words}, parse_value, error);
}

int parse_choices(Properties *properties, char *const *words, size_t n_words, Error *error) {
    return parse_pairs(properties, (Words){words, n_words}, parse_if_choice, error);
}

int parse_amounts(Properties *properties, char *const *words, size_t n_words, Error *error) {
    return parse_pairs(properties, (Words){words, n_words}, parse_amount, error);
}

int parse_duration(const char *option, const char *text, uint32_t most_ms, uint32_t *ret_ms, Error *error) {
    double seconds;

    if (quantity_parse(option, text, "s", &seconds, error) < 0)
        return refuse_with_full_stop(error);
    if (seconds < 0 || seconds * 1000 > most_ms)
        return error_set(error, BAD_USAGE,
                         "%s %s is outside the range 0 to %u s. For milliseconds, write 500ms.", option, text,
                         most_ms / 1000);
    *ret_ms = (uint32_t)lround(seconds * 1000);
    return 0;
}

int parse_fade(const Arguments *arguments, uint32_t *ret_ms, Error *error) {
    return parse_duration("--fade", arguments->fade ?: "0", FADE_MS_MAX, ret_ms, error);
}
