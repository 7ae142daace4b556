/* SPDX-License-Identifier: MIT */
/* Controls whose values are names. The library's callers give such a value by its place in the list. */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "arith.h"
#include "image.h"

unsigned choice_count(const struct control_row *row) {
    unsigned count = 0;

    while (row->choices[count].name)
        count++;
    return count;
}

const char *procamp_chip_choice(const procamp_chip *chip, procamp_control control, size_t index) {
    const struct control_row *row = chip_row(chip, control);

    if (!row || procamp_setting_row(control)->type != PROCAMP_TYPE_CHOICE || index >= choice_count(row))
        return NULL;
    return row->choices[index].name;
}

int procamp_chip_input_code(const procamp_chip *chip, const char *input) {
    const char *name;

    for (size_t i = 0; (name = procamp_chip_choice(chip, PROCAMP_INPUT, i)); i++)
        if (strcmp(name, input) == 0)
            return chip_row(chip, PROCAMP_INPUT)->choices[i].selects->value;
    return -ENOENT;
}

unsigned choice_default(const struct control_row *row) {
    for (unsigned i = 0; row->default_choice && row->choices[i].name; i++)
        if (strcmp(row->choices[i].name, row->default_choice) == 0)
            return i;
    return 0;
}

static bool is_ruled_out(const procamp_image *image, const struct choice *choice) {
    FOREACH_BITS(bits, choice->selects)
        if (image_denies(image, *bits))
            return true;
    return false;
}

static bool uses_alternatives(const procamp_image *image, const struct control_row *row) {
    if (row->alternative_wiring)
        return image->wiring & row->alternative_wiring;
    return row->alternatives && image_holds(image, row->use_alternatives);
}

const struct choice *choice_at(const procamp_image *image, const struct control_row *row, unsigned index) {
    if (!uses_alternatives(image, row))
        return &row->choices[index];
    for (const struct choice *choice = row->alternatives; choice->name; choice++)
        if (strcmp(choice->name, row->choices[index].name) == 0)
            return choice;
    return NULL;
}

const struct choice *choice_wanted(const procamp_image *image, procamp_control control) {
    const struct control_row *row = image->chip->family->rows[control];

    if (!row || !row->choices || isnan(image->wanted[control]))
        return NULL;
    return choice_at(image, row, (unsigned)round_to_long(image->wanted[control]));
}

uint32_t procamp_image_excluded_choices(const procamp_image *image, procamp_control control) {
    const struct control_row *row = chip_row(image->chip, control);
    uint32_t excluded = 0;

    for (unsigned i = 0; row && row->alternatives && row->choices[i].name; i++)
        if (!choice_at(image, row, i))
            excluded |= 1U << i;
    return excluded;
}

double choice_in_effect(const procamp_image *image, const struct control_row *row) {
    for (unsigned i = 0; row->choices[i].name; i++) {
        const struct choice *choice = choice_at(image, row, i);

        if (choice && choice->or_else && image_holds_all(image, choice->or_else))
            return i;
        if (!choice || is_ruled_out(image, choice))
            continue;
        if (!image_holds_all(image, choice->selects))
            return NAN;
        return i;
    }
    return PROCAMP_CUSTOM;
}

unsigned choice_encode(const struct control_row *row, unsigned index) {
    uint8_t byte = 0;

    if (!row->field.mask)
        return index;
    FOREACH_BITS(bits, row->choices[index].selects)
        byte |= bits->value;
    FOREACH_BITS(bits, row->choices[index].with)
        byte |= bits->value;
    return bits_extract(row->field, byte);
}

double choice_decode(const struct control_row *row, unsigned code) {
    uint8_t byte = bits_holding(row->field, code).value;

    if (!row->field.mask)
        return code;
    for (unsigned i = 0; row->choices[i].name; i++)
        if ((byte & row->choices[i].selects->mask) == row->choices[i].selects->value)
            return i;
    return PROCAMP_CUSTOM;
}
