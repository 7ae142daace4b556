/* SPDX-License-Identifier: MIT */
/* The transport straight to a simulated chip. */
#pragma once

#include "i2c/transport.h"
#include "procamp.h"

/* `file` must outlive the transport; without one, the chip is private. NULL without memory. */
Transport *sim_transport_new(const procamp_chip *chip, const char *file);
