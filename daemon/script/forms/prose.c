/* SPDX-License-Identifier: MIT */
#include "prose.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "numbers.h"
#include "text.h"
#include "words.h"

#define FORMULA "goes on with an operator. Write the value as one number, and put \"#\" before any other text"
#define UNIT "gives its value in a unit or a base of its own. Write the register's value in hex, with 0x"
#define WAIT "may hold a wait. Give that a line of its own, as in `wait 10 ms`, or put \"#\" before the text"
#define CONDITION \
    "may depend on a condition. Keep the lines that apply to your board, and put \"#\" before the text"
#define SECOND_WRITE "may hold a second write. " ONE_WRITE_A_LINE
#define OTHER_MAP                                                                                          \
    "names another register map, which a list cannot reach by name. Write it as an ADI script, with that " \
    "map's address or the write that selects it"
#define SWAPPED "puts the value before the register. Swap the columns"
#define BITS "gives bits, and not whole registers. Write each register with its whole value"

#define BLANKS " \t"
#define COLUMN_WORDS \
    VALUE_WORDS " " REGISTER_WORDS " sub bit bits mask description name comment hex byte number i2c"
#define OWN_MAPS "csi vpp"

static bool is_number(const char *word) {
    return isdigit((unsigned char)*word);
}

static bool is_last(const char *word) {
    return !word_exists(word_next(word));
}

static const char *word_end(const char *word) {
    while (is_in_word(*word))
        word++;
    return word;
}

/* Whether only blanks stand between this word and a next one. */
static bool runs_on(const char *word) {
    const char *end = word_end(word), *next = word_next(word);

    return word_exists(next) && end + strspn(end, BLANKS) == next;
}

/* `previous` is NULL for the first word. */
static bool starts_phrase(const char *previous) {
    return !previous || !runs_on(previous) || word_is(previous, "then and");
}

/* Operators */

/* No formula has two words side by side. */
static bool has_phrase(const char *text) {
    FOREACH_WORD(word, text)
        if (runs_on(word))
            return true;
    return false;
}

static bool is_c_name(const char *word) {
    return memchr(word, '_', (size_t)(word_end(word) - word)) != NULL;
}

/* A dash usually leads to a description, as in "- PAL" and "- 625 lines". */
static bool is_subtrahend(const char *operand, const RowFacts *row) {
    if (is_number(operand))
        return number_is_marked(operand) || is_last(operand);
    if (!row->is_assignment || has_phrase(operand))
        return false;
    return islower((unsigned char)*operand) || is_c_name(operand) || strpbrk(operand, "<>*+&|");
}

/* "+2 dB" is a description, but "+ 2 more" is not. */
static bool is_operand(const char *after_sign) {
    const char *operand = after_sign + strspn(after_sign, BLANKS);

    if (!has_phrase(operand) || strchr("(~$", *operand))
        return true;
    if (is_number(operand))
        return number_is_marked(operand) || operand > after_sign;
    return is_c_name(operand);
}

static bool starts_with_operator(const char *text, const RowFacts *row) {
    const char *sign = text + strspn(text, BLANKS "\"`"), *after = sign + strspn(sign, "+-*/%&|^~?");

    if (text_after(sign, "<<") || text_after(sign, ">>"))
        return true;
    if (text_after(sign, "\u00d7"))
        return is_operand(sign + strlen("\u00d7"));
    if (after == sign || *after == '>')
        return false;
    if (*sign == '|' && row->is_in_table)
        return false;
    if (row->is_assignment && strchr("|&^", *sign))
        return true;
    if (*sign == '-')
        return is_subtrahend(after + strspn(after, BLANKS), row);
    /* A footnote's star, or the end of bold type. */
    if (*sign == '*' && !word_exists(word_first(after)))
        return false;
    if (*text == '*' && !is_number(after + strspn(after, BLANKS)))
        return false;
    return is_operand(after);
}

static bool has_operator_word(const char *text) {
    const char *first = word_first(text), *second = word_next(first);

    if (word_is(first, "and or xor ored anded") && word_is(second, "with"))
        return true;
    if (word_is(first, "and or xor plus minus times shl shr to through thru") && is_number(second))
        return number_is_marked(second) || is_last(second);
    FOREACH_WORD(word, text)
        if (word_is(word, "mask masked") && number_is_marked(word_next(word)))
            return true;
    return false;
}

/* Units */

static bool starts_with_unit(const char *text) {
    const char *at = text + strspn(text, BLANKS "(");

    if (words_have(text, "decimal binary octal base"))
        return true;
    return word_is(
        at, "decimal dec d binary bin b octal oct percent db ire deg degree degrees \u00b0 mv bit bits");
}

/* Such as "(bit 7)" or "[3:0]", and nothing more. */
static bool names_only_bits(const char *text, const RowFacts *row) {
    const char *word = word_first(text);

    /* A 1 for "bit 6" is no value of the register. */
    if (row->value_is_1 && word_is(word, "bit") && word_is(word_next(word), "1 2 3 4 5 6 7"))
        return true;
    if (word_is(word, "bit bits"))
        word = word_next(word);
    else if (word == text || word[-1] != '[')
        return false;
    if (!is_number(word))
        return false;
    while (is_number(word))
        word = word_next(word);
    return !word_exists(word);
}

/* Waits */

static bool is_duration(const char *word) {
    char *unit;

    if (!is_number(word) || strtod(word, &unit) < 0)
        return false;
    unit += strspn(unit, BLANKS "-");
    if (word_is(unit, "s-video"))
        return false;
    return word_is(unit,
                   "s sec secs second seconds ms msec msecs millisecond milliseconds us \u00b5s \u03bcs usec "
                   "usecs microsecond microseconds");
}

/* Registers have names such as "pixel delay" and "sleep mode". */
static bool is_order_to_wait(const char *previous, const char *word) {
    const char *next = word_next(word);

    if (word_is(word, "wait pause"))
        return true;
    if (!name_has(word, (size_t)(word_end(word) - word), "delay sleep"))
        return false;
    if (!is_number(next))
        return previous && word_is(previous, "then");
    if (word_is(word_next(next), "pixel pixels clock clocks cycle cycles line lines ns"))
        return false;
    return starts_phrase(previous) || !word_is(previous, "pixel luma chroma y c yc sync hsync vsync hs vs");
}

static bool has_wait(const char *text) {
    const char *previous = NULL;

    FOREACH_WORD(word, text) {
        if (is_duration(word) || is_order_to_wait(previous, word))
            return true;
        previous = word;
    }
    return false;
}

/* Conditions and further writes */

static bool has_phrase_that_starts(const char *text, const char *list) {
    const char *previous = NULL;

    FOREACH_WORD(word, text) {
        /* A decoder has a filter for the IF, or intermediate frequency. */
        if (starts_phrase(previous) && word_is(word, list) && !text_after(word, "IF "))
            return true;
        previous = word;
    }
    return false;
}

bool prose_names_standard(const char *text) {
    return words_have(text, "pal ntsc secam");
}

static bool has_condition(const char *text, const RowFacts *row) {
    const char *first = word_first(text);

    if (has_phrase_that_starts(text, "if unless when else otherwise optional poll expect verify"))
        return true;
    if (word_is(first, "read reads expected") && is_last(word_next(first)))
        return true;
    if (word_is(first, "only") && word_is(word_next(first), "for with on in"))
        return true;
    FOREACH_WORD(word, text)
        if (word_is(word, "only") && word_is(word_next(word), "if when"))
            return true;
    /* Two rows for one register may be alternatives. */
    return row->had_standard && prose_names_standard(text);
}

static bool is_repeat_count(const char *word) {
    if (!is_last(word))
        return false;
    return word_is(word, "times twice") || (tolower((unsigned char)*word) == 'x' && is_number(word + 1));
}

static bool has_second_write(const char *text) {
    unsigned n_numbers = 0;

    if (numbers_marked(text) >= 2 || numbers_in_a_row(text) >= 2)
        return true;
    if (is_repeat_count(word_first(text)) || is_repeat_count(word_next(word_first(text))))
        return !word_is(word_first(text), "gain oversampling oversample pll clock");
    FOREACH_WORD(word, text) {
        const char *end = word_end(word);

        if (number_is_marked(word) && end[strspn(end, BLANKS "|&")] == '=')
            return true;
        if (word_is(word, "then next by") && number_is_marked(word_next(word)))
            return true;
        n_numbers += is_number(word);
    }
    return n_numbers >= 2 && numbers_marked(text) > 0 && words_have(text, "write set then");
}

/* Maps */

/* "Page 45" is likelier to be the datasheet's. */
static bool is_number_of_map(const char *word) {
    Number number;

    if (!is_number(word) || !hex_read(word, &number) || number.value == 0)
        return false;
    return number.is_marked || (number.value <= 2 && !runs_on(word));
}

static bool names_map(const char *text, const char *kinds) {
    FOREACH_WORD(word, text) {
        const char *next = word_next(word);

        if (word_is(next, "tx transmitter"))
            next = word_next(next);
        if (word_is(word, kinds) && word_is(next, "map"))
            return true;
    }
    return false;
}

static bool names_sub_map(const char *text) {
    FOREACH_WORD(word, text)
        if (word_is(word, "submap") || (word_is(word, "map page bank") && is_number_of_map(word_next(word))))
            return true;
    return names_map(text, "sub interrupt vdp hidden");
}

static const char *skip_names_of_own_map(const char *word) {
    while (word_is(word, OWN_MAPS " mipi 2 tx"))
        word = word_next(word);
    return word;
}

bool prose_is_title_of_own_map(const char *text) {
    const char *first = word_first(text), *last = skip_names_of_own_map(first);

    return word_is(first, OWN_MAPS " mipi") && word_is(last, "map registers regs") && is_last(last);
}

static bool is_title_of_other_map(const char *text) {
    const char *first = word_first(text), *previous = NULL;

    if (word_is(first, OWN_MAPS " mipi") && is_last(skip_names_of_own_map(first)))
        return true;
    if (word_is(first, "page bank") && is_number(word_next(first)) && is_last(word_next(first)))
        return strtoul(word_next(first), NULL, 16) != 0;
    FOREACH_WORD(word, text) {
        /* ADI's addresses for those maps. */
        if (word_is(word, "0x84 0x88 0x44") && previous && word_is(previous, "address addr device slave"))
            return true;
        if (previous && word_is(word, "map") && is_last(word))
            return !word_is(previous, "main user register memory address");
        previous = word;
    }
    return false;
}

/* Columns */

/* "Data register" is a register's name, but "data, register" is two columns. */
static bool is_set_apart(const char *word, const char *next) {
    for (const char *at = word_end(word); at < next; at++)
        if (strchr(",|;\t", *at) || text_after(at, "  ") || text_after(at, " then "))
            return true;
    return false;
}

/* Two words are taken for columns if they are set apart. In a heading, it is enough that they open it. */
static const char *problem_in_columns(const char *text, bool is_heading) {
    const char *first = word_first(text), *value = NULL;

    FOREACH_WORD(word, first) {
        const char *next = word_next(word);

        if (!value && word_is(word, VALUE_WORDS))
            value = word;
        if (!word_is(word, REGISTER_WORDS) || word_is(next, REGISTER_WORDS))
            continue;
        if (value && is_set_apart(value, word))
            return SWAPPED;
        if (value == first && (is_heading || word_is(value, "value val")))
            return runs_on(word) && !word_is(next, COLUMN_WORDS) ? NULL : SWAPPED;
        if (!word_is(next, "bit bits mask") || is_number(word_next(next)))
            return NULL;
        return (word == first && is_heading) || is_set_apart(word, next) ? BITS : NULL;
    }
    return NULL;
}

/* The verdicts */

const char *prose_problem_in_description(const char *text, const RowFacts *row) {
    if (has_second_write(text))
        return SECOND_WRITE;
    if (has_wait(text))
        return WAIT;
    if (has_condition(text, row))
        return CONDITION;
    if (row->concerns_map)
        return NULL;
    if (names_map(text, OWN_MAPS) || (names_sub_map(text) && !row->follows_page_change))
        return OTHER_MAP;
    return NULL;
}

const char *prose_problem_after_value(const char *text, const RowFacts *row) {
    if (starts_with_operator(text, row))
        return FORMULA;
    if (has_operator_word(text) && !has_second_write(text))
        return FORMULA;
    if (names_only_bits(text, row))
        return BITS;
    if (row->value_is_bare && starts_with_unit(text))
        return UNIT;
    return prose_problem_in_description(text, row);
}

const char *prose_problem_in_heading(const char *text) {
    if (has_wait(text))
        return WAIT;
    if (names_map(text, OWN_MAPS) || names_sub_map(text) || is_title_of_other_map(text))
        return OTHER_MAP;
    return problem_in_columns(text, true);
}

const char *prose_problem_in_comment(const char *text) {
    FOREACH_WORD(word, text)
        if (!word_is(
                word, COLUMN_WORDS
                " format each row rows entry entries pair pairs order table of is are the then and first"))
            return NULL;
    return problem_in_columns(text, false);
}
