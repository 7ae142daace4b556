/* SPDX-License-Identifier: MIT */
/*
 * Everything that happens to one chip, as a state machine. It blocks in transfers but never sleeps, and it
 * knows nothing of threads or D-Bus, so tests can run it on a virtual clock.
 */
#pragma once

#include "device-config.h"
#include "model/request.h"
#include "model/status.h"

typedef struct Driver Driver;

/* The configuration must outlive the driver. Touches no hardware. */
int driver_new(const DeviceConfig *config, const Values *saved, const char *runtime_dir, Driver **ret_driver);
void driver_free(Driver *driver);

/* Takes all of the queue. */
void driver_submit(Driver *driver, RequestQueue *requests);

/* Does a little of what is due, and returns when to call again unless a request comes first. */
uint64_t driver_step(Driver *driver);

/* Leaves the chip at the user's values, lets go of it, and answers every request. */
void driver_stop(Driver *driver);

/* Appends the requests that have their result. */
void driver_collect(Driver *driver, RequestQueue *answered);

/* NULL if it has not been updated since the last call. */
const Status *driver_take_status(Driver *driver);

const Statistics *driver_statistics(const Driver *driver);
const Sample *driver_last_sample(const Driver *driver);
