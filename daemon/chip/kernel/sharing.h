/* SPDX-License-Identifier: MIT */
/*
 * Keeps our settings and the V4L2 controls of a decoder's kernel driver in agreement.
 *
 * What an application has changed in V4L2 is taken as a set. What we are about to write goes to V4L2 first.
 * The registers are then read again, so that the plan holds only what the driver could not do or has lost.
 */
#pragma once

#include "chip/access/registers.h"
#include "chip/picture.h"
#include "v4l2/adv7180.h"
#include "v4l2/subdev.h"

typedef struct SharedControl {
    bool is_seen;
    int64_t seen;     /* in V4L2 */
    bool was_refused; /* so the chip has our value, and V4L2 another */
    bool is_agreed;
    int64_t agreed; /* our value when the two sides last matched; V4L2 may spell it otherwise */
} SharedControl;

typedef struct Sharing {
    Registers *registers;
    Picture *picture;

    uint64_t due;    /* for sharing_take_changes(); NEVER without the driver */
    int debug_input; /* or negative */
    bool has_node;
    char node[SUBDEV_NODE_SIZE];
    uint64_t node_failing_since; /* or 0 */
    Error warning;               /* or empty */
    SharedControl controls[KERNEL_CONTROL_COUNT];
} Sharing;

/* Call whenever the link has another kernel driver, or none. */
void sharing_init(Sharing *sharing, Registers *registers, Picture *picture);

/* Only between writes. Returns 1 if the picture must be written, or its status has changed. */
int sharing_take_changes(Sharing *sharing, Error *error);

/* Call before each plan. */
int sharing_give_changes(Sharing *sharing, Error *error);
