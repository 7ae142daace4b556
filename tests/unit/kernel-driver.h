/* SPDX-License-Identifier: MIT */
/* A model of the kernel's adv7180 driver on the rig's chip, linked in place of daemon/v4l2/subdev.c. */
#pragma once

#include <linux/videodev2.h>
#include <stdbool.h>

#include "v4l2/subdev.h"

typedef struct KernelDriver {
    int node_error; /* what opening the node gives, or 0 */
    bool node_is_read_only;
    bool fails_next_set; /* after it has noted the value */
    bool is_newest;      /* it only notes a standard, and writes all that it has noted when capture starts */
    int debug_input;     /* or -ENOENT */
    uint8_t page;        /* that it believes to be selected */
    int64_t brightness, contrast, hue, saturation, pattern, standard;
} KernelDriver;

extern KernelDriver kernel;

void kernel_bind(void);
void kernel_unbind(void);

/* As the driver's early generation does: it resets the chip, and restores only the standard. */
void kernel_resume(void);

void kernel_start_capture(void);

/* It leaves the chip autodetecting. */
void kernel_query_standard(void);

/* `reg` has the page in its high byte. */
void kernel_write(uint16_t reg, uint8_t value);

/* What an application does. */
void kernel_set(uint32_t id, int64_t value);
