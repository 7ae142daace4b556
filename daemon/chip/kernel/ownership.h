/* SPDX-License-Identifier: MIT */
/*
 * Who owns what beside a kernel driver. In these functions, `kernel_driver` is its name, or NULL for none.
 *
 *   power, reset, page, deinterlacer the kernel driver (here, and access/paging.c)
 *   what a V4L2 node has             whoever set it last, as the node tells (sharing.c)
 *   the standard without a node      whoever wrote it last, though only a set is saved (watch.c)
 *   all else                         procamp
 */
#pragma once

#include "chip/device-config.h"
#include "model/request.h"

bool kernel_owns(const char *kernel_driver, const procamp_chip *chip, Setting setting);

/* Fails with -ENOTSUP for a request that asks for what is the kernel driver's. */
int kernel_check_request(const char *kernel_driver, const DeviceConfig *config, Request *request);

/* Whether the device has a start-up, or a part of one, that procamp may run. */
bool kernel_leaves_start_up(const char *kernel_driver, const DeviceConfig *config);

/* A forced script must not undo what the kernel driver has set up. */
bool kernel_forbids_step(const char *kernel_driver, const procamp_chip *chip, const ScriptStep *step);

void kernel_log_binding(const char *kernel_driver, const DeviceConfig *config);
