/* SPDX-License-Identifier: MIT */
#include "manual-gain.h"

#include "access/paging.h"
#include "names.h"

static const struct {
    Setting mode, gain;
} kinds[] = {{PROCAMP_LUMA_AGC, PROCAMP_LUMA_GAIN}, {PROCAMP_CHROMA_AGC, PROCAMP_CHROMA_GAIN}};

/* The image may hold a gain that was written, so this goes past it. */
static int read_gain_in_use(Registers *registers, Setting gain, Value *ret_value, Error *error) {
    uint16_t reg = procamp_chip_gain_register(registers->link->chip, gain);
    uint8_t bytes[2];
    double number = 1;
    int r = paging_select_main(registers->link, error);

    if (r < 0)
        return r;
    r = paging_read(registers->link, reg, bytes, sizeof(bytes), error);
    if (r < 0)
        return r;
    procamp_image_decode(registers->image, gain, (bytes[0] & 0x0fU) << 8 | bytes[1], &number);
    *ret_value = value_of_number(procamp_image_clamp(registers->image, gain, number));
    return 0;
}

static int complete(Backlog *backlog, const Picture *picture, Registers *registers, size_t kind,
                    Error *error) {
    Setting mode = kinds[kind].mode, gain = kinds[kind].gain;
    bool has_gain = value_is_set(picture_goal(picture, gain));
    Request *request;

    STAILQ_FOREACH(request, &backlog->waiting, next) {
        Value choice = request->changes.of[mode];

        if (request->kind == REQUEST_UNSET && request->keys[gain])
            has_gain = values_have(&picture->config->defaults, gain);
        has_gain |= values_have(&request->changes, gain);
        if (!has_gain && choice.type == PROCAMP_TYPE_CHOICE && names_match(choice.choice, "manual")) {
            int r = read_gain_in_use(registers, gain, &request->changes.of[gain], error);

            if (r < 0)
                return r;
            has_gain = true;
        }
    }
    return 0;
}

int manual_gain_complete(Backlog *backlog, const Picture *picture, Registers *registers, Error *error) {
    for (size_t kind = 0; kind < ELEMENTSOF(kinds); kind++) {
        int r = complete(backlog, picture, registers, kind, error);

        if (r < 0)
            return r;
    }
    return 0;
}
