/* SPDX-License-Identifier: MIT */
/* The inside of a driver, and the jobs that it can do. driver.c decides which is next. */
#pragma once

#include "access/registers.h"
#include "backlog.h"
#include "checker.h"
#include "driver.h"
#include "health.h"
#include "kernel/sharing.h"
#include "picture.h"
#include "reporter.h"
#include "sampler.h"
#include "start-up/base-file.h"
#include "start-up/bringup.h"

typedef enum Phase {
    PHASE_CLOSED,
    PHASE_SCRIPT,
    PHASE_CONFIRMING,
    PHASE_RUNNING,
} Phase;

struct Driver {
    procamp_image *image;
    procamp_base *base;
    Statistics statistics;
    Link link;
    Registers registers;
    Bringup bringup;
    Sampler sampler;
    Picture picture;
    BaseFile base_file;
    Sharing sharing;
    KernelWatch watch;
    Backlog backlog;
    Checker checker;
    Health health;
    Reporter reporter;

    Phase phase;
    uint64_t binding_id; /* of the kernel driver that the parts have heard of */
    uint64_t script_step_at;
    uint64_t lock_poll_at;
    bool picture_moved_since_plan; /* by a fade, by automatic level or through V4L2 */
    bool changes_go_before_check;
};

bool driver_follows_fields(const Driver *d);
bool driver_has_changes(const Driver *d);
void driver_keep_base(Driver *d);

/* Takes all that is waiting into one plan, so a dragged slider never queues up. */
int job_write_changes(Driver *d, Error *error);

/* Begins to write the picture as it is. `plan` is procamp_image_plan() or procamp_image_plan_all(). */
int job_write_picture(Driver *d, size_t (*plan)(procamp_image *image), Error *error);

/* Carries on with the plan, and answers for it once it is all in the chip. */
int job_continue_writing(Driver *d, Error *error);

/* Reads the chip and begins any repair. May move on to the phase SCRIPT or RUNNING. */
int job_check(Driver *d, Error *error);

int job_read_field(Driver *d, Error *error);
int job_poll_lock(Driver *d, Error *error);
int job_listen_to_v4l2(Driver *d, Error *error);
