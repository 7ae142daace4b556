/* SPDX-License-Identifier: MIT */
/* What a chip's registers show of its signal: the standard, the mode and the lock. */
#include <errno.h>
#include <strings.h>

#include "image.h"

static const struct standard standards[] = {
    [STANDARD_UNKNOWN] = {"unknown", PROCAMP_RATE_525},
    [STANDARD_NTSC] = {"ntsc", PROCAMP_RATE_525, .is_ntsc = true, .has_pedestal = true},
    [STANDARD_NTSC_J] = {"ntsc-j", PROCAMP_RATE_525, .is_ntsc = true},
    [STANDARD_NTSC_443] = {"ntsc-4.43", PROCAMP_RATE_525, .is_ntsc = true},
    [STANDARD_PAL] = {"pal", PROCAMP_RATE_625},
    [STANDARD_PAL_M] = {"pal-m", PROCAMP_RATE_525},
    [STANDARD_PAL_N] = {"pal-n", PROCAMP_RATE_625},
    [STANDARD_PAL_60] = {"pal-60", PROCAMP_RATE_525},
    [STANDARD_SECAM] = {"secam", PROCAMP_RATE_625},
    [STANDARD_SECAM_525] = {"secam-525", PROCAMP_RATE_525},
};

static enum standard_id selected(const procamp_image *image, uint8_t byte) {
    const struct layout *layout = image->chip->family->layout;

    /* A decoder's result has no code for "none"; it means something only while locked. */
    if (!image->known[layout->standard.reg] || !image_holds(image, layout->locked))
        return image->assumed;
    return layout->standards[bits_extract(layout->standard, byte)];
}

static enum standard_id selected_in_chip(const procamp_image *image) {
    return selected(image, image->bytes[image->chip->family->layout->standard.reg]);
}

bool procamp_image_autodetects(const procamp_image *image) {
    struct bits autodetect = image->chip->family->autodetect;

    return autodetect.mask && image_holds(image, autodetect);
}

static enum standard_id in_use(const procamp_image *image) {
    enum standard_id id = procamp_image_autodetects(image) ? image->assumed : selected_in_chip(image);

    if (id == STANDARD_NTSC && image_denies(image, image->chip->family->layout->pedestal))
        return STANDARD_NTSC_J;
    return id;
}

static bool holds_beneath(const procamp_image *image, struct bits bits) {
    return (image_byte_beneath(image, bits.reg) & bits.mask) == bits.value;
}

/* What the plan will leave in the chip where no fixed standard is wanted. */
static enum standard_id beneath(const procamp_image *image, bool wants_autodetection) {
    const struct family *family = image->chip->family;
    const struct layout *layout = family->layout;
    struct bits autodetect = family->autodetect;
    enum standard_id id = selected(image, image_byte_beneath(image, layout->standard.reg));

    if (wants_autodetection || (autodetect.mask && holds_beneath(image, autodetect)))
        id = image->assumed;
    if (id == STANDARD_NTSC && image->known[layout->pedestal.reg] && !holds_beneath(image, layout->pedestal))
        return STANDARD_NTSC_J;
    return id;
}

const struct standard *image_standard(const procamp_image *image) {
    const struct choice *wanted = choice_wanted(image, PROCAMP_OUTPUT_STANDARD);

    if (!wanted || wanted->standard == STANDARD_UNKNOWN)
        return &standards[beneath(image, wanted != NULL)];
    return &standards[wanted->standard];
}

/* An encoder has no codes of its own for two standards: they are others with PAL's subcarrier. */
static enum standard_id with_subcarrier_in_mind(const procamp_image *image, enum standard_id id) {
    struct bits pal_subcarrier = image->chip->family->layout->pal_subcarrier;

    if (!pal_subcarrier.mask || !image_holds(image, pal_subcarrier) || procamp_image_autodetects(image))
        return id;
    if (id == STANDARD_NTSC || id == STANDARD_NTSC_J)
        return STANDARD_NTSC_443;
    return id == STANDARD_PAL_M ? STANDARD_PAL_60 : id;
}

bool procamp_image_is_not_sd(const procamp_image *image) {
    const struct family *family = image->chip->family;
    struct bits mode = family->input_mode;

    if (!mode.mask || !image->known[mode.reg])
        return false;
    return !(family->sd_input_modes & 1U << bits_extract(mode, image->bytes[mode.reg]));
}

bool procamp_image_is_unstarted(const procamp_image *image) {
    const struct bits *unstarted = image->chip->family->unstarted;

    FOREACH_BITS(bits, image->chip->family->outputs_off)
        if (image_holds(image, *bits))
            return true;
    return unstarted && image_holds_all(image, unstarted);
}

int procamp_chip_output_register(const procamp_chip *chip, size_t index) {
    FOREACH_BITS(bits, chip->family->outputs_off)
        if (index-- == 0)
            return bits->reg;
    return -ENOENT;
}

const char *procamp_image_standard(const procamp_image *image) {
    if (procamp_image_is_not_sd(image))
        return "not-sd";
    return standards[with_subcarrier_in_mind(image, in_use(image))].name;
}

int procamp_image_assume_standard(procamp_image *image, const char *standard) {
    for (enum standard_id id = 0; standard && id < ELEMENTSOF(standards); id++)
        if (strcasecmp(standards[id].name, standard) == 0) {
            image->assumed = id;
            return 0;
        }
    return -EINVAL;
}

double procamp_image_field_rate(const procamp_image *image) {
    return standards[selected_in_chip(image)].field_rate;
}

bool procamp_image_is_locked(const procamp_image *image) {
    struct bits locked = image->chip->family->layout->locked;

    return locked.mask && image_holds(image, locked);
}

bool procamp_image_is_interlaced(const procamp_image *image) {
    return procamp_image_is_locked(image) && image_holds(image, image->chip->family->layout->interlaced);
}
