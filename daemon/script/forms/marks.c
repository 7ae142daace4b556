/* SPDX-License-Identifier: MIT */
#include "marks.h"

#include "macros.h"
#include "words.h"

#define VIDEO_WORDS "pixel pix luma chroma y c yc v f hs vs sync hsync vsync line field"

static const struct {
    const char *words;
    const char *register_words; /* real registers have one of these beside it */
    Mark mark, doubtful_mark;
} kinds[] = {
    {"wait waitms pause nop", "", MARK_WAIT},
    {"delay dly", VIDEO_WORDS " timing ctrl control adj adjust", MARK_WAIT, MARK_WAIT_OR_REGISTER},
    {"sleep", "mode power pwr ctrl control", MARK_WAIT, MARK_WAIT_OR_REGISTER},
    {"end endmarker endoftable eot eof eol eos term terminator null last sentinel stop done finish",
     VIDEO_WORDS " bit vbit active blank front back window", MARK_END, MARK_END_OR_REGISTER},
};

Mark mark_of_name(const char *name, size_t length) {
    for (size_t i = 0; i < ELEMENTSOF(kinds); i++) {
        if (!name_has(name, length, kinds[i].words))
            continue;
        if (name_has(name, length, "table tbl list array seq script cmd mark marker ms us"))
            return kinds[i].mark;
        return name_has(name, length, kinds[i].register_words) ? kinds[i].doubtful_mark : kinds[i].mark;
    }
    return MARK_NONE;
}

Mark mark_with_value(Mark mark, unsigned value) {
    if (mark == MARK_END_OR_REGISTER)
        return value >= MARKS_FROM ? MARK_END : MARK_NONE;
    if (mark == MARK_WAIT_OR_REGISTER)
        return value >= MARKS_FROM ? MARK_WAIT : MARK_NONE;
    return mark;
}
