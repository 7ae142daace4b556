/* SPDX-License-Identifier: MIT */
/* The shape of the table of settings. Included by procamp-private.h. */
#pragma once

#include "procamp.h"

/* A setting is a procamp_control, or one of these, which have no registers of their own. */
enum {
    PROCAMP_FREE_RUN_COLOR = PROCAMP_CONTROL_COUNT,
    PROCAMP_AUTO_LEVEL,
    PROCAMP_AUTO_LEVEL_TARGET,
    PROCAMP_AUTO_LEVEL_STRENGTH,
    PROCAMP_SETTING_COUNT,
};

enum procamp_type {
    PROCAMP_TYPE_NONE, /* a control that the daemon offers only as a part of a colour */
    PROCAMP_TYPE_NUMBER,
    PROCAMP_TYPE_SWITCH,
    PROCAMP_TYPE_CHOICE,
    PROCAMP_TYPE_COLOR,
};

enum procamp_keeping {
    PROCAMP_NOT_SAVED,
    PROCAMP_SAVED,
    PROCAMP_SAVED_AND_IN_PRESETS,
};

/* In place of an interface: whichever of the two the chip has. */
#define PROCAMP_ENCODER_OR_DECODER "Encoder or Decoder"

struct procamp_setting {
    const char *name; /* its key in Device.Settings, and in snake case in files */
    const char *label;
    const char *interface; /* after "io.procamp1." */
    enum procamp_type type;
    enum procamp_keeping keeping;

    /* The rest is optional. */
    const char *unit;
    double neutral;
    const char *property;       /* where that is not its name */
    const char *const *aliases; /* other names that people may type, then NULL */
    procamp_control first_part; /* of a colour: the control for Y, which those for Cb and Cr follow */
    double maximum;             /* of a number without registers, whose minimum is 0 */
    bool is_byte;               /* such a number is whole, and has the D-Bus type y */
};

/* `setting` is below PROCAMP_SETTING_COUNT. */
const struct procamp_setting *procamp_setting_row(unsigned setting);
