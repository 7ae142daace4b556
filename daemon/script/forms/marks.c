/* SPDX-License-Identifier: MIT */
#include "marks.h"

#include <string.h>

#include "macros.h"
#include "words.h"

#define VIDEO_WORDS "pixel pix luma chroma y c yc v f hs vs sync hsync vsync line field"

static const struct {
    const char *words;
    const char *register_words; /* real registers have one of these beside it */
    Mark mark;
} kinds[] = {
    {"wait waitms mwait uwait pause nop ms msec", "", MARK_WAIT},
    {"delay dly", VIDEO_WORDS " timing", MARK_WAIT},
    {"sleep", "mode power pwr ctrl control", MARK_WAIT},
    {"end endmarker endof endlist listend endtable tableend regend eot eof eol eos term terminator null last "
     "sentinel stop done finish",
     VIDEO_WORDS " bit vbit active blank front back window", MARK_END},
};

Hint hint_of_name(const char *name, size_t length) {
    for (size_t i = 0; i < ELEMENTSOF(kinds); i++) {
        Hint hint = {kinds[i].mark, DOUBT_NONE};

        if (!name_has(name, length, kinds[i].words))
            continue;
        if (name_has(name, length, "table tbl list array seq script cmd mark marker ms us"))
            return hint;
        if (name_has(name, length, kinds[i].register_words))
            hint.doubt = DOUBT_ANY_REGISTER;
        else if (memchr(name, '_', length) && *kinds[i].register_words)
            hint.doubt = DOUBT_KNOWN_REGISTER;
        return hint;
    }
    return (Hint){MARK_NONE};
}

Hint hint_stronger(Hint a, Hint b) {
    if (a.mark == MARK_NONE || b.mark == MARK_NONE)
        return a.mark == MARK_NONE ? b : a;
    return a.doubt <= b.doubt ? a : b;
}

/* The datasheets give these registers a delay, or the end of a sync or of blanking. */
static bool is_known_register(Mark mark, unsigned value) {
    if (mark == MARK_WAIT)
        return value == 0x27 || (value >= 0x89 && value <= 0x8b);
    return (value >= 0x32 && value <= 0x36) || value == 0xe6 || value == 0xe9;
}

Mark hint_with_value(Hint hint, unsigned value) {
    if (hint.doubt == DOUBT_ANY_REGISTER && value < MARKS_FROM)
        return MARK_NONE;
    if (hint.doubt == DOUBT_KNOWN_REGISTER && is_known_register(hint.mark, value))
        return MARK_NONE;
    return hint.mark;
}
