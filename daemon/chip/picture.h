/* SPDX-License-Identifier: MIT */
/* Decides what each setting should be now, from requests, defaults, fades and automatic level. No I/O. */
#pragma once

#include "device-config.h"
#include "model/request.h"
#include "model/status.h"

/* What users have asked for. A failed write takes this part back. */
typedef struct Requested {
    Values values;
    struct procamp_fade fades[SETTING_COUNT];
    bool is_custom[SETTING_COUNT]; /* set through the kernel driver to something that we have no name for */
} Requested;

typedef struct Picture {
    const DeviceConfig *config;
    procamp_image *image;
    const char *kernel_driver; /* that shares the chip, or NULL */
    Requested requested;
    Values to_restore; /* settings that nobody set, but that a write of ours may have spoilt */
    Value color_before_ramp;
    struct procamp_level level;
    Values found_by_level; /* what the controls without a goal held before automatic level moved them */
    uint64_t field_time;   /* fades move once a field, however often we plan */
} Picture;

void picture_init(Picture *picture, const DeviceConfig *config, procamp_image *image, const Values *saved);

/* What a setting should end up as. No value if it is to be left as found. */
Value picture_goal(const Picture *picture, Setting setting);

/* Tells any image of the chip the goals, without fades or automatic level. */
void picture_want_goals(const Picture *picture, procamp_image *image);

/* Checks the request's values here, because only now is it known which standard they will meet. */
int picture_take(Picture *picture, Request *request, uint64_t now);

/* Takes what an application has set through the kernel driver. */
void picture_accept(Picture *picture, const Values *changes);

/* Whether a setting is the kernel driver's alone. */
bool picture_must_leave(const Picture *picture, Setting setting);

/* Goes back to `requested`. `before` is the last status from before the write. */
void picture_take_back(Picture *picture, const Requested *requested, const Status *before);

/* Call when the chip is seen to hold what the picture wants. */
void picture_confirm(Picture *picture);

/* Moves on by one field. `luma` is -1 if it is not read. Returns whether anything moved. */
bool picture_advance(Picture *picture, uint64_t now, int luma, double field_rate);
bool picture_is_fading(const Picture *picture);

/* Ends fades and drops the automatic correction. Returns whether there was any. */
bool picture_settle(Picture *picture);

/* What the chip should hold now. */
Values picture_targets(const Picture *picture);

/* Tells the image which values its next plan should write. */
void picture_set_targets(Picture *picture);

/* Fills in the status's ranges and values. */
void picture_describe(const Picture *picture, Status *status);
