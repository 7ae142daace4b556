/* SPDX-License-Identifier: MIT */
/* Which video standard a chip's registers show. */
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

static enum standard_id selected(const procamp_image *image) {
    const struct layout *layout = image->chip->family->layout;

    /* A decoder's result has no code for "none"; it means something only while locked. */
    if (!image->known[layout->standard.reg] || !image_holds(image, layout->locked))
        return image->assumed;
    return layout->standards[bits_extract(layout->standard, image->bytes[layout->standard.reg])];
}

bool procamp_image_autodetects(const procamp_image *image) {
    struct bits autodetect = image->chip->family->autodetect;

    return autodetect.mask && image_holds(image, autodetect);
}

const struct standard *image_standard(const procamp_image *image) {
    enum standard_id id = procamp_image_autodetects(image) ? image->assumed : selected(image);

    if (id == STANDARD_NTSC && image_denies(image, image->chip->family->layout->pedestal))
        id = STANDARD_NTSC_J;
    return &standards[id];
}

const char *procamp_image_standard(const procamp_image *image) {
    return image_standard(image)->name;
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
    return standards[selected(image)].field_rate;
}

bool procamp_image_is_locked(const procamp_image *image) {
    struct bits locked = image->chip->family->layout->locked;

    return locked.mask && image_holds(image, locked);
}
