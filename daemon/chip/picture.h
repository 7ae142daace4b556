/* SPDX-License-Identifier: MIT */
/* Decides what each setting should be now, from requests, defaults, fades and automatic level. No I/O. */
#pragma once

#include "device-config.h"
#include "model/request.h"
#include "model/status.h"

/* How far a setting's goal has come. Only beside a kernel driver is one ever yielded. */
typedef enum Claim {
    CLAIM_PENDING,
    CLAIM_WRITTEN,
    CLAIM_YIELDED, /* the chip has a value of the kernel driver's, which is to stay */
} Claim;

/* What users have asked for. A failed write takes this part back. */
typedef struct Requested {
    Values values;
    struct procamp_fade fades[SETTING_COUNT];
    Claim claims[SETTING_COUNT];
} Requested;

typedef struct Picture {
    const DeviceConfig *config;
    procamp_image *image;
    procamp_base *base;
    const char *kernel_driver; /* that shares the chip, or NULL */
    Requested requested;
    bool is_recalled[SETTING_COUNT];
    bool was_unset[SETTING_COUNT]; /* and so is not to be recalled */
    struct procamp_level level;
    uint64_t field_time; /* fades move once a field, however often we plan */
    bool has_stopped;
} Picture;

/* What was set, or else the default. No value if there is neither. */
Value picture_asked_for(const Picture *picture, Setting setting);

/* What a setting should end up as. No value if the base is to show. */
Value picture_goal(const Picture *picture, Setting setting);

/* Tells any image of the chip the goals, without fades or automatic level. */
void picture_want_goals(const Picture *picture, procamp_image *image);

/* Checks the request's values here, because only now is it known which standard they will meet. */
int picture_take(Picture *picture, Request *request, uint64_t now);

/* Takes what an application has set through the kernel driver. */
void picture_accept(Picture *picture, const Values *changes);

/* Leaves a setting's registers as they are, until it is set again or all are reclaimed. */
void picture_yield(Picture *picture, Setting setting);
void picture_reclaim(Picture *picture);

/* Call when a plan is all in the chip. */
void picture_note_written(Picture *picture);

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
