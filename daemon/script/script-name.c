/* SPDX-License-Identifier: MIT */
#include "script-name.h"

#include <string.h>

#include "text.h"

static const struct {
    const char *utf8;
    unsigned char windows; /* in code page 1252, which ADI's own files use */
    char ascii;
} marks[] = {
    {"\u2018", 0x91, '\''}, {"\u2019", 0x92, '\''}, {"\u201c", 0x93, '"'}, {"\u201d", 0x94, '"'},
    {"\u2013", 0x96, '-'},  {"\u2014", 0x97, '-'},  {"\u00a0", 0xa0, ' '}, {"\u00d7", 0xd7, 'x'},
    {"\u2012", 0, '-'},     {"\u2015", 0, '-'},
};

/* Each of these two copies a character, and returns how many bytes it read. */
static size_t copy_utf8(const char *in, char **out) {
    char ascii = *in;
    size_t length = text_lookalike(in, &ascii);

    for (size_t i = 0; (unsigned char)*in >= 0x80 && i < ELEMENTSOF(marks); i++)
        if (text_after(in, marks[i].utf8)) {
            ascii = marks[i].ascii;
            length = strlen(marks[i].utf8);
        }
    *(*out)++ = ascii;
    return MAX(length, 1);
}

static size_t copy_windows(const char *in, char **out) {
    unsigned char code = (unsigned char)*in;

    for (size_t i = 0; i < ELEMENTSOF(marks); i++)
        if (code == marks[i].windows)
            code = (unsigned char)marks[i].ascii;
    if (code >= 0xa0) {
        *(*out)++ = (char)(0xc0 | code >> 6);
        code &= 0xbf;
    }
    *(*out)++ = (char)code;
    return 1;
}

char *script_name_new(const char *name) {
    size_t (*copy)(const char *, char **) = text_is_utf8(name) ? copy_utf8 : copy_windows;
    char *plain = malloc(2 * strlen(name) + 1), *out = plain;

    if (!plain)
        return NULL;
    while (*name)
        name += copy(name, &out);
    *out = '\0';
    text_make_printable(plain);
    /* A no-break space at either end has only now become a blank. */
    out = text_trim(plain);
    return memmove(plain, out, strlen(out) + 1);
}
