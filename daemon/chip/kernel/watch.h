/* SPDX-License-Identifier: MIT */
/*
 * Looks out for what a kernel driver does to the registers. A register cannot tell whether an application
 * asked for its value, so nothing that is found here is ever saved.
 */
#pragma once

#include "sharing.h"

typedef struct KernelWatch {
    Registers *registers;
    Picture *picture;
    const Sharing *sharing;

    uint64_t time_suspended; /* as of the last check */
} KernelWatch;

/* The standard that the chip sends or expects. */
Setting kernel_standard(const procamp_chip *chip);

/* Call as a check begins. Returns whether the kernel driver is known to have been at work since the last. */
bool kernel_watch_begin_check(KernelWatch *watch);

/* Call when the image has been read. Without a node, lets a standard stand that the kernel driver wrote. */
void kernel_watch_follow_standard(KernelWatch *watch);

/* Call before planning for a request, which must not be judged by registers that have changed unseen. */
int kernel_watch_look_first(KernelWatch *watch, Error *error);
