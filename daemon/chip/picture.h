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
    procamp_base *base;
    const char *kernel_driver; /* that shares the chip, or NULL */
    Requested requested;
    bool is_recalled[SETTING_COUNT];
    struct procamp_level level;
    uint64_t field_time; /* fades move once a field, however often we plan */
    bool has_stopped;
} Picture;

/* What a setting should end up as. No value if the base is to show. */
Value picture_goal(const Picture *picture, Setting setting);

/* Tells any image of the chip the goals, without fades or automatic level. */
void picture_want_goals(const Picture *picture, procamp_image *image);

/* Checks the request's values here, because only now is it known which standard they will meet. */
int picture_take(Picture *picture, Request *request, uint64_t now);

/* Takes what an application has set through the kernel driver. */
void picture_accept(Picture *picture, const Values *changes);

/* Whether a setting is the kernel driver's alone. */
bool picture_must_leave(const Picture *picture, Setting setting);

void picture_take_back(Picture *picture, const Requested *requested);

/* Takes over an earlier daemon's settings that are not saved, and then drops those that the chip has lost. */
void picture_recall(Picture *picture, const Values *unsaved);
void picture_end_recall(Picture *picture, bool chip_is_as_left);

/* Moves on by one field. `luma` is -1 if it is not read. Returns whether anything moved. */
bool picture_advance(Picture *picture, uint64_t now, int luma, double field_rate);
bool picture_is_fading(const Picture *picture);

/* Ends fades and automatic level for good. Returns whether there was any. */
bool picture_settle(Picture *picture);

/* What the chip should hold now. */
Values picture_targets(const Picture *picture);

/* Plans the targets with procamp_image_plan() or procamp_image_plan_all(), and covers what they claim. */
size_t picture_plan(Picture *picture, size_t (*plan)(procamp_image *image));

/* Until an autodetected standard has been measured: takes it for NTSC if the chip has values that only NTSC
 * allows. */
void picture_keep_ntsc_range(Picture *picture);

/* Fills in the status's ranges and values. */
void picture_describe(const Picture *picture, Status *status);
