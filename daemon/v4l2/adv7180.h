/* SPDX-License-Identifier: MIT */
/* What the kernel's adv7180 driver offers through V4L2, and what that is in our settings. No I/O. */
#pragma once

#include "model/values.h"

#define KERNEL_CONTROL_COUNT 6
#define KERNEL_STANDARD 5 /* its place among them */

typedef struct KernelControl KernelControl;

struct KernelControl {
    uint32_t id;
    Setting setting; /* the one that it mainly stands for */

    /* What the driver writes when the control changes. */
    uint8_t registers[2];
    size_t n_registers;
    uint8_t kept_bits; /* of the first register: it overwrites more than the control stands for */

    /* The value for the targets, given the `present` one. False if the targets leave it open. */
    bool (*encode)(const KernelControl *control, const procamp_image *image, const Values *targets,
                   int64_t present, int64_t *ret_value);

    /* Adds the settings that a value stands for. A standard for which we have no name is "custom". */
    void (*decode)(const KernelControl *control, const procamp_image *image, int64_t value, Values *changes);
};

extern const KernelControl adv7180_controls[KERNEL_CONTROL_COUNT];

typedef struct KernelStandard {
    const char *name;
    const char *spelling; /* for v4l2-ctl */
    uint64_t id;
    bool is_family; /* any member selects it */
} KernelStandard;

/* NULL for autodetection, and for a standard that V4L2 lacks. */
const KernelStandard *adv7180_standard(const char *name);

/* Of the frames that the driver announces for a set of V4L2's standards. */
unsigned adv7180_lines(uint64_t id);
