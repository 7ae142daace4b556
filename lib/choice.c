/* SPDX-License-Identifier: MIT */
/* Controls whose values are names. The library's callers give such a value by its place in the list. */
#include <math.h>
#include <string.h>

#include "image.h"

unsigned choice_count(const struct control_row *row) {
    unsigned count = 0;

    while (row->choices[count].name)
        count++;
    return count;
}

const char *procamp_chip_choice(const procamp_chip *chip, procamp_control control, size_t index) {
    const struct control_row *row = chip_row(chip, control);

    if (!row || !row->choices || index >= choice_count(row))
        return NULL;
    return row->choices[index].name;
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

bool choice_is_selected(const procamp_image *image, const struct choice *choice) {
    FOREACH_BITS(bits, choice->selects)
        if (!image_holds(image, *bits))
            return false;
    return true;
}

double choice_in_effect(const procamp_image *image, const struct control_row *row) {
    double result = PROCAMP_CUSTOM;

    for (unsigned i = 0; row->choices[i].name; i++) {
        if (choice_is_selected(image, &row->choices[i]))
            return i;
        if (!is_ruled_out(image, &row->choices[i]))
            result = NAN;
    }
    return result;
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
