/* SPDX-License-Identifier: MIT */
#include "text.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

/* The length that the first byte of a UTF-8 sequence announces, or 0 if it starts none. */
static size_t announced_length(unsigned char first) {
    if (first < 0x80)
        return 1;
    if (first < 0xc0 || first > 0xf4)
        return 0;
    if (first < 0xe0)
        return 2;
    return first < 0xf0 ? 3 : 4;
}

/* The length of the character at `text`, or 0 if D-Bus would refuse it. */
static size_t character_length(const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    size_t length = announced_length(bytes[0]);
    uint32_t code = bytes[0] & (0x7fU >> length);

    if (length <= 1)
        return length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ||
        (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe)
        return 0;
    return length;
}

static bool is_control(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;

    return bytes[0] < 0x20 || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] < 0xa0);
}

bool text_is_utf8(const char *text) {
    for (size_t length; *text; text += length) {
        length = character_length(text);
        if (length == 0)
            return false;
    }
    return true;
}

bool text_has_controls(const char *text) {
    for (; *text; text++)
        if (is_control(text))
            return true;
    return false;
}

void text_make_printable(char *text) {
    while (*text) {
        size_t length = character_length(text);

        if (length == 0 || is_control(text)) {
            *text = *text == '\t' ? ' ' : '?';
            length = 1;
        }
        text += length;
    }
}

uint32_t text_hash(const char *text) {
    uint32_t hash = 2166136261U;

    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

char *text_trim(char *text) {
    size_t length;

    while (isspace((unsigned char)*text))
        text++;
    for (length = strlen(text); length > 0 && isspace((unsigned char)text[length - 1]);)
        text[--length] = '\0';
    return text;
}

const char *text_file_name(const char *path) {
    const char *slash = strrchr(path, '/');

    if (!slash)
        return path;
    return slash + 1;
}

const char *text_after(const char *text, const char *prefix) {
    size_t length = strlen(prefix);

    if (strncmp(text, prefix, length) != 0)
        return NULL;
    return text + length;
}

size_t text_lookalike(const char *text, char *ret_ascii) {
    static const struct {
        const char *character;
        char ascii;
    } lookalikes[] = {
        {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '}, {"\u3000", ' '},
        {"\u2212", '-'}, {"\u2013", '-'}, {"\u2010", '-'}, {"\u2011", '-'},
    };

    for (size_t i = 0; (unsigned char)*text >= 0x80 && i < ELEMENTSOF(lookalikes); i++)
        if (text_after(text, lookalikes[i].character)) {
            *ret_ascii = lookalikes[i].ascii;
            return strlen(lookalikes[i].character);
        }
    return 0;
}

void text_replace_lookalikes(char *text) {
    char *out = text;

    while (*text) {
        char character = *text;
        size_t length = text_lookalike(text, &character);

        *out++ = character;
        text += MAX(length, 1);
    }
    *out = '\0';
}

void text_append(char *buffer, size_t size, const char *separator, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list args;

    if (used > 0) {
        snprintf(buffer + used, size - used, "%s", separator);
        used = strlen(buffer);
    }
    va_start(args, format);
    vsnprintf(buffer + used, size - used, format, args);
    va_end(args);
}

bool text_to_unsigned(const char *text, int base, unsigned long most, unsigned long *ret_value) {
    unsigned long value;
    char *end;

    /* strtoul() would take blanks and a minus sign. */
    if (!isxdigit((unsigned char)*text))
        return false;
    errno = 0;
    value = strtoul(text, &end, base);
    if (errno != 0 || *end || value > most)
        return false;
    *ret_value = value;
    return true;
}

bool text_to_bool(const char *text, bool *ret_value) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};

    for (size_t i = 0; i < ELEMENTSOF(words); i++)
        if (strcasecmp(text, words[i]) == 0) {
            *ret_value = i % 2;
            return true;
        }
    return false;
}

bool text_to_double(const char *text, double *ret_value) {
    char *end;
    double value = strtod(text, &end);

    if (end == text || *end || !isfinite(value))
        return false;
    *ret_value = value;
    return true;
}
