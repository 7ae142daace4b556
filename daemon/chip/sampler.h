/* SPDX-License-Identifier: MIT */
/* Marks the passing of fields, and reads the luma of each where the device is polled. */
#pragma once

#include "access/link.h"

typedef struct Sampler {
    struct procamp_field_clock clock;
    bool polls;
    double selected_rate;
    bool autodetects;
    Sample sample; /* the latest; field 0 until there is one */
} Sampler;

void sampler_init(Sampler *sampler, const DeviceConfig *config);

/* Keeps step with the standard that the registers select. Returns whether that is new. */
bool sampler_follow(Sampler *sampler, procamp_image *image);

/* Whether only the rate of the fields tells the standard. */
bool sampler_measures_standard(const Sampler *sampler);

/* Call at `clock.due`. Returns 1 for a new field. Tells the image the standard that a lock has found. */
int sampler_read(Sampler *sampler, Link *link, procamp_image *image, Error *error);

/* As the property FieldLock reads. */
const char *sampler_lock_name(const Sampler *sampler);
